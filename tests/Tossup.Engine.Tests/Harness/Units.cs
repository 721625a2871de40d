using System.Globalization;

namespace Tossup.Engine.Tests;

/// <summary>The engine's exact numbers, to and from the decimals that a trader would write.</summary>
public static class Units
{
    public static Money Dollars(decimal dollars) => new(Whole(dollars * 1_000_000));
    public static Quantity Contracts(decimal contracts) => new(Whole(contracts * 100));
    public static Price PriceOf(decimal dollars) => Price.FromCenticents(Whole(dollars * 10_000));
    public static Timestamp Time(string text) => Timestamp.From(DateTimeOffset.Parse(text, CultureInfo.InvariantCulture));
    public static TimeSpan Seconds(decimal seconds) => TimeSpan.FromMicroseconds(Whole(seconds * 1_000_000));

    public static ClientOrderId ClientId(string text) =>
        ClientOrderId.TryParse(text, out ClientOrderId id) ? id : throw new ArgumentException($"{text} is no client id.");

    public static PriceGrid? GridOf(params (decimal Start, decimal End, decimal Step)[] ranges) => PriceGrid.From(
        [.. ranges.Select(range => new PriceRange(PriceOf(range.Start), PriceOf(range.End), PriceOf(range.Step)))]);

    public static decimal ToDecimal(this Money money) => money.Micros / 1_000_000m;
    public static decimal ToDecimal(this Quantity quantity) => quantity.Hundredths / 100m;
    public static decimal ToDecimal(this Price price) => price.Centicents / 10_000m;

    private static long Whole(decimal units) =>
        decimal.IsInteger(units) ? (long)units : throw new ArgumentException("The number is finer than its unit.");
}
