using Tossup.Engine;
using Tossup.Venue;

namespace Tossup.Api;

/// <summary>What settled markets paid a member, newest first.</summary>
internal static class SettlementRoutes
{
    public static ValueTask<Reply> List(Call call)
    {
        call.ExpectDirectMember();
        var selection = Selection.Read(call.Query);
        call.Query.ExpectOneEvent();
        return call.LookThenAsync(Look, async query =>
            selection.Paging.Cut(await call.Venue.History.SettlementsAsync(query)).ToReply("settlements", Write));

        HistoryQuery Look(Transaction exchange) => !call.Dialect.HidesArchivedRecords
            ? selection.InHistory(exchange)
            : selection.InHistory(exchange) with
            {
                Markets = Archive.Of(call).MarketsOfPositions(archived: false, exchange.State.Markets, selection.Markets),
            };
    }

    private static void Write(KalshiWriter json, Dated<PastSettlement> row)
    {
        PositionSettled settled = row.Value.Settled;
        MarketListing market = json.Directory[settled.Market];
        json.Text("ticker", market.Ticker);
        json.Text("event_ticker", market.EventTicker);
        json.Integer("exchange_index", market.Shard);
        json.Text("market_result", MarketWords.Result[settled.Result]);
        json.Integer("value", settled.Value.WholeCents);

        // These are gross: a sale of YES counts as NO bought, and takes nothing off the YES side.
        json.CountPair("yes_count", row.Value.CountOn(Side.Buy));
        json.CostPair("yes_total_cost", row.Value.CostOn(Side.Buy));
        json.CountPair("no_count", row.Value.CountOn(Side.Sell));
        json.CostPair("no_total_cost", row.Value.CostOn(Side.Sell));

        // This is the change in cash, so collateral that netting returned early is not counted twice.
        json.Integer("revenue", settled.Payout.WholeCents);
        json.Dollars("fee_cost", settled.Position.Fees + settled.Fee);
        json.Time("settled_time", row.At);
    }
}
