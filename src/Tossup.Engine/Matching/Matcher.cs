using System.Runtime.InteropServices;

namespace Tossup.Engine;

/// <summary>Plans an incoming order's trades, and turns a plan that passed its checks into events.</summary>
internal sealed class Matcher(ExchangeState state, Recorder recorder, Rulebook rules, OrderGroupDesk groups)
{
    private readonly Sweep _sweep = new(state, rules);

    /// <summary>The plan is valid until the next one is made or the state changes.</summary>
    public MatchPlan Plan(in OrderState order, Account account, Market market, OrderGroup? group) =>
        _sweep.Plan(order, account, market, group, ownOrdersCount: false);

    public bool CanFillWhole(in OrderState order, Account account, Market market, OrderGroup? group, Money? maxCost)
    {
        MatchPlan plan = _sweep.Plan(order, account, market, group, rules.FillOrKillCountsOwnOrders && maxCost is null);
        return plan.Filled == order.Unfilled && (maxCost is null || plan.Spent <= maxCost);
    }

    public void Carry(MatchPlan plan, Order taker)
    {
        Quantity toFill = plan.Filled;
        foreach (ref readonly MatchStep step in CollectionsMarshal.AsSpan(plan.Steps))
        {
            if (step.MakerCanceledFor is CancelReason reason)
            {
                recorder.Cancel(step.Maker, reason);
                continue;
            }

            toFill -= step.TakerFill.Fill.Quantity;
            Fill(taker, step.TakerFill, mayRest: toFill.IsZero && plan.RemainderCanceledFor is null);
            Fill(step.Maker, step.MakerFill, mayRest: true);
            if (step.TrippedMakerGroup is not null) groups.Trip(step.TrippedMakerGroup);
            if (step.TrippedTakerGroup is { IsTriggered: false }) groups.Trip(step.TrippedTakerGroup);
        }

        if (taker.State.IsOpen && plan.RemainderCanceledFor is CancelReason left) recorder.Cancel(taker, left);
    }

    private void Fill(Order order, in PricedFill priced, bool mayRest)
    {
        ref readonly OrderState before = ref order.State;
        Fill fill = priced.Fill;
        OrderState after = before with
        {
            Status = fill.Quantity == before.Unfilled ? OrderStatus.Filled : OrderStatus.Matching,
            Filled = before.Filled + fill.Quantity,
            TakerCost = before.TakerCost + (fill.IsTaker ? fill.Cost : Money.Zero),
            MakerCost = before.MakerCost + (fill.IsTaker ? Money.Zero : fill.Cost),
            TakerFees = before.TakerFees + (fill.IsTaker ? fill.Fee : Money.Zero),
            MakerFees = before.MakerFees + (fill.IsTaker ? Money.Zero : fill.Fee),
            RoundingCarry = priced.RoundingCarry,
            Hold = Money.Zero,
            UpdatedAt = state.Now,
        };
        recorder.Record(order, new OrderFilled(after.IsOpen && mayRest ? order.Market.Rested(after) : after, fill));
    }
}
