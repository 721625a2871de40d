using Tossup.Engine;
using Tossup.Venue;

namespace Tossup.Sandbox;

/// <summary>Remembers what members' orders were before their latest changes, for as long as a read may lag.</summary>
internal sealed class RecentTrading(TradingVenue venue)
{
    private const int MaxChanges = 100_000;

    private readonly Lock _lock = new();
    private readonly Queue<Change> _changes = new();

    // An event has only its order's new state, so the old one has to be kept. Null while no read lags.
    private Dictionary<OrderId, OrderState>? _open;
    private TimeSpan _memory;

    public async Task RememberAsync(TimeSpan length) => await venue.TransactAsync(exchange =>
    {
        var open = exchange.State.Members.All.Where(member => !member.IsHouse)
            .SelectMany(member => exchange.State.Orders.OpenOrdersOf(member))
            .ToDictionary(order => order.State.Id, order => order.State);
        exchange.WhenPublished(() =>
        {
            lock (_lock) (_open, _memory) = (open, length > _memory ? length : _memory);
        });
        return true;
    });

    public void Forget()
    {
        lock (_lock)
        {
            (_open, _memory) = (null, TimeSpan.Zero);
            _changes.Clear();
        }
    }

    public void See(Event happened, MemberId member, Moment now)
    {
        lock (_lock)
        {
            if (_open is null) return;

            OrderState order = happened.Order;
            OrderState? before = _open.Remove(order.Id, out OrderState known) ? known : null;
            if (order.IsOpen) _open.Add(order.Id, order);

            while (_changes.TryPeek(out Change? oldest) && (_changes.Count == MaxChanges || now.Since(oldest.At) >= _memory))
            {
                _changes.Dequeue();
            }

            OrderFilled? fill = happened.Kind == EventKind.OrderFilled ? happened.Filled : null;
            _changes.Enqueue(new Change(now, member, order.Id, before, fill));
        }
    }

    public Arrears Of(MemberId member, TimeSpan lag)
    {
        var now = Moment.Now(venue);
        Dictionary<OrderId, OrderState?> orders = [];
        List<OrderFilled> fills = [];
        lock (_lock)
        {
            foreach (Change change in _changes.Where(change => change.Member == member && now.Since(change.At) < lag))
            {
                orders.TryAdd(change.Order, change.Before);
                if (change.Fill is OrderFilled fill) fills.Add(fill);
            }
        }

        return new Arrears(lag, orders, fills);
    }

    private sealed record Change(Moment At, MemberId Member, OrderId Order, OrderState? Before, OrderFilled? Fill);
}
