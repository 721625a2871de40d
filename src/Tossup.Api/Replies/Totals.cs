using Tossup.Engine;

namespace Tossup.Api;

/// <summary>Sums and averages for reporting.</summary>
internal static class Totals
{
    public static Money Sum<T>(this IEnumerable<T> items, Func<T, Money> amountOf) =>
        items.Aggregate(Money.Zero, (sum, item) => sum + amountOf(item));

    public static Quantity Sum<T>(this IEnumerable<T> items, Func<T, Quantity> countOf) =>
        items.Aggregate(Quantity.Zero, (sum, item) => sum + countOf(item));

    /// <summary>In centicents, to the nearest.</summary>
    public static long PerContract(this Money total, Quantity count) => (total.Micros + count.Hundredths / 2) / count.Hundredths;
}
