namespace Tossup.Venue;

/// <summary>A token bucket's terms: tokens added each second, and the most that it holds.</summary>
public readonly record struct Budget(int RefillRate, int Capacity);

/// <summary>One of Kalshi's API usage levels.</summary>
public sealed record Tier(string Name, Budget Read, Budget Write)
{
    /// <summary>Lowest first.</summary>
    public static IReadOnlyList<Tier> All { get; } =
    [
        new("basic", new(200, 400), new(100, 100)),
        new("advanced", new(300, 600), new(300, 600)),
        new("expert", new(600, 600), new(600, 1_200)),
        new("premier", new(1_000, 1_000), new(1_000, 2_000)),
        new("paragon", new(2_000, 2_000), new(2_000, 4_000)),
        new("prime", new(4_000, 4_000), new(4_000, 8_000)),
        new("prestige", new(10_000, 10_000), new(8_000, 16_000)),
    ];

    public static Tier? Find(string? name) => name is null ? null : All.FirstOrDefault(tier => tier.Name == name);
}
