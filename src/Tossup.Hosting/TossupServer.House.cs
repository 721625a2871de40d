using Tossup.Engine;
using Tossup.Operations;
using Tossup.Sandbox;

namespace Tossup.Hosting;

public sealed partial class TossupServer
{
    private BookDesk Books => Running.SandboxFor(SandboxOnly.House).Books;

    /// <summary>
    /// Replaces the house's bids on both sides. One that reaches a member's order trades with it. From then on the house
    /// makes no move of its own in that market.
    /// </summary>
    /// <param name="yes">Bids for YES, each a price in dollars and a number of contracts.</param>
    /// <param name="no">Bids for NO, in NO prices: a bid of 0.55 is an offer of YES at 0.45.</param>
    /// <example><c>await exchange.SetBookAsync("RAIN-TOMORROW", yes: [(0.40m, 100)], no: [(0.55m, 80)]);</c></example>
    public Task SetBookAsync(
        string ticker,
        IEnumerable<(decimal Price, decimal Count)> yes,
        IEnumerable<(decimal Price, decimal Count)> no,
        CancellationToken cancellationToken = default) =>
        CallAsync(() => Books.SetBookAsync(ticker, [.. Bids(Side.Buy, yes), .. Bids(Side.Sell, no)]), cancellationToken);

    /// <summary>
    /// Has the house trade through the book until this much more of a resting order has filled. The orders ahead of it
    /// fill first. Returns how many contracts of it remain.
    /// </summary>
    /// <param name="count">Null is all that remains.</param>
    public Task<decimal> FillOrderAsync(string orderId, decimal? count = null, CancellationToken cancellationToken = default) =>
        CallAsync(
            async () =>
            {
                OrderState order = await Books.FillAsync(orderId, count is decimal some ? ContractsOf(some) : null);
                return order.Remaining.Hundredths / (decimal)Quantity.HundredthsPerContract;
            },
            cancellationToken);

    private static IEnumerable<HouseQuote> Bids(Side side, IEnumerable<(decimal Price, decimal Count)> bids) =>
        bids.Select(bid => new HouseQuote(side, side.Pays(PriceOf(bid.Price)), ContractsOf(bid.Count)));

    private static Price PriceOf(decimal dollars) =>
        Price.FromCenticents(UnitsOf(dollars, Price.CenticentsPerDollar, most: 1, "a price"));

    private static Quantity ContractsOf(decimal count) =>
        new(UnitsOf(count, Quantity.HundredthsPerContract, Limits.MaxOrderQuantity.WholeContracts, "a count"));

    private static long UnitsOf(decimal value, int unitsPerWhole, long most, string name) =>
        value >= 0 && value <= most && decimal.IsInteger(value * unitsPerWhole)
            ? (long)(value * unitsPerWhole)
            : throw RefusalException.InvalidRequest(
                $"{name} must be from 0 to {most} in steps of {1m / unitsPerWhole}, not {value}");
}
