using Tossup.Engine;
using Tossup.Venue;

namespace Tossup.Api;

/// <summary>The line between Kalshi's live routes and those under /historical. It trails the exchange clock.</summary>
internal readonly record struct Archive(Timestamp Cutoff)
{
    private static readonly Incompatibility LiveRoute = new("a request for an archived market outside /historical", "404");

    /// <summary>The times whose records are archived.</summary>
    public Period Past => new(null, Cutoff);

    public static Archive Of(Call call) => Trailing(call, call.Dialect.RecordsStayLive);

    public static Archive OfOrders(Call call) => Trailing(call, call.Dialect.OrdersStayLive);

    /// <summary>The times whose fills and trades the live routes still show.</summary>
    public static Period Live(Call call) => Of(call).LiveIn(call.Dialect);

    /// <summary>Picks the markets that the live routes still show.</summary>
    public static Func<Market, bool> LiveMarkets(Call call)
    {
        Archive archive = Of(call);
        return market => !(call.Dialect.HidesArchivedRecords && archive.Holds(market));
    }

    /// <summary>The market that the path names, if the live routes still show it.</summary>
    public static Market? FindLive(Call call, MarketRegistry markets)
    {
        Market? market = markets.Find(call.PathValue("ticker"));
        if (market is null || !Of(call).Holds(market)) return market;
        if (call.Dialect.HidesArchivedRecords) return null;

        call.Tolerate(LiveRoute);
        return market;
    }

    /// <summary>The market that the path names, if it is archived.</summary>
    public static Market? Find(Call call, MarketRegistry markets) =>
        markets.Find(call.PathValue("ticker")) is Market market && Of(call).Holds(market) ? market : null;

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

    private static Archive Trailing(Call call, TimeSpan by)
    {
        (long seconds, long step) = ((call.Venue.Now - by).UnixSeconds, (long)call.Dialect.CutoffStep.TotalSeconds);
        return new Archive(Timestamp.FromUnixSeconds(seconds - seconds % step));
    }
}
