using Tossup.Engine;
using Tossup.Venue;

namespace Tossup.Api;

/// <summary>The trades of an FCM and its customers, newest first. One between two of them is one row.</summary>
internal static class FcmFillRoutes
{
    private const int PageSize = 100;

    public static async ValueTask<Reply> List(Call call)
    {
        call.ExpectFcm();
        var paging = Paging.From(PageSize, call.Query.Text("cursor"));
        HistoryQuery query = paging.Query(call.Query.Period());
        if (call.Fault is not null) return call.Fault;

        // With two fills for each trade at most, these have a whole page and the start of the next.
        IReadOnlyList<Dated<PastFill>> fills =
            await call.Venue.History.FillsAsync(query with { Member = call.Key.Member, Limit = 2 * PageSize + 1 });
        IEnumerable<Dated<PastFill>[]> trades = fills.GroupBy(row => row.Value.Fill.Trade, (_, sides) => sides.ToArray());
        return paging.Cut(trades, sides => sides[^1].Number).ToReply("fills", Write);
    }

    private static void Write(KalshiWriter json, Dated<PastFill>[] sides)
    {
        (OrderState order, Fill fill) = sides[0].Value;
        MarketListing market = json.Directory[order.Market];
        json.Id("fill_id", json.Directory.Ids.Of(fill.Trade));
        json.Integer("exchange_index", market.Shard);
        json.Text("ticker", market.Ticker);
        json.Text("taker_outcome_side", OrderWords.Outcome[fill.IsTaker ? order.Side : order.Side.Opposite()]);
        json.Contracts("count_fp", fill.Quantity);
        json.Dollars("yes_price_dollars", fill.Price);
        json.Time("created_time", sides[0].At);
        foreach (Dated<PastFill> side in sides) WriteSide(json, side.Value);
    }

    private static void WriteSide(KalshiWriter json, PastFill side)
    {
        string role = side.Fill.IsTaker ? "taker" : "maker";
        json.Id($"{role}_order_id", json.Directory.Ids.Of(side.Order.Id));
        if (json.Directory[side.Order.Account].Customer is string customer) json.Text($"{role}_subtrader_id", customer);
        json.Dollars($"{role}_fee_cost", side.Fill.Fee);
    }
}
