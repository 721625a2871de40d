using Tossup.Engine;

namespace Tossup.Api;

/// <summary>The line between Kalshi's live routes and those under /historical. It trails the exchange clock.</summary>
internal readonly record struct Archive(Timestamp Cutoff)
{
    public static TimeSpan LiveWindow => TimeSpan.FromDays(90);

    /// <summary>The times whose records are archived.</summary>
    public Period Past => new(null, Cutoff);

    public static Archive Of(Call call) => Trailing(call, LiveWindow);

    public static Archive OfOrders(Call call) => Trailing(call, call.Dialect.OrdersStayLive);

    /// <summary>The times whose fills and trades the live routes still show.</summary>
    public static Period Live(Call call) => Of(call).LiveIn(call.Dialect);

    public Period LiveIn(RestDialect dialect) => new(dialect.HidesArchivedRecords ? Cutoff : null, null);

    public static ValueTask<Reply> GetCutoff(Call call)
    {
        (Timestamp cutoff, Timestamp ofOrders) = (Of(call).Cutoff, OfOrders(call).Cutoff);
        return call.Answer(Reply.Ok(json =>
        {
            json.Time("market_settled_ts", cutoff);
            json.Time("trades_created_ts", cutoff);
            json.Time("orders_updated_ts", ofOrders);
            json.Time("market_positions_last_updated_ts", cutoff);
        }));
    }

    public bool Holds(Market market) => market.Phase.Status == MarketStatus.Finalized && market.Phase.SettlesAt < Cutoff;

    /// <summary>Where positions are archived, or else still live. They go a whole event at a time. Null is all.</summary>
    public MarketId[]? MarketsOfPositions(bool archived, MarketRegistry markets, MarketFilter filter)
    {
        Func<Market, bool> holds = Holds;
        if (!archived && !markets.All.Any(holds)) return filter.IdsIn(markets);

        return
        [
            .. markets.Events.Where(listed => listed.Markets.All(holds) == archived)
                .SelectMany(listed => listed.Markets)
                .Where(market => filter.Matches(market.Listing))
                .Select(market => market.Id),
        ];
    }

    private static Archive Trailing(Call call, TimeSpan by) => new(Timestamp.FromUnixSeconds((call.Venue.Now - by).UnixSeconds));
}
