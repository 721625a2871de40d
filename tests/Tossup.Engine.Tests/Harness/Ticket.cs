namespace Tossup.Engine.Tests;

/// <summary>An order as its owner knows it: from the events alone.</summary>
public sealed class Ticket(Scenario exchange, PlaceOrder request, Outcome placed) : Outcome(placed.Rejection, placed.Events)
{
    public OrderId Id => Events[0].Accepted.Order.Id;
    public OrderState State => History.Last().Order;
    public OrderRef Ref => new() { Account = request.Account, Id = Id, Market = request.Market };
    public IReadOnlyList<Fill> Fills => [.. History.Where(IsFill).Select(happened => happened.Filled.Fill)];

    public decimal ContractsAhead =>
        exchange.State.Markets[request.Market].Book[request.Side].QuantityAhead(exchange.State.Orders.Find(Id)!).ToDecimal();

    private IEnumerable<Event> History
    {
        get
        {
            ShouldSucceed();
            return exchange.Events.Where(happened => happened.ChangesOrder && happened.Order.Id == Id);
        }
    }

    public Outcome Amend(decimal? count = null, decimal? at = null) => exchange.Run(new AmendOrder
    {
        Order = Ref,
        Quantity = count is null ? null : Contracts(count.Value),
        Price = at is null ? null : PriceOf(at.Value),
    });

    public Outcome Decrease(DecreaseMode mode, decimal count) => exchange.Run(new DecreaseOrder(Ref, mode, Contracts(count)));

    public Outcome Cancel() => exchange.Run(new CancelOrder(Ref));

    public void ShouldBeResting(decimal? left = null)
    {
        Assert.Equal(OrderStatus.Resting, State.Status);
        Assert.Equal(left ?? request.Quantity.ToDecimal(), State.Remaining.ToDecimal());
    }

    public void ShouldBeFilled() => Assert.Equal(OrderStatus.Filled, State.Status);

    public void ShouldBeCanceled(CancelReason reason, decimal filled = 0)
    {
        Assert.Equal(OrderStatus.Canceled, State.Status);
        Assert.Equal((reason, filled), (History.Last().Canceled.Reason, State.Filled.ToDecimal()));
    }

    public void ShouldHaveTraded(params (decimal Count, decimal At)[] trades) =>
        Assert.Equal(trades, Fills.Select(fill => (fill.Quantity.ToDecimal(), fill.Price.ToDecimal())));

    private static bool IsFill(Event happened) => happened.Kind == EventKind.OrderFilled;
}
