using System.Diagnostics.CodeAnalysis;

namespace Tossup.Engine;

/// <summary>An account's position in one market, with running totals of its resting orders there.</summary>
internal record struct Exposure
{
    public Quantity Net;

    /// <summary>What the open contracts cost, before fees.</summary>
    public Money Cost;

    private RestingTotals _buys;
    private RestingTotals _sells;

    /// <summary>The cash that the resting orders hold.</summary>
    public readonly Money Held => LessClosing(Side.Buy, _buys.Hold) + LessClosing(Side.Sell, _sells.Hold);

    /// <summary>What a risk limit caps: the cost of the position and of the orders that would add to it or reverse it.</summary>
    public readonly Money AtRisk => Cost + LessClosing(Side.Buy, _buys.Cost) + LessClosing(Side.Sell, _sells.Cost);

    /// <summary>What the resting orders would cost, before fees and before any credit for closing.</summary>
    public readonly Money RestingCost => _buys.Cost + _sells.Cost;

    public readonly Quantity Contracts => Net.Magnitude + _buys.Quantity + _sells.Quantity;

    public readonly Quantity RestingOn(Side side) => side == Side.Buy ? _buys.Quantity : _sells.Quantity;

    public void AddResting(in OrderState order) => TotalsOf(order.Side).Add(order, order.Unfilled, order.Hold);

    public void RemoveResting(in OrderState order) => TotalsOf(order.Side).Add(order, -order.Unfilled, -order.Hold);

    // Each contract that a side closes returns $1 at once, which pays for that side's orders.
    private readonly Money LessClosing(Side side, Money amount) =>
        Money.Max(Money.Zero, amount - Quantity.Min(RestingOn(side), side.Closes(Net)).FaceValue);

    [UnscopedRef]
    private ref RestingTotals TotalsOf(Side side) => ref side == Side.Buy ? ref _buys : ref _sells;

    private record struct RestingTotals(Quantity Quantity, Money Cost, Money Hold)
    {
        public void Add(in OrderState order, Quantity quantity, Money hold)
        {
            Quantity += quantity;
            Cost += order.Side.Pays(order.Price) * quantity;
            Hold += hold;
        }
    }
}
