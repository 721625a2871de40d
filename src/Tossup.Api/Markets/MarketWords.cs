using Tossup.Engine;

namespace Tossup.Api;

/// <summary>The coarser statuses that lists are filtered by.</summary>
internal enum Stage
{
    Unopened,
    Open,
    Paused,
    Closed,
    Settled,
}

internal static class MarketWords
{
    public static Vocabulary<MarketStatus> Status { get; } = new(
        ("initialized", MarketStatus.Initialized),
        ("active", MarketStatus.Active),
        ("inactive", MarketStatus.Inactive),
        ("closed", MarketStatus.Closed),
        ("determined", MarketStatus.Determined),
        ("disputed", MarketStatus.Disputed),
        ("amended", MarketStatus.Amended),
        ("finalized", MarketStatus.Finalized));

    public static Vocabulary<Stage> Stages { get; } = new(
        ("unopened", Stage.Unopened),
        ("open", Stage.Open),
        ("paused", Stage.Paused),
        ("closed", Stage.Closed),
        ("settled", Stage.Settled));

    public static Vocabulary<MarketResult> Result { get; } = new(
        ("", MarketResult.None), ("yes", MarketResult.Yes), ("no", MarketResult.No), ("scalar", MarketResult.Scalar));

    public static Vocabulary<NettingType> Netting { get; } = new(
        ("", NettingType.None), ("MECNET", NettingType.MutuallyExclusive), ("DIRECNET", NettingType.Directional));

    public static Vocabulary<FeeType> Fees { get; } = new(
        ("quadratic", FeeType.Quadratic),
        ("quadratic_with_maker_fees", FeeType.QuadraticWithMakerFees),
        ("quadratic_with_combo_maker_fees", FeeType.QuadraticWithComboMakerFees));

    /// <summary>Reads the "status" filter, whose words are not those of a market's own status.</summary>
    /// <param name="explains">Whether Kalshi's refusal has details. That of /events has none.</param>
    public static Stage? ReadStage(Query query, bool explains)
    {
        if (query.Text("status") is not string word) return null;
        if (Stages.Find(word) is Stage stage) return stage;

        string details = word.Contains(',') ? "only one status filter may be supplied" : "invalid status filter";
        query.Refuse("status", $"must be one of {Stages.Choices}", explains ? details : null);
        return null;
    }

    public static Stage StageOf(Market market) => market.Phase.Status switch
    {
        MarketStatus.Initialized => Stage.Unopened,
        MarketStatus.Active => Stage.Open,
        MarketStatus.Inactive => Stage.Paused,
        MarketStatus.Finalized => Stage.Settled,
        _ => Stage.Closed,
    };

    /// <summary>Kalshi's label for a grid, from its ticks at the edge and in the middle.</summary>
    public static string StructureOf(PriceGrid grid)
    {
        (string? edge, string? center) = (TickName(grid.Ranges[0]), TickName(grid.Ranges[grid.Ranges.Count / 2]));
        return (center, edge) switch
        {
            (null, _) or (_, null) => "custom",
            ("whole", "whole") => "linear_cent",
            ("deci", "deci") => "deci_cent",
            ("whole", "deci") => "tapered_deci_cent",
            _ => $"center_{center}_edge_{edge}_cent",
        };
    }

    private static string? TickName(PriceRange range) =>
        range.Step.Centicents switch { 100 => "whole", 50 => "half", 20 => "quint", 10 => "deci", 1 => "centi", _ => null };
}
