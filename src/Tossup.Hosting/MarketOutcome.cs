using Tossup.Engine;

namespace Tossup.Hosting;

/// <summary>How a market resolves.</summary>
public sealed class MarketOutcome
{
    private MarketOutcome(MarketResult result, Price scalarValue = default) => (Result, ScalarValue) = (result, scalarValue);

    /// <summary>A YES contract pays $1.</summary>
    public static MarketOutcome Yes { get; } = new(MarketResult.Yes);

    /// <summary>A NO contract pays $1.</summary>
    public static MarketOutcome No { get; } = new(MarketResult.No);

    internal MarketResult Result { get; }
    internal Price ScalarValue { get; }

    /// <summary>A YES contract pays this much and a NO contract the rest of $1.</summary>
    /// <param name="dollars">From 0 to 1, with at most four decimals.</param>
    public static MarketOutcome Scalar(decimal dollars) =>
        dollars is >= 0 and <= 1 && decimal.Round(dollars, Price.Decimals) == dollars
            ? new(MarketResult.Scalar, Price.FromCenticents((long)(dollars * Price.CenticentsPerDollar)))
            : throw new ArgumentOutOfRangeException(nameof(dollars), dollars, "It must be from 0 to 1, in steps of 0.0001.");
}
