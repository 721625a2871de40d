using Tossup.Engine;

namespace Tossup.Operations;

/// <summary>Values as Kalshi's replies of any year have them.</summary>
public static class KalshiValues
{
    public static readonly OrderedDictionary<string, MarketResult> Results = new()
    {
        ["yes"] = MarketResult.Yes,
        ["no"] = MarketResult.No,
        ["scalar"] = MarketResult.Scalar,
    };

    /// <summary>The side of the YES book on which each outcome is bid for.</summary>
    public static readonly OrderedDictionary<string, Side> Outcomes = new() { ["yes"] = Side.Buy, ["no"] = Side.Sell };

    /// <summary>The last three are the words of Kalshi's status filter, which older replies also use.</summary>
    public static readonly OrderedDictionary<string, MarketStatus> Statuses = new()
    {
        ["initialized"] = MarketStatus.Initialized,
        ["active"] = MarketStatus.Active,
        ["inactive"] = MarketStatus.Inactive,
        ["closed"] = MarketStatus.Closed,
        ["determined"] = MarketStatus.Determined,
        ["disputed"] = MarketStatus.Disputed,
        ["amended"] = MarketStatus.Amended,
        ["finalized"] = MarketStatus.Finalized,
        ["unopened"] = MarketStatus.Initialized,
        ["open"] = MarketStatus.Active,
        ["settled"] = MarketStatus.Finalized,
    };

    public static string Word(this Side side) => side == Side.Buy ? "bid" : "ask";

    public static string Word(this MarketStatus status) => Statuses.First(word => word.Value == status).Key;

    public static string Word(this MarketResult result) => Results.FirstOrDefault(word => word.Value == result).Key ?? "";

    /// <summary>To four decimals, like a balance. Anything finer rounds up.</summary>
    public static string Dollars(this Money amount) =>
        FixedPoint.ToText(amount.CeilingTo(Money.Centicent).Micros / Money.Centicent.Micros, Price.Decimals);

    /// <summary>The exact field in dollars, or else its twin in whole cents.</summary>
    public static Price? PriceOf(this Fields fields, string key) =>
        fields.Filled(key + "_dollars")?.AsPrice() ?? fields.Filled(key)?.AsCentsPrice();

    /// <summary>Kalshi writes the year 1 for a time that was never set.</summary>
    public static Timestamp? AsRecordedTime(this JsonInput input, Timestamp now) =>
        input.AsKalshiTime() ?? (input.AsText().StartsWith("0001-01-01", StringComparison.Ordinal) ? null : input.AsTime(now));
}
