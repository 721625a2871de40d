namespace Tossup.Engine;

public sealed class OrderGroupRegistry
{
    private readonly Dictionary<Guid, OrderGroup> _byId = [];

    internal IEnumerable<OrderGroup> All => _byId.Values;

    internal OrderGroup this[Guid id] => _byId[id];

    /// <summary>A group, whoever owns it.</summary>
    public OrderGroup? Find(Guid id) => _byId.TryGetValue(id, out OrderGroup? group) ? group : null;

    /// <summary>To any other account, a group does not exist.</summary>
    internal OrderGroup? Find(Guid id, Account owner) => Find(id) is OrderGroup group && group.Account == owner ? group : null;

    internal void Add(OrderGroup group)
    {
        _byId.Add(group.Id, group);
        group.Account.Member.GroupsByNumber.Add(group.Number, group);
    }

    internal void Remove(OrderGroup group)
    {
        _byId.Remove(group.Id);
        group.Account.Member.GroupsByNumber.Remove(group.Number);
    }
}
