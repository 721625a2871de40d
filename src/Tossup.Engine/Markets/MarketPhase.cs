namespace Tossup.Engine;

// The numbers of these enums are stored: never reuse one.

public enum MarketStatus : byte
{
    Initialized = 0,
    Active = 1,
    Inactive = 2,
    Closed = 3,
    Determined = 4,
    Disputed = 5,
    Amended = 6,
    Finalized = 7,
}

public enum MarketResult : byte
{
    None = 0,
    Yes = 1,
    No = 2,
    Scalar = 3,
}

internal static class MarketResults
{
    /// <summary>What a YES contract pays.</summary>
    public static Price Pays(this MarketResult result, Price scalarValue) => result switch
    {
        MarketResult.Yes => Price.OneDollar,
        MarketResult.No => Price.Zero,
        _ => scalarValue,
    };
}

/// <summary>Where a market is in its life.</summary>
public readonly record struct MarketPhase(MarketStatus Status, Timestamp ClosesAt)
{
    public MarketResult Result { get; init; }

    /// <summary>What a YES contract pays, once there is a result.</summary>
    public Price Value { get; init; }

    /// <summary>When the payout is due or, once finalized, was made.</summary>
    public Timestamp SettlesAt { get; init; }
    public Timestamp UpdatedAt { get; init; }

    /// <summary>Whether there is a result that nobody disputes.</summary>
    internal bool IsDecided => Status is MarketStatus.Determined or MarketStatus.Amended or MarketStatus.Finalized;
}
