using Tossup.Engine;

namespace Tossup.Api;

/// <summary>The line between Kalshi's live routes and those under /historical. It trails the exchange clock.</summary>
internal readonly record struct Archive(Timestamp Cutoff)
{
    private static readonly TimeSpan LiveWindow = TimeSpan.FromDays(90);

    /// <summary>The times whose records are archived.</summary>
    public Period Past => new(null, Cutoff);

    public static Archive Of(Call call) => new(Timestamp.FromUnixSeconds((call.Venue.Now - LiveWindow).UnixSeconds));

    /// <summary>The times whose orders, fills and trades the live routes still show.</summary>
    public static Period Live(Call call) => new(call.Dialect.HidesArchivedRecords ? Of(call).Cutoff : null, null);

    public static ValueTask<Reply> GetCutoff(Call call)
    {
        Timestamp cutoff = Of(call).Cutoff;
        return call.Answer(Reply.Ok(json =>
        {
            json.Time("market_settled_ts", cutoff);
            json.Time("trades_created_ts", cutoff);
            json.Time("orders_updated_ts", cutoff);
            json.Time("market_positions_last_updated_ts", cutoff);
        }));
    }

    public bool Holds(Market market) => market.Phase.Status == MarketStatus.Finalized && market.Phase.SettlesAt < Cutoff;
}
