namespace Tossup.Engine;

/// <summary>Finds an order by account and client id. It stores the orders, not copies of their 64-byte ids.</summary>
internal sealed class ClientIdIndex
{
    private readonly HashSet<Order> _orders = new(new ByName());
    private readonly HashSet<Order>.AlternateLookup<Name> _byName;

    public ClientIdIndex() => _byName = _orders.GetAlternateLookup<Name>();

    public Order? Find(AccountId account, in ClientOrderId id) =>
        !id.IsEmpty && _byName.TryGetValue(new Name(account, id), out Order? order) ? order : null;

    /// <summary>Adds an order under its current name. A finished order that had the name loses it.</summary>
    public void Add(Order order)
    {
        if (order.State.ClientId.IsEmpty || _orders.Add(order)) return;

        _orders.TryGetValue(order, out Order? finished);
        _orders.Remove(finished!);
        finished!.Become(finished.State with { ClientId = default });
        _orders.Add(order);
    }

    public void Remove(Order order)
    {
        if (!order.State.ClientId.IsEmpty) _orders.Remove(order);
    }

    private readonly record struct Name(AccountId Account, ClientOrderId Id);

    private sealed class ByName : IEqualityComparer<Order>, IAlternateEqualityComparer<Name, Order>
    {
        public bool Equals(Order? left, Order? right) => left == right || Equals(NameOf(left!), right!);
        public bool Equals(Name name, Order order) => name.Account == order.State.Account && name.Id == order.State.ClientId;
        public int GetHashCode(Order order) => NameOf(order).GetHashCode();
        public int GetHashCode(Name name) => name.GetHashCode();
        public Order Create(Name name) => throw new NotSupportedException("Orders are never added by name alone.");

        private static Name NameOf(Order order) => new(order.State.Account, order.State.ClientId);
    }
}
