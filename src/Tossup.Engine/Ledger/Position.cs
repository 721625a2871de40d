namespace Tossup.Engine;

/// <summary>What an account has traded in one market.</summary>
/// <param name="Net">Positive for YES, negative for NO.</param>
/// <param name="Cost">What the open contracts cost, before fees.</param>
/// <param name="Volume">Contracts traded, on either side.</param>
/// <param name="Spent">The cost of all those contracts.</param>
public readonly record struct PositionTotals(
    Quantity Net, Money Cost, Quantity Volume, Money Spent, Money RealizedProfit, Money Fees, Timestamp UpdatedAt)
{
    /// <summary>The totals after one more fill.</summary>
    public PositionTotals With(in Fill fill, Timestamp now) => new(
        fill.Position,
        Cost + fill.PositionCostChange,
        Volume + fill.Quantity,
        Spent + fill.Cost,
        RealizedProfit + fill.RealizedProfit,
        Fees + fill.Fee,
        now);

    /// <summary>The totals with one of their fills taken back out.</summary>
    public PositionTotals Without(in OrderFilled filled) => this with
    {
        Net = Net - filled.Order.Side.PositionChange(filled.Fill.Quantity),
        Cost = Cost - filled.Fill.PositionCostChange,
        Volume = Volume - filled.Fill.Quantity,
        Spent = Spent - filled.Fill.Cost,
        RealizedProfit = RealizedProfit - filled.Fill.RealizedProfit,
        Fees = Fees - filled.Fill.Fee,
    };

    /// <summary>The open contracts at a YES price.</summary>
    public Money ValueAt(Price yesPrice) => (Net > Quantity.Zero ? Side.Buy : Side.Sell).Pays(yesPrice) * Net.Magnitude;
}

/// <summary>An account's stake in one market, from its first order there until the market settles.</summary>
public sealed class Position
{
    private Exposure _exposure;

    internal Position(Account account, Market market) => (Account, Market) = (account, market);

    public Account Account { get; }
    public Market Market { get; }
    public PositionTotals Totals { get; private set; }

    /// <summary>The contracts in the account's resting orders here, on both sides.</summary>
    public Quantity Resting => _exposure.RestingOn(Side.Buy) + _exposure.RestingOn(Side.Sell);

    /// <summary>What those orders would cost, before fees.</summary>
    public Money RestingCost => _exposure.RestingCost;

    /// <summary>The open contracts at the market's <see cref="Market.MarkPrice"/>.</summary>
    public Money Value => ValueAt(Market.MarkPrice);

    internal ref readonly Exposure Exposure => ref _exposure;
    internal Quantity Volume => Totals.Volume;

    internal Money ValueAt(Price yesPrice) => Totals.ValueAt(yesPrice);

    internal void AddResting(in OrderState order)
    {
        Money held = _exposure.Held;
        _exposure.AddResting(order);
        Account.Commit(_exposure.Held - held, order.Unfilled);
        Account.RestingOrders++;
    }

    internal void RemoveResting(in OrderState order)
    {
        Money held = _exposure.Held;
        _exposure.RemoveResting(order);
        Account.Commit(_exposure.Held - held, -order.Unfilled);
        Account.RestingOrders--;
    }

    internal void Apply(in Fill fill, Timestamp now) => Become(Totals.With(fill, now));

    internal void Become(in PositionTotals totals)
    {
        Exposure before = _exposure;
        (_exposure.Net, _exposure.Cost, Totals) = (totals.Net, totals.Cost, totals);
        Account.Commit(_exposure.Held - before.Held, _exposure.Contracts - before.Contracts);
        Market.OpenInterest += Side.Sell.Closes(totals.Net) - Side.Sell.Closes(before.Net);
    }
}
