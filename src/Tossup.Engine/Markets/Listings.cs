namespace Tossup.Engine;

// Details is a JSON object of whatever describes the thing to people: titles, rules, categories. No rule looks inside.

public sealed record SeriesListing(string Ticker, FeeSchedule Fees, string Details = "{}");

public sealed record EventListing(string Ticker, string SeriesTicker)
{
    public NettingType Netting { get; init; }
    public FeeType? FeeTypeOverride { get; init; }
    public int? FeeMultiplierOverride { get; init; }
    public string Details { get; init; } = "{}";
}

/// <summary>What is fixed about a market when it is listed.</summary>
public sealed record MarketListing(string Ticker, string EventTicker)
{
    public int Shard { get; init; }
    public PriceGrid Grid { get; init; } = PriceGrid.WholeCents;
    public bool TradesFractions { get; init; } = true;
    public Timestamp CreatedAt { get; init; }
    public Timestamp OpensAt { get; init; }

    /// <summary>The time from determination to payout.</summary>
    public TimeSpan SettlementDelay { get; init; }

    /// <summary>The most that one account's position and resting orders may cost.</summary>
    public Money? RiskLimit { get; init; }

    /// <summary>In a directional event, a higher strike is never worth more. Equal strikes rank in order of listing.</summary>
    public decimal Strike { get; init; }

    /// <summary>The last price until the first trade here.</summary>
    public Price OpeningPrice { get; init; }
    public string Details { get; init; } = "{}";

    internal bool Trades(Quantity quantity) => quantity <= Limits.MaxOrderQuantity && (TradesFractions || quantity.IsWhole);
}
