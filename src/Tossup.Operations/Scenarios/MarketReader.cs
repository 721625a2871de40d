using Tossup.Engine;

namespace Tossup.Operations;

/// <summary>A market as written, before it is known what its event says.</summary>
/// <param name="ExchangeIndex">Null takes the event's.</param>
/// <param name="Direction">Whether a higher strike makes YES harder (1) or easier (-1); 0 if there is no such strike.</param>
internal sealed record MarketDraft(JsonInput Origin, MarketSetup Setup, int? ExchangeIndex, int Direction);

/// <summary>Reads Kalshi's market object.</summary>
internal sealed class MarketReader(IScenarioRules rules, Timestamp now, Notices notices)
{
    private static readonly TimeSpan DefaultTerm = TimeSpan.FromDays(365);
    private static readonly TimeSpan DefaultSettlementDelay = TimeSpan.FromMinutes(1);

    private readonly Describer _describer = new(
        [
            "ticker", "event_ticker", "exchange_index", "status", "created_time", "open_time", "close_time", "result",
            "settlement_timer_seconds", "settlement_value_dollars", "settlement_value", "settlement_ts", "last_price_dollars",
            "last_price", "fractional_trading_enabled", "risk_limit_dollars", Scenario.LivingKey,
            .. GridReader.Keys, .. QuoteReader.Keys,
        ],
        now,
        notices);

    /// <param name="within">The event that it is written inside, if any.</param>
    public MarketDraft Read(Fields market, string ticker, string? within = null)
    {
        string eventTicker = market.Filled("event_ticker")?.AsTicker() ?? within ?? Tickers.EventOf(ticker);
        if (within is not null && eventTicker != within)
        {
            throw market.Required("event_ticker").MustBe($"{within}, the event that it is inside");
        }

        Timestamp? opens = Time(market, "open_time"), closes = Time(market, "close_time");
        if (opens > closes && market["status"] is null)
        {
            throw market.Required("close_time").Fault($"market {ticker} closes before it opens");
        }

        TimeSpan delay = market.Filled("settlement_timer_seconds")?.AsIndex() is int seconds
            ? TimeSpan.FromSeconds(seconds)
            : DefaultSettlementDelay;
        MarketPhase phase = ReadPhase(market, opens, closes, delay);
        TimeSpan postponement = phase.ClosesAt > closes ? phase.ClosesAt.Utc - closes.Value.Utc : TimeSpan.Zero;
        if (postponement > TimeSpan.Zero)
        {
            notices.Add(
                ticker,
                "saved as active but past the close time, so kept open for a year; an earlier --start keeps the recorded times");
        }

        (int direction, decimal strike) = ReadStrike(market);
        Timestamp opensAt = opens
            ?? (phase.Status == MarketStatus.Initialized ? phase.ClosesAt : Timestamp.Min(now, phase.ClosesAt));
        var listing = new MarketListing(ticker, eventTicker)
        {
            Grid = GridReader.Read(market),
            TradesFractions = market.Filled("fractional_trading_enabled")?.AsFlag() ?? true,
            CreatedAt = Time(market, "created_time") ?? Timestamp.Min(now, opensAt),
            OpensAt = opensAt,
            SettlementDelay = delay,
            RiskLimit = market.Filled("risk_limit_dollars")?.AsDollars(),
            Strike = direction * strike,
            OpeningPrice = market.PriceOf("last_price") ?? Price.Zero,
            Details = _describer.Describe(ticker, market, postponement),
        };
        var setup = new MarketSetup(listing, phase)
        {
            Quotes = phase.Status < MarketStatus.Closed ? QuoteReader.Read(market) : [],
        };
        if (market[Scenario.LivingKey] is not null) setup = setup with { HouseBrief = rules.HouseBriefOf(market, setup, now) };

        return new MarketDraft(market.Whole, setup, market.Filled("exchange_index")?.AsIndex(), direction);
    }

    private MarketPhase ReadPhase(Fields market, Timestamp? opens, Timestamp? closes, TimeSpan delay)
    {
        MarketResult result = market.Filled("result")?.AsOneOf(KalshiValues.Results) ?? MarketResult.None;
        MarketStatus status = market.Filled("status")?.AsOneOf(KalshiValues.Statuses) switch
        {
            null when result != MarketResult.None => MarketStatus.Finalized,
            null or MarketStatus.Initialized or MarketStatus.Inactive when closes <= now => MarketStatus.Closed,
            null => opens > now ? MarketStatus.Initialized : MarketStatus.Active,
            MarketStatus.Initialized when opens <= now => MarketStatus.Active,
            MarketStatus.Closed when result != MarketResult.None => MarketStatus.Determined,
            MarketStatus stated => stated,
        };
        if (status < MarketStatus.Closed)
        {
            Timestamp closesAt = closes > now ? closes.Value : Timestamp.Max(now, opens ?? now) + DefaultTerm;
            return new MarketPhase(status, closesAt) { Result = result };
        }

        return new MarketPhase(status, Timestamp.Min(closes ?? now, now))
        {
            Result = result,
            Value = result switch
            {
                MarketResult.Yes => Price.OneDollar,
                MarketResult.Scalar =>
                    market.PriceOf("settlement_value") ?? market.Required("settlement_value_dollars").AsPrice(),
                _ => Price.Zero,
            },
            SettlesAt = status switch
            {
                MarketStatus.Closed => default,
                MarketStatus.Finalized => Time(market, "settlement_ts") ?? now,
                _ => now + delay,
            },
        };
    }

    /// <summary>"Below 70" implies "below 80", so such markets rank by their cap, from high to low.</summary>
    private static (int Direction, decimal Strike) ReadStrike(Fields market)
    {
        decimal? floor = market.Filled("floor_strike")?.AsNumber(), cap = market.Filled("cap_strike")?.AsNumber();
        bool isBelow = market.Filled("strike_type")?.AsText().StartsWith("less", StringComparison.OrdinalIgnoreCase)
            ?? floor is null;
        return (isBelow ? cap ?? floor : floor ?? cap) is decimal strike ? (isBelow ? -1 : 1, strike) : default;
    }

    private Timestamp? Time(Fields market, string key) => market.Filled(key)?.AsRecordedTime(now);
}
