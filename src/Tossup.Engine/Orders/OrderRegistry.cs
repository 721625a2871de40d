namespace Tossup.Engine;

/// <summary>Open and recently finished orders. It applies order events, and keeps books, holds and lists in step.</summary>
public sealed class OrderRegistry
{
    private readonly ExchangeState _state;
    private readonly Dictionary<long, Order> _byId = [];
    private readonly ClientIdIndex _byClientId = new();
    private readonly Queue<Order> _finished = new();
    private readonly Stack<Order> _spare = new();

    internal OrderRegistry(ExchangeState state) => _state = state;

    internal int Count => _byId.Count;
    internal IEnumerable<Order> Open => _byId.Values.Where(order => order.State.IsOpen);
    internal IEnumerable<Order> RecentlyFinished => _finished;

    internal Order this[OrderId id] => _byId[id.Number];

    /// <summary>An open or recently finished order, whoever owns it.</summary>
    public Order? Find(OrderId id) => _byId.TryGetValue(id.Number, out Order? order) ? order : null;

    /// <summary>The account's open or recently finished order that has this client id.</summary>
    public Order? Find(AccountId account, in ClientOrderId id) => _byClientId.Find(account, id);

    /// <summary>A member's open orders, newest first, starting below <paramref name="before"/>.</summary>
    public IEnumerable<Order> OpenOrdersOf(Member member, OrderId? before = null)
    {
        if (before is not OrderId limit) return OrderChain<MemberLinks>.Backward(member.OpenOrders.Last);

        bool canJump = Find(limit) is { State.IsOpen: true } known && known.Account.Member == member;
        return OrderChain<MemberLinks>.Backward(canJump ? this[limit] : member.OpenOrders.Last)
            .SkipWhile(order => order.State.Id.Number >= limit.Number);
    }

    internal Order Apply(in OrderAccepted accepted)
    {
        OrderState state = accepted.Order;
        Position position = _state.Members[state.Account].PositionIn(_state.Markets[state.Market]);
        Order order = Admit(position, state);
        _state.Serials.Order = Math.Max(_state.Serials.Order, state.Id.Number);

        position.Account.Member.OpenOrders.Append(order);
        order.Group = state.Group == Guid.Empty ? null : _state.Groups[state.Group];
        order.Group?.OpenOrders.Append(order);
        if (state.Status == OrderStatus.Resting) Rest(order);
        if (state.ExpiresAt != Timestamp.Never) _state.Timers.Watch(order);
        return order;
    }

    internal void Apply(Order order, in OrderAmended amended)
    {
        bool renamed = amended.Order.ClientId != order.State.ClientId;
        bool retimed = amended.Order.ExpiresAt != order.State.ExpiresAt;
        if (renamed) _byClientId.Remove(order);
        Change(order, amended.Order, amended.KeepsQueuePlace);
        if (renamed) _byClientId.Add(order);
        if (retimed) _state.Timers.Watch(order);
    }

    internal void Apply(Order order, in OrderFilled filled) => Change(order, filled.Order, keepsPlace: !filled.Fill.IsTaker);

    internal void Apply(Order order, in OrderCanceled canceled) => Change(order, canceled.Order, keepsPlace: false);

    internal void RestoreFinished(in OrderState state)
    {
        // The position may have been settled since, and must not come back.
        var position = new Position(_state.Members[state.Account], _state.Markets[state.Market]);
        _finished.Enqueue(Admit(position, state));
    }

    private Order Admit(Position position, in OrderState state)
    {
        Order order = _spare.TryPop(out Order? spare) ? spare : new Order(position);
        order.Position = position;
        order.Become(state);
        _byId.Add(state.Id.Number, order);
        _byClientId.Add(order);
        return order;
    }

    private void Change(Order order, in OrderState next, bool keepsPlace)
    {
        if (keepsPlace && next.Status == OrderStatus.Resting)
        {
            order.Market.Book[next.Side].Resize(order, next.Unfilled);
            order.Position.RemoveResting(order.State);
            order.Become(next);
            order.Position.AddResting(next);
            return;
        }

        if (order.State.Status == OrderStatus.Resting) Lift(order);
        order.Become(next);
        if (next.Status == OrderStatus.Resting) Rest(order);
        else if (!next.IsOpen) Retire(order);
    }

    private static void Rest(Order order)
    {
        order.Market.Book[order.State.Side].Add(order);
        order.Position.AddResting(order.State);
    }

    private static void Lift(Order order)
    {
        order.Market.Book[order.State.Side].Remove(order);
        order.Position.RemoveResting(order.State);
    }

    private void Retire(Order order)
    {
        order.Account.Member.OpenOrders.Remove(order);
        order.Group?.OpenOrders.Remove(order);
        order.Group = null;

        // Nobody asks after the house's orders, and they would crowd out those of members.
        if (order.Account.Member.IsHouse) Forget(order);
        else _finished.Enqueue(order);
        if (_finished.Count > Limits.RememberedOrders) Forget(_finished.Dequeue());
    }

    private void Forget(Order order)
    {
        _byId.Remove(order.State.Id.Number);
        _byClientId.Remove(order);
        _spare.Push(order);
    }
}
