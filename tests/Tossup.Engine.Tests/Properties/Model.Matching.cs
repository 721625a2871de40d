namespace Tossup.Engine.Tests;

internal sealed partial record Model
{
    /// <summary>Trades an order, and only then asks whether its account could bear that.</summary>
    private Rejection Work(OrderId id, ModelOrder? replaced)
    {
        ModelOrder order = Open.Single(each => each.Id == id);
        ModelAccount account = this[order.Account];
        ModelOrder[] others = [.. Open.Where(other => other.Account == order.Account && other.Id != id)];
        decimal riskBefore = AtRisk(order.Account, order.Market, replaced is null ? others : [.. others, replaced]);

        bool overdrew = Sweep(order, ownOrdersCount: false);
        if (order.IsOpen && order.Terms.TimeInForce == TimeInForce.ImmediateOrCancel) End(order, CancelReason.ImmediateOrCancel);
        if (order.IsOpen && order.Terms.TimeInForce == TimeInForce.FillOrKill) End(order, CancelReason.FillOrKill);

        // What is left of it counts, and so do the account's other orders, even where the sweep has just canceled them.
        ModelOrder[] counted = [.. others, order];
        if (order.Account.Member != Member.House)
        {
            var sameSide = counted.Where(each => each.Market == order.Market && each.Sign == order.Sign);
            decimal ifAllFill = PositionOf(order.Account, order.Market).Net + order.Sign * sameSide.Sum(each => each.Left);
            if (order.Is(OrderOptions.NoShortSale) && order.Sign * ifAllFill > 0) return Rejection.SellFloorExceeded;
            if (order.Sign < 0 && ifAllFill < account.SellFloor) return Rejection.SellFloorExceeded;

            decimal risk = AtRisk(order.Account, order.Market, counted);
            if (risk > this[order.Market].Listing.RiskLimit?.ToDecimal() && risk > riskBefore) return Rejection.RiskLimitExceeded;
        }

        return overdrew || account.Cash < Needs(counted, withFees: true) ? Rejection.InsufficientBalance : Rejection.None;
    }

    private bool FillsWhole(OrderId id)
    {
        ModelOrder order = Open.Single(each => each.Id == id);
        decimal? maxCost = order.Terms.MaxCost?.ToDecimal();
        Sweep(order, ownOrdersCount: Rules.FillOrKillCountsOwnOrders && maxCost is null);
        return order.Left == 0 && !(order.Spent > maxCost);
    }

    /// <summary>Returns whether the taker's cash was ever negative.</summary>
    private bool Sweep(ModelOrder taker, bool ownOrdersCount)
    {
        bool cancelsOwn = taker.Terms.SelfTradePrevention == SelfTradePrevention.Maker;
        bool overdrew = false;
        while (taker is { IsOpen: true, Left: > 0 } && NextMaker(taker) is ModelOrder maker)
        {
            decimal count = Math.Min(taker.Left, maker.Left);
            bool isOwn = taker.Account.Member != Member.House
                && (taker.Account.Member, taker.Account.Customer) == (maker.Account.Member, maker.Account.Customer);

            if (isOwn && ownOrdersCount) (taker.Filled, maker.Status) = (taker.Filled + count, OrderStatus.Filled);
            else if (isOwn && cancelsOwn) End(maker, CancelReason.SelfTradeMaker);
            else if (isOwn) End(taker, CancelReason.SelfTradeTaker);
            else if (WouldOverdraw(maker, count)) End(maker, CancelReason.InsufficientBalance);
            else overdrew |= Trade(taker, maker, count);
        }

        return overdrew;
    }

    private ModelOrder? NextMaker(ModelOrder taker) =>
        Book(taker.Market, taker.Terms.Side.Opposite()).FirstOrDefault(maker => taker.Sign * (taker.Price - maker.Price) >= 0);

    private bool WouldOverdraw(ModelOrder maker, decimal count) =>
        Copy().Fill(maker with { }, maker.Price, count, isTaker: false) < 0;

    private bool Trade(ModelOrder taker, ModelOrder maker, decimal count)
    {
        bool overdrew = Fill(taker, maker.Price, count, isTaker: true) < 0;
        Fill(maker, maker.Price, count, isTaker: false);
        foreach (ModelOrder order in new[] { maker, taker })
        {
            if (FindGroup(order.Terms.Group, order.Account) is not ModelGroup group) continue;

            group.Fills = [.. group.Fills, (Now, count)];
            TriggerIfOverLimit(group);
        }

        return overdrew;
    }

    /// <summary>Returns the account's cash afterwards.</summary>
    private decimal Fill(ModelOrder order, decimal price, decimal count, bool isTaker)
    {
        (ModelAccount account, ModelMarket market) = (this[order.Account], this[order.Market]);
        ModelPosition position = PositionOf(order.Account, order.Market);
        decimal closed = Math.Clamp(-order.Sign * position.Net, 0, count);
        decimal returnedBefore = EarlyReturn(account, market.Listing.EventTicker);

        if (closed > 0) position.Cost -= Floor(position.Cost * closed / Math.Abs(position.Net), 0.000001m);
        position.Cost += order.Pays(price) * (count - closed);
        position.Net += order.Sign * count;

        decimal netted = EarlyReturn(account, market.Listing.EventTicker) - returnedBefore;
        decimal revenue = closed + netted - order.Pays(price) * count;
        decimal tradeFee = Ceiling(market.Fee(isTaker, price, count), Rules.TradeFeeStep.ToDecimal());
        decimal fee = revenue - Floor(revenue - tradeFee, account.Precision);
        order.UnrefundedRounding += fee - tradeFee;

        decimal rebate = Math.Max(Rules.RebateStep.ToDecimal(), account.Precision);
        while (order.UnrefundedRounding >= rebate && fee >= rebate)
        {
            (order.UnrefundedRounding, fee) = (order.UnrefundedRounding - rebate, fee - rebate);
        }

        order.Filled += count;
        order.Spent += order.Pays(price) * count + fee;
        if (order.Left == 0) order.Status = OrderStatus.Filled;
        Log.Add(new Traded(order.Id, price, count, fee, netted, revenue - fee));
        return account.Cash += revenue - fee;
    }
}
