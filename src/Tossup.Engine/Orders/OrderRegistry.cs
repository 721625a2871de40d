namespace Tossup.Engine;

/// <summary>Open and recently finished orders. It applies order events, and keeps books, holds and lists in step.</summary>
public sealed class OrderRegistry
{
    private readonly ExchangeState _state;
    private readonly OrderSlots _slots = new();
    private readonly OrderIndex<IdKey> _byId;
    private readonly OrderIndex<ClientIdKey> _byClientId;

    // Only the open orders of subaccounts and customers, so that a member with one account pays nothing for it.
    private readonly OrderIndex<MemberClientIdKey> _byMemberClientId;
    private readonly Queue<(int Slot, int ClientIdHash)> _finished = new();
    private readonly Stack<PriceLevel> _spareLevels = new();
    private readonly Dictionary<int, OperatorId> _operatorsBySlot = [];

    internal OrderRegistry(ExchangeState state) =>
        (_state, _byId, _byClientId, _byMemberClientId) = (state, new(_slots), new(_slots), new(_slots));

    internal int Count => _slots.InUse;
    internal IEnumerable<Order> Open => _slots.Orders.Where(order => order.State.IsOpen);
    internal IEnumerable<Order> RecentlyFinished => _finished.Select(finished => _slots[finished.Slot].Order!);

    internal Order this[OrderId id] => Find(id) ?? throw new KeyNotFoundException($"There is no order {id.Number}.");

    /// <summary>An open or recently finished order, whoever owns it.</summary>
    public Order? Find(OrderId id) => _byId.Find(new IdKey(id));

    /// <summary>The account's open or recently finished order that has this client id.</summary>
    public Order? Find(AccountId account, in ClientOrderId id) => id.IsEmpty ? null : _byClientId.Find(new(account, in id));

    /// <summary>A member's open orders, newest first, starting below <paramref name="before"/>.</summary>
    public IEnumerable<Order> OpenOrdersOf(Member member, OrderId? before = null)
    {
        if (before is not OrderId limit) return member.OpenOrders.BackFrom(member.OpenOrders.Last);

        bool canJump = Find(limit) is { State.IsOpen: true } known && known.Account.Member == member;
        return member.OpenOrders.BackFrom(canJump ? this[limit] : member.OpenOrders.Last)
            .SkipWhile(order => order.State.Id.Number >= limit.Number);
    }

    /// <summary>An open order that has this client id, in any account that the member has on this account's shard.</summary>
    internal Order? FindOpenOfMember(Account account, in ClientOrderId id)
    {
        Account? primary = account.Name.IsPrimary
            ? account
            : account.Member.FindAccount(new AccountName(account.Member.Id, Shard: account.Name.Shard));
        return primary is not null && Find(primary.Id, id) is { State.IsOpen: true } order
            ? order
            : FindOpenOutsidePrimary(account, id);
    }

    internal Order? FindOpenOutsidePrimary(Account account, in ClientOrderId id) => _byMemberClientId.Find(new(account, in id));

    /// <summary>It is forgotten when the order ends.</summary>
    internal OperatorId OperatorOf(Order order) =>
        _operatorsBySlot.Count > 0 && _operatorsBySlot.TryGetValue(order.Slot, out OperatorId placedBy) ? placedBy : default;

    internal Order Accept(in OrderState state, OperatorId placedBy)
    {
        Position position = _state.Members[state.Account].PositionIn(_state.Markets[state.Market]);
        Order order = Admit(position, state);
        _state.Serials.Order = Math.Max(_state.Serials.Order, state.Id.Number);
        if (!placedBy.IsEmpty) _operatorsBySlot[order.Slot] = placedBy;

        position.Account.Member.OpenOrders.Append(order, _slots);
        order.Group = state.Group == Guid.Empty ? null : _state.Groups[state.Group];
        order.Group?.OpenOrders.Append(order, _slots);
        if (state.Status == OrderStatus.Resting) Rest(order);
        if (state.ExpiresAt != Timestamp.Never) _state.Timers.Watch(order);
        return order;
    }

    internal void Apply(Order order, in OrderAmended amended)
    {
        bool renamed = amended.Order.ClientId != order.State.ClientId;
        bool retimed = amended.Order.ExpiresAt != order.State.ExpiresAt;
        if (renamed) _byClientId.Remove(order.Slot);
        if (renamed) _byMemberClientId.Remove(order.Slot);
        Change(order, amended.Order, amended.KeepsQueuePlace);
        if (renamed) Name(order);
        if (retimed) _state.Timers.Watch(order);
    }

    internal void Apply(Order order, in OrderFilled filled) => Change(order, filled.Order, keepsPlace: !filled.Fill.IsTaker);

    internal void Apply(Order order, in OrderCanceled canceled) => Change(order, canceled.Order, keepsPlace: false);

    internal void RestoreFinished(in OrderState state)
    {
        // The position may have been settled since, and must not come back.
        var position = new Position(_state.Members[state.Account], _state.Markets[state.Market]);
        Remember(Admit(position, state).Slot);
    }

    internal void SendToBack(Order order)
    {
        Lift(order);
        Rest(order);
    }

    private Order Admit(Position position, in OrderState state)
    {
        Order order = _slots.Take(position);
        order.Become(state);
        if (_byId.Put(new IdKey(state.Id), order.Slot) is not null) throw new InvalidOperationException("The id is taken.");

        Name(order);
        return order;
    }

    /// <summary>Indexes an order by its client id. A finished order that had the id loses it.</summary>
    private void Name(Order order)
    {
        ClientOrderId id = order.State.ClientId;
        if (id.IsEmpty) return;

        Order? finished = _byClientId.Put(new ClientIdKey(order.State.Account, in id), order.Slot);
        finished?.Become(finished.State with { ClientId = default });
        if (order.State.IsOpen && !order.Account.Name.IsPrimary) _byMemberClientId.Add(new(order.Account, in id), order.Slot);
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

    private void Rest(Order order)
    {
        order.Market.Book[order.State.Side].Add(order, _slots, _spareLevels);
        order.Position.AddResting(order.State);
    }

    private void Lift(Order order)
    {
        order.Market.Book[order.State.Side].Remove(order, _spareLevels);
        order.Position.RemoveResting(order.State);
    }

    private void Retire(Order order)
    {
        order.Account.Member.OpenOrders.Remove(order);
        order.Group?.OpenOrders.Remove(order);
        order.Group = null;
        _byMemberClientId.Remove(order.Slot);
        if (_operatorsBySlot.Count > 0) _operatorsBySlot.Remove(order.Slot);

        // Nobody asks after the house's orders, and they would crowd out those of members.
        if (order.Account.Member.IsHouse) Forget(order.Slot);
        else Remember(order.Slot);
        if (_finished.Count <= Limits.RememberedOrders) return;

        // The oldest finished orders have long left the cache. One is about to be reused, and the next to be forgotten.
        int oldest = _finished.Dequeue().Slot;
        (int next, int nextHash) = _finished.Peek();
        CacheHint.Prefetch(_slots[oldest].Order);
        CacheHint.Prefetch(in _slots[next]);
        _byClientId.Expect(nextHash);
        Forget(oldest);
    }

    private void Remember(int slot) => _finished.Enqueue((slot, _slots[slot].ByClientId.Hash));

    private void Forget(int slot)
    {
        _byId.Remove(slot);
        _byClientId.Remove(slot);
        _slots.Release(slot);
    }
}
