using System.Runtime.InteropServices;

namespace Tossup.Engine;

/// <summary>A reusable, ordered list of events. Order events are structs kept by kind, so trading allocates nothing.</summary>
public sealed class EventBuffer
{
    private readonly List<(EventKind Kind, int Slot)> _order = [];
    private readonly List<OrderAccepted> _accepted = [];
    private readonly List<OrderAmended> _amended = [];
    private readonly List<OrderFilled> _filled = [];
    private readonly List<OrderCanceled> _canceled = [];
    private readonly List<CommandRefused> _refused = [];
    private readonly List<Notice> _notices = [];
    private readonly Dictionary<(EventKind Kind, int Slot), OperatorId> _operators = [];

    public int Count => _order.Count;
    public EventSpan All => From(0);

    public EventSpan From(int start) => new(this, start, Count - start);

    public void Add(in OrderAccepted accepted) => Add(EventKind.OrderAccepted, _accepted, accepted);
    public void Add(in OrderAmended amended) => Add(EventKind.OrderAmended, _amended, amended);
    public void Add(in OrderFilled filled) => Add(EventKind.OrderFilled, _filled, filled);
    public void Add(in OrderCanceled canceled) => Add(EventKind.OrderCanceled, _canceled, canceled);
    public void Add(in CommandRefused refused) => Add(EventKind.CommandRefused, _refused, refused);
    public void Add(Notice notice) => Add(EventKind.Notice, _notices, notice);

    public void Add(EventSpan events)
    {
        foreach (Event source in events)
        {
            switch (source.Kind)
            {
                case EventKind.OrderAccepted: Add(source.Accepted); break;
                case EventKind.OrderAmended: Add(source.Amended); break;
                case EventKind.OrderFilled: Add(source.Filled); break;
                case EventKind.OrderCanceled: Add(source.Canceled); break;
                case EventKind.CommandRefused: Add(source.Refused); break;
                default: Add(source.Notice!); break;
            }

            AttributeLastTo(source.Operator);
        }
    }

    /// <summary>Says who placed the order of the event that was just added, if anybody is named.</summary>
    public void AttributeLastTo(OperatorId placedBy)
    {
        if (!placedBy.IsEmpty) _operators[_order[^1]] = placedBy;
    }

    public void Clear()
    {
        _order.Clear();
        _accepted.Clear();
        _amended.Clear();
        _filled.Clear();
        _canceled.Clear();
        _refused.Clear();
        _notices.Clear();
        _operators.Clear();
    }

    /// <summary>Order events are large, so growing step by step to hold very many would copy a great deal.</summary>
    internal void ExpectOrders(int count) => _accepted.EnsureCapacity(_accepted.Count + count);

    internal Event At(int index) => new(this, _order[index].Kind, _order[index].Slot);

    internal ref readonly OrderAccepted Accepted(int slot) => ref CollectionsMarshal.AsSpan(_accepted)[slot];
    internal ref readonly OrderAmended Amended(int slot) => ref CollectionsMarshal.AsSpan(_amended)[slot];
    internal ref readonly OrderFilled Filled(int slot) => ref CollectionsMarshal.AsSpan(_filled)[slot];
    internal ref readonly OrderCanceled Canceled(int slot) => ref CollectionsMarshal.AsSpan(_canceled)[slot];
    internal ref readonly CommandRefused Refused(int slot) => ref CollectionsMarshal.AsSpan(_refused)[slot];
    internal Notice Notice(int slot) => _notices[slot];

    internal OperatorId OperatorOf(EventKind kind, int slot) =>
        _operators.Count > 0 && _operators.TryGetValue((kind, slot), out OperatorId placedBy) ? placedBy : default;

    private void Add<T>(EventKind kind, List<T> column, in T item)
    {
        _order.Add((kind, column.Count));
        column.Add(item);
    }
}
