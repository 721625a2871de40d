namespace Tossup.Engine;

/// <summary>The one way a desk changes anything: each event is appended to the output and applied to the state.</summary>
internal sealed class Recorder(ExchangeState state)
{
    private EventBuffer _events = new();

    /// <summary>The order that the running command is about, once found. A refusal reports it.</summary>
    public Order? Subject { get; set; }

    /// <summary>Set by the check that refuses the running command, if it worked anything out.</summary>
    public Reckoning Reckoning { get; set; }

    public void Begin(Timestamp now, EventBuffer events)
    {
        state.AdvanceTo(now);
        _events = events;
        (Subject, Reckoning) = (null, default);
    }

    public void ExpectOrders(int count) => _events.ExpectOrders(count);

    public void Refuse(Rejection reason) => _events.Add(new CommandRefused(reason, Subject?.State ?? default));

    public Order Record(in OrderAccepted accepted, OperatorId placedBy = default)
    {
        _events.Add(accepted);
        _events.AttributeLastTo(placedBy);
        return state.Orders.Accept(accepted.Order, placedBy);
    }

    public void Record(Order order, in OrderAmended amended)
    {
        _events.Add(amended);
        _events.AttributeLastTo(state.Orders.OperatorOf(order));
        state.Orders.Apply(order, amended);
    }

    public void Record(Order order, in OrderFilled filled)
    {
        _events.Add(filled);
        _events.AttributeLastTo(state.Orders.OperatorOf(order));
        state.Apply(order, filled);
    }

    public void Record(Notice notice)
    {
        _events.Add(notice);
        notice.ApplyTo(state);
    }

    public void Cancel(Order order, CancelReason reason, in ClientOrderId requestId = default)
    {
        OrderState ended = order.State with { Status = OrderStatus.Canceled, Hold = Money.Zero, UpdatedAt = state.Now };
        var canceled = new OrderCanceled(ended, reason, order.State.Status == OrderStatus.Resting, requestId);
        _events.Add(canceled);
        _events.AttributeLastTo(state.Orders.OperatorOf(order));
        state.Orders.Apply(order, canceled);
    }

    /// <summary>Cancels from a copy, since each cancel changes the list that the orders came from.</summary>
    public void CancelAll(IEnumerable<Order> orders, CancelReason reason)
    {
        foreach (Order order in orders.ToArray()) Cancel(order, reason);
    }
}
