namespace Tossup.Engine;

internal enum TimerKind : byte
{
    OrderExpiry,
    MarketPhase,
    Rfq,
}

/// <summary>Timers are totally ordered, so that those due together fire in the same order after a restart.</summary>
internal readonly record struct Timer(Timestamp Due, TimerKind Kind, long Subject) : IComparable<Timer>
{
    public int CompareTo(Timer other) => (Due, (byte)Kind, Subject).CompareTo((other.Due, (byte)other.Kind, other.Subject));
}

/// <summary>What falls due next. Entries are checked when they surface, not removed, which keeps a cancel O(1).</summary>
internal sealed class TimerSchedule(OrderRegistry orders, MarketRegistry markets, RfqRegistry rfqs)
{
    private const int Slack = 1024;
    private readonly PriorityQueue<Timer, Timer> _timers = new();

    // Kept between sweeps, so that trading Day orders allocates nothing.
    private readonly HashSet<Timer> _live = [];

    /// <summary>No timer is due before this. Cheap, but it may belong to a timer that no longer applies.</summary>
    public Timestamp Earliest => _timers.TryPeek(out Timer timer, out _) ? timer.Due : Timestamp.Never;

    public void Watch(Order order) => Add(new Timer(order.State.ExpiresAt, TimerKind.OrderExpiry, order.State.Id.Number));

    public void Watch(Market market) => Add(new Timer(market.NextChangeAt, TimerKind.MarketPhase, market.Id.Number));

    public void Watch(Rfq rfq) => Add(new Timer(rfq.DueAt, TimerKind.Rfq, rfq.Terms.Number));

    public bool TryTakeDue(Timestamp now, out Timer timer)
    {
        while (Earliest <= now)
        {
            timer = _timers.Dequeue();
            if (StillApplies(timer)) return true;
        }

        timer = default;
        return false;
    }

    private void Add(Timer timer)
    {
        if (timer.Due == Timestamp.Never) return;
        _timers.Enqueue(timer, timer);
        if (_timers.Count > 2 * (orders.Count + markets.All.Count + rfqs.OpenCount) + Slack) DropStale();
    }

    private void DropStale()
    {
        foreach ((Timer timer, _) in _timers.UnorderedItems)
        {
            if (StillApplies(timer)) _live.Add(timer);
        }

        _timers.Clear();
        foreach (Timer timer in _live) _timers.Enqueue(timer, timer);
        _live.Clear();
    }

    private bool StillApplies(Timer timer) => timer.Kind switch
    {
        TimerKind.MarketPhase => markets[new MarketId((int)timer.Subject)].NextChangeAt == timer.Due,
        TimerKind.Rfq => rfqs.Find(timer.Subject)?.DueAt == timer.Due,
        _ => orders.Find(new OrderId(timer.Subject)) is { State.IsOpen: true } order && order.State.ExpiresAt == timer.Due,
    };
}
