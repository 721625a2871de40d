namespace Tossup.Engine;

/// <summary>Contracts that a group's orders traded at one time.</summary>
public readonly record struct GroupFill(Timestamp At, Quantity Quantity);

/// <summary>A set of orders that are all canceled when they trade too much within <see cref="Window"/>.</summary>
public sealed class OrderGroup
{
    internal OrderChain<GroupLinks> OpenOrders;
    private readonly Queue<GroupFill> _fills = new();
    private Quantity _volume;

    internal OrderGroup(Guid id, long number, Account account, Quantity limit) =>
        (Id, Number, Account, Limit) = (id, number, account, limit);

    public static TimeSpan Window { get; } = TimeSpan.FromSeconds(15);

    public Guid Id { get; }

    /// <summary>Rises in order of creation.</summary>
    public long Number { get; }
    public Account Account { get; }
    public Quantity Limit { get; internal set; }
    public bool IsTriggered { get; internal set; }
    public IEnumerable<Order> Orders => OpenOrders.Orders;

    internal IEnumerable<GroupFill> Fills => _fills;

    /// <summary>The contracts filled less than <see cref="Window"/> ago.</summary>
    public Quantity VolumeAt(Timestamp now)
    {
        Quantity volume = _volume;
        foreach (GroupFill fill in _fills)
        {
            if (Counts(fill, now)) break;
            volume -= fill.Quantity;
        }

        return volume;
    }

    internal void Count(GroupFill fill)
    {
        while (_fills.TryPeek(out GroupFill oldest) && !Counts(oldest, fill.At)) _volume -= _fills.Dequeue().Quantity;
        _fills.Enqueue(fill);
        _volume += fill.Quantity;
    }

    internal void Reset()
    {
        _fills.Clear();
        (_volume, IsTriggered) = (Quantity.Zero, false);
    }

    private static bool Counts(GroupFill fill, Timestamp now) => fill.At + Window > now;
}
