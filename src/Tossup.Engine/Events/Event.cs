namespace Tossup.Engine;

public enum EventKind : byte
{
    OrderAccepted,
    OrderAmended,
    OrderFilled,
    OrderCanceled,
    CommandRefused,
    Notice,
}

/// <summary>One event in a buffer. Switch on <see cref="Kind"/>, then read the property of that name.</summary>
public readonly struct Event
{
    private readonly EventBuffer _buffer;
    private readonly int _slot;

    internal Event(EventBuffer buffer, EventKind kind, int slot) => (_buffer, Kind, _slot) = (buffer, kind, slot);

    public EventKind Kind { get; }

    public ref readonly OrderAccepted Accepted => ref _buffer.Accepted(SlotAs(EventKind.OrderAccepted));
    public ref readonly OrderAmended Amended => ref _buffer.Amended(SlotAs(EventKind.OrderAmended));
    public ref readonly OrderFilled Filled => ref _buffer.Filled(SlotAs(EventKind.OrderFilled));
    public ref readonly OrderCanceled Canceled => ref _buffer.Canceled(SlotAs(EventKind.OrderCanceled));
    public ref readonly CommandRefused Refused => ref _buffer.Refused(SlotAs(EventKind.CommandRefused));

    /// <summary>Null unless <see cref="Kind"/> is <see cref="EventKind.Notice"/>.</summary>
    public Notice? Notice => Kind == EventKind.Notice ? _buffer.Notice(_slot) : null;

    /// <summary>Whether an order was accepted, amended, filled or canceled.</summary>
    public bool ChangesOrder => Kind <= EventKind.OrderCanceled;

    /// <summary>The order just after an event that <see cref="ChangesOrder"/>.</summary>
    public ref readonly OrderState Order =>
        ref Kind == EventKind.OrderAccepted ? ref Accepted.Order
        : ref Kind == EventKind.OrderAmended ? ref Amended.Order
        : ref Kind == EventKind.OrderFilled ? ref Filled.Order
        : ref Canceled.Order;

    /// <summary>Who placed the order of an event that <see cref="ChangesOrder"/>.</summary>
    public OperatorId Operator => _buffer.OperatorOf(Kind, _slot);

    private int SlotAs(EventKind kind) =>
        Kind == kind ? _slot : throw new InvalidOperationException($"This event is {Kind}, not {kind}.");
}

/// <summary>An event that is not about one order. These are rare enough to be objects, and each applies itself.</summary>
public abstract record Notice
{
    internal abstract void ApplyTo(ExchangeState state);
}
