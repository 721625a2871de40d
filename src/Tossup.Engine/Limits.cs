namespace Tossup.Engine;

/// <summary>Bounds that hold under every rulebook. The large ones keep each sum of money inside 64 bits.</summary>
public static class Limits
{
    /// <summary>How many finished orders stay in memory, so that a late cancel hears "filled" and not "unknown".</summary>
    public const int RememberedOrders = 32_768;

    /// <summary>How many closed requests for quote, and ended quotes, can still be looked up.</summary>
    public const int RememberedRfqs = 4_096, RememberedQuotes = 16_384;

    /// <summary>How many client transfer ids a member's retries are checked against.</summary>
    public const int RememberedTransfers = 100_000;

    public const int HighestShard = 100;

    public static Quantity MaxOrderQuantity => Quantity.FromContracts(1_000_000_000);
    public static Money MaxTargetCost => MaxOrderQuantity.FaceValue;
    public static Quantity MinGroupLimit => Quantity.FromContracts(1);
    public static Quantity MaxGroupLimit => Quantity.FromContracts(1_000_000);

    /// <summary>The most that all accounts together may have deposited, net of withdrawals.</summary>
    public static Money MaxDeposits => Money.FromDollars(1_000_000_000_000);

    /// <summary>The most that an account may hold and have resting, plus what it has ever traded in the one market.</summary>
    internal static Quantity MaxContracts => Quantity.FromContracts(1_000_000_000_000);

    internal static bool IsShard(int shard) => shard is >= 0 and <= HighestShard;
}
