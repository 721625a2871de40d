namespace Tossup.Venue;

/// <summary>A token bucket's terms: tokens added each second, and the most that it holds.</summary>
public readonly record struct Budget(int RefillRate, int Capacity);

/// <summary>One of Kalshi's API usage levels.</summary>
public sealed record Tier(string Name, Budget Read, Budget Write)
{
    public const string Basic = "basic";
    public const string Advanced = "advanced";

    private static readonly Tier[] Classic =
    [
        new(Basic, new(200, 400), new(100, 100)),
        new(Advanced, new(300, 600), new(300, 600)),
        new("expert", new(600, 600), new(600, 1_200)),
        new("premier", new(1_000, 1_000), new(1_000, 2_000)),
        new("paragon", new(2_000, 2_000), new(2_000, 4_000)),
        new("prime", new(4_000, 4_000), new(4_000, 8_000)),
        new("prestige", new(10_000, 10_000), new(8_000, 16_000)),
    ];

    private static readonly Tier[] November2026 =
    [
        November(Basic, new(200, 600), new(100, 100), balanceReadsPerSecond: 1),
        November(Advanced, new(300, 900), new(300, 900), balanceReadsPerSecond: 1),
        November("expert", new(600, 600), new(600, 1_800)),
        November("premier", new(1_200, 1_200), new(1_200, 3_600)),
        November("paragon", new(2_400, 2_400), new(2_400, 7_200)),
        November("prime", new(4_800, 4_800), new(4_800, 14_400)),
        November("prestige", new(12_000, 12_000), new(9_600, 28_800)),
    ];

    /// <summary>Lowest first, with the budgets of the classic dialect. Every dialect has the same names.</summary>
    public static IReadOnlyList<Tier> All => Classic;

    /// <summary>Null if reading the balance draws on <see cref="Read"/>.</summary>
    internal Budget? Balance { get; private init; }

    /// <summary>Null if a transfer between shards draws on <see cref="Read"/>.</summary>
    internal Budget? ShardTransfers { get; private init; }

    public static Tier? Find(string? name) => Array.Find(Classic, tier => tier.Name == name);

    internal static Tier[] In(Dialect dialect) => dialect == Dialect.Classic ? Classic : November2026;

    private static Tier November(string name, Budget read, Budget write, int balanceReadsPerSecond = 5) => new(name, read, write)
    {
        Balance = new(balanceReadsPerSecond * RateLimiter.DefaultCost, balanceReadsPerSecond * RateLimiter.DefaultCost),
        ShardTransfers = new(RefillRate: 10, Capacity: 600),
    };
}
