using Tossup.Engine;
using Tossup.Venue;

namespace Tossup.Api;

/// <summary>
/// One account's positions, in order of the markets' listing: open ones from the engine, settled ones from the history.
/// </summary>
internal static class PositionRoutes
{
    private static readonly Vocabulary<Settlement> Settlements = new(
        ("unsettled", Settlement.Open), ("settled", Settlement.Settled), ("all", Settlement.Open | Settlement.Settled));

    private static readonly Dictionary<string, Func<Holding, Quantity>> Counts = new()
    {
        ["position"] = holding => holding.Totals.Net,
        ["total_traded"] = holding => holding.Totals.Volume,
        ["resting_order_count"] = holding => holding.Resting,
    };

    [Flags]
    private enum Settlement
    {
        Open = 1,
        Settled = 2,
    }

    public static ValueTask<Reply> List(Call call)
    {
        call.Query.ExpectOneEvent();
        return List(call, call.Query.Account(), AskedSettlement(call));
    }

    public static ValueTask<Reply> ListForCustomer(Call call) => List(call, call.Customer(required: true), AskedSettlement(call));

    public static ValueTask<Reply> ListArchived(Call call) =>
        List(call, call.Query.Account(), Settlement.Settled, isArchived: true);

    private static Settlement AskedSettlement(Call call) =>
        call.Query.Choice("settlement_status", Settlements) ?? Settlement.Open;

    private static ValueTask<Reply> List(Call call, AccountRef account, Settlement wanted, bool isArchived = false)
    {
        Selection selection = Selection.Read(call.Query) with { Account = account.OrPrimary(), Period = default };
        string[] nonZero = call.Query.List("count_filter") ?? ["total_traded"];
        if (!nonZero.All(Counts.ContainsKey))
        {
            call.Query.Refuse("count_filter", $"must be among {string.Join(", ", Counts.Keys)}");
        }

        return call.LookThenAsync(Look, async seen =>
        {
            // An account settles once in a market, so there are never more of these than markets.
            IEnumerable<Dated<PastSettlement>> settled = wanted.HasFlag(Settlement.Settled)
                ? await call.Venue.History.SettlementsAsync(seen.Query with { Before = null, Limit = int.MaxValue })
                : [];
            IEnumerable<Holding> holdings = settled
                .Select(row => Holding.Settled(new(row.Number, row.At, row.Value.Settled), call.Directory))
                .Concat(seen.Open)
                .DistinctBy(holding => holding.Market)
                .Where(holding => nonZero.Any(count => !Counts[count](holding).IsZero))
                .Select(holding => holding with { IsNetting = seen.NettingShards.Contains(holding.Listing.Shard) });
            return PageOf([.. holdings.OrderBy(holding => holding.Market.Number)], selection.Paging);
        });

        (HistoryQuery Query, Holding[] Open, int[] NettingShards) Look(Transaction exchange)
        {
            HistoryQuery query = selection.InHistory(exchange);
            if (wanted.HasFlag(Settlement.Settled) && (isArchived || call.Dialect.HidesArchivedRecords))
            {
                MarketRegistry markets = exchange.State.Markets;
                query = query with { Markets = Archive.Of(call).MarketsOfPositions(isArchived, markets, selection.Markets) };
            }

            IEnumerable<Position> open = wanted.HasFlag(Settlement.Open)
                ? selection.AccountsIn(exchange.State).SelectMany(owned => owned.Positions)
                : [];
            IEnumerable<Holding> holdings = open.Where(position => selection.Markets.Matches(position.Market.Listing))
                .Select(position => Holding.Open(position) with { Totals = call.Arrears.TotalsOf(position) });
            IEnumerable<Account> netting = selection.AccountsIn(exchange.State).Where(owned => owned.IsNetting);
            return (query, [.. holdings], [.. netting.Select(owned => owned.Name.Shard)]);
        }
    }

    /// <summary>An event's totals cover all of its markets, and come on the page that has the first of them.</summary>
    private static Reply PageOf(Holding[] holdings, Paging paging)
    {
        Page<Holding> page =
            paging.Cut(holdings.Where(holding => holding.Market.Number > (paging.Last ?? 0)), holding => holding.Market.Number);
        HashSet<MarketId> onPage = [.. page.Rows.Select(holding => holding.Market)];
        return Reply.Ok(json =>
        {
            json.Objects("market_positions", page.Rows, Holding.Write);
            json.Objects(
                "event_positions",
                holdings.GroupBy(holding => holding.Listing.EventTicker).Where(listed => onPage.Contains(listed.First().Market)),
                Holding.WriteEvent);
            json.Text("cursor", page.Cursor);
        });
    }
}
