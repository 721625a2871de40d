using Tossup.Engine;
using Tossup.Venue;

namespace Tossup.Api;

/// <summary>A market at one moment, copied out of the engine, and Kalshi's Market object for it.</summary>
internal sealed class MarketView(Market market, Timestamp now)
{
    private static readonly Descriptions Descriptions = new(
        "ticker", "event_ticker", "exchange_index", "status", "result", "created_time", "updated_time", "open_time", "close_time",
        "settlement_timer_seconds", "settlement_value", "settlement_ts", "price_ranges", "tick_size", "response_price_units",
        "yes_bid", "yes_ask", "no_bid", "no_ask", "yes_bid_size", "yes_ask_size", "last_price", "notional_value", "liquidity",
        "previous_price", "previous_yes_bid", "previous_yes_ask", "volume", "volume_24h", "open_interest",
        "expiration_time", "expected_expiration_time");

    private readonly MarketListing _listing = market.Listing;
    private readonly MarketPhase _phase = market.Phase;
    private readonly (Price Price, Quantity Size) _bid = BestOf(market, Side.Buy);
    private readonly (Price Price, Quantity Size) _ask = BestOf(market, Side.Sell);
    private readonly Price _last = market.Tape.LastPrice;
    private readonly Price _previous = market.Tape.PriceADayBefore(now) ?? Price.Zero;
    private readonly Quantity _volume = market.Tape.Volume;
    private readonly Quantity _dayVolume = market.Tape.VolumeInDayBefore(now);

    public MarketId Id { get; } = market.Id;

    /// <summary>Its last candle that is at least a day old, if it has one.</summary>
    public Candle? DayAgo { get; set; }

    public bool IsSettled => _phase.Status == MarketStatus.Finalized;

    public Quantity OpenInterest { get; set; } = market.OpenInterest;

    /// <summary>The collection that a combo market was made from, or null for any other market.</summary>
    public static string? CollectionOf(Market market) =>
        Descriptions[market.Listing.Details].Text("mve_collection_ticker") is { Length: > 0 } collection ? collection : null;

    public static void Write(KalshiWriter json, MarketView market)
    {
        market.WriteTerms(json);
        market.WriteDescription(json);
        market.WriteTrading(json);
    }

    public static void WriteGrid(KalshiWriter json, PriceGrid grid) => json.Objects("price_ranges", grid.Ranges, (entry, range) =>
    {
        entry.Dollars("start", range.Start);
        entry.Dollars("end", range.End);
        entry.Dollars("step", range.Step);
    });

    /// <summary>With no order, a side pays nothing: the bid shows as $0, and the ask as $1.</summary>
    private static (Price, Quantity) BestOf(Market market, Side side) =>
        market.Book[side].Best is PriceLevel best ? (best.Price, best.Quantity) : (side.Pays(Price.Zero), Quantity.Zero);

    private void WriteTerms(KalshiWriter json)
    {
        json.Text("ticker", _listing.Ticker);
        json.Text("event_ticker", _listing.EventTicker);
        json.Integer("exchange_index", _listing.Shard);
        json.Text("status", MarketWords.Status[_phase.Status]);
        json.Text("result", MarketWords.Result[_phase.Result]);
        json.Time("created_time", _listing.CreatedAt);
        json.Time("updated_time", _phase.UpdatedAt);
        json.Time("open_time", _listing.OpensAt);
        json.Time("close_time", _phase.ClosesAt);
        json.Integer("settlement_timer_seconds", (long)_listing.SettlementDelay.TotalSeconds);
        if (_phase.Result != MarketResult.None) json.PricePair("settlement_value", _phase.Value);
        if (IsSettled) json.Time("settlement_ts", _phase.SettlesAt);

        json.PricePair("notional_value", Price.OneDollar);
        json.Retired?.Text("response_price_units", "usd_cent");
        json.Retired?.Integer("tick_size", Math.Max(1, _listing.Grid.Ranges[0].Step.WholeCents));
        WriteGrid(json, _listing.Grid);
    }

    private void WriteDescription(KalshiWriter json)
    {
        Description description = Descriptions[_listing.Details];
        description.Write(json);
        description.Default(json, "market_type", "binary");
        description.Default(json, "title", _listing.Ticker);
        description.Default(json, "yes_sub_title", "");
        description.Default(json, "no_sub_title", description.Text("yes_sub_title") ?? "");
        description.Default(json, "rules_primary", "");
        description.Default(json, "rules_secondary", "");
        description.Default(json, "expiration_value", "");
        description.Default(json, "price_level_structure", MarketWords.StructureOf(_listing.Grid));
        if (description.Lacks("subtitle")) json.Retired?.Text("subtitle", "");
        if (description.Lacks("can_close_early")) json.Flag("can_close_early", true);
        description.Default(json, "settlement_bounds_type", "default");

        Timestamp? expected = description.Time("expected_expiration_time");
        Timestamp latest = description.Time("latest_expiration_time") ?? Timestamp.Max(_phase.ClosesAt, expected ?? default);
        if (description.Lacks("latest_expiration_time")) json.Time("latest_expiration_time", latest);
        json.Retired?.Time("expiration_time", description.Time("expiration_time") ?? latest);
        if (expected is not null) json.Time("expected_expiration_time", Timestamp.Min(expected.Value, latest));
    }

    private void WriteTrading(KalshiWriter json)
    {
        json.PricePair("yes_bid", _bid.Price);
        json.PricePair("yes_ask", _ask.Price);
        json.PricePair("no_bid", _ask.Price.Complement);
        json.PricePair("no_ask", _bid.Price.Complement);
        json.Contracts("yes_bid_size_fp", _bid.Size);
        json.Contracts("yes_ask_size_fp", _ask.Size);
        json.PricePair("last_price", _last);
        json.PricePair("previous_price", _previous);
        json.PricePair("previous_yes_bid", DayAgo?.Bid.Close ?? Price.Zero);
        json.PricePair("previous_yes_ask", DayAgo?.Ask.Close ?? Price.Zero);
        json.CountPair("volume", _volume);
        json.CountPair("volume_24h", _dayVolume);
        json.CountPair("open_interest", OpenInterest);

        // Kalshi no longer computes it.
        json.Retired?.PricePair("liquidity", Price.Zero);
    }
}
