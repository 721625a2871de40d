using Tossup.Engine;
using Tossup.Venue;

namespace Tossup.Api;

/// <summary>A position copied out of the engine or the history, and Kalshi's MarketPosition and EventPosition objects.</summary>
internal sealed record Holding(MarketId Market, MarketListing Listing, PositionTotals Totals, Quantity Resting)
{
    public bool IsNetting { get; init; }

    public static Holding Open(Position position) =>
        new(position.Market.Id, position.Market.Listing, position.Totals, position.Resting);

    public static Holding Settled(Dated<PositionSettled> row, VenueDirectory directory) =>
        new(row.Value.Market, directory[row.Value.Market], row.Value.FinalPosition with { UpdatedAt = row.At }, Quantity.Zero);

    public static void Write(KalshiWriter json, Holding holding)
    {
        PositionTotals totals = holding.Totals;
        json.Text("ticker", holding.Listing.Ticker);
        json.Integer("exchange_index", holding.Listing.Shard);
        json.CountPair("position", totals.Net);
        json.CostPair("total_traded", totals.Spent);
        json.CostPair("market_exposure", totals.Cost);
        json.ProfitPair("realized_pnl", totals.RealizedProfit);
        json.CostPair("fees_paid", totals.Fees);
        json.Retired?.Integer("resting_orders_count", holding.Resting.WholeContracts);
        json.Time("last_updated_ts", Timestamp.Max(totals.UpdatedAt, holding.Listing.CreatedAt));
        json.Flag("netting_enabled", holding.IsNetting);
    }

    public static void WriteEvent(KalshiWriter json, IGrouping<string, Holding> holdings)
    {
        json.Text("event_ticker", holdings.Key);
        json.CostPair("total_cost", holdings.Sum(holding => holding.Totals.Spent));
        json.CountPair("total_cost_shares", holdings.Sum(holding => holding.Totals.Volume));
        json.CostPair("event_exposure", holdings.Sum(holding => holding.Totals.Cost));
        json.ProfitPair("realized_pnl", holdings.Sum(holding => holding.Totals.RealizedProfit));
        json.CostPair("fees_paid", holdings.Sum(holding => holding.Totals.Fees));
        json.Retired?.Integer("resting_orders_count", holdings.Sum(holding => holding.Resting).WholeContracts);
    }
}
