namespace Tossup.Engine;

/// <summary>Whether an account can bear an order. It reads running totals only, so it costs the same for any account.</summary>
internal static class RiskCheck
{
    /// <summary>
    /// Takes the planned fills exactly and the rest at the limit price, even where the rest would be canceled:
    /// an order that only a thin book made affordable is refused too.
    /// </summary>
    /// <param name="order">The order as it would rest with no fill.</param>
    /// <param name="replaces">The resting order that it amends.</param>
    public static Rejection Of(
        in OrderState order, Order? replaces, Account account, Market market, MatchPlan plan, Recorder recorder)
    {
        Position? position = account.FindPosition(market);
        Exposure before = position?.Exposure ?? default;
        Quantity contracts = account.Contracts + (position?.Volume ?? Quantity.Zero) + order.Unfilled;
        if (contracts > Limits.MaxContracts) return Rejection.AmountTooLarge;

        Exposure after = before;
        if (replaces is not null) after.RemoveResting(replaces.State);
        (after.Net, after.Cost) = (plan.Taker.Net, plan.Taker.Cost);
        if (plan.Filled.IsZero) after.AddResting(order);
        else after.AddResting(market.Rested(order with { Filled = order.Filled + plan.Filled }));

        if (!account.Member.IsHouse)
        {
            // The position if every order on this side were to fill.
            Quantity extreme = after.Net + order.Side.PositionChange(after.RestingOn(order.Side));
            if (BreaksFloor(order, account, extreme))
            {
                recorder.Reckoning = new Reckoning(account, Money.Zero, extreme);
                return Rejection.SellFloorExceeded;
            }

            // Above its limit an account may still trade its way down.
            if (after.AtRisk > market.Listing.RiskLimit && after.AtRisk > before.AtRisk)
            {
                recorder.Reckoning = new Reckoning(account, after.AtRisk);
                return Rejection.RiskLimitExceeded;
            }
        }

        Money heldAfter = account.Held - before.Held + after.Held;
        if (!plan.Overdraws && plan.Taker.Cash >= heldAfter) return Rejection.None;

        Money missing = Money.Max(heldAfter - plan.Taker.Cash, -plan.LowestCash);
        recorder.Reckoning = new Reckoning(account, account.Cash - account.Held + missing);
        return Rejection.InsufficientBalance;
    }

    private static bool BreaksFloor(in OrderState order, Account account, Quantity extreme) =>
        (order.Has(OrderOptions.NoShortSale) && order.Side.PositionChange(extreme) > Quantity.Zero)
        || (order.Side == Side.Sell && extreme < account.Member.Profile.SellPositionFloor);
}
