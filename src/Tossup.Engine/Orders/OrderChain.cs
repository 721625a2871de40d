namespace Tossup.Engine;

/// <summary>Picks the part of a slot that a list or an index runs through.</summary>
internal interface ISlotPart<TPart>
{
    static abstract ref TPart Of(ref OrderSlot slot);
}

internal struct LevelLinks : ISlotPart<OrderLinks>
{
    public static ref OrderLinks Of(ref OrderSlot slot) => ref slot.InLevel;
}

internal struct GroupLinks : ISlotPart<OrderLinks>
{
    public static ref OrderLinks Of(ref OrderSlot slot) => ref slot.InGroup;
}

internal struct MemberLinks : ISlotPart<OrderLinks>
{
    public static ref OrderLinks Of(ref OrderSlot slot) => ref slot.InMember;
}

/// <summary>A list linked through the orders' slots, so that joining and leaving are O(1) and allocate nothing.</summary>
internal struct OrderChain<TLinks>
    where TLinks : struct, ISlotPart<OrderLinks>
{
    // Known from the first order on.
    private OrderSlots? _slots;
    private int _first;
    private int _last;

    public int Count { get; private set; }
    public readonly Order? First => _slots?[_first].Order;
    public readonly Order? Last => _slots?[_last].Order;

    public readonly IEnumerable<Order> Orders
    {
        get
        {
            for (int slot = _first; slot != 0; slot = LinksOf(slot).Next) yield return _slots!.Expect(slot);
        }
    }

    public readonly IEnumerable<Order> BackFrom(Order? newest)
    {
        for (Order? order = newest; order is not null; order = _slots![LinksOf(order.Slot).Previous].Order) yield return order;
    }

    public readonly Order? After(Order order) => _slots![LinksOf(order.Slot).Next].Order;

    public void Append(Order order, OrderSlots slots)
    {
        _slots ??= slots;
        LinksOf(order.Slot) = new OrderLinks { Previous = _last };
        (_last == 0 ? ref _first : ref LinksOf(_last).Next) = order.Slot;
        _last = order.Slot;
        Count++;
    }

    public void Remove(Order order)
    {
        OrderLinks links = LinksOf(order.Slot);
        (links.Previous == 0 ? ref _first : ref LinksOf(links.Previous).Next) = links.Next;
        (links.Next == 0 ? ref _last : ref LinksOf(links.Next).Previous) = links.Previous;
        Count--;
    }

    private readonly ref OrderLinks LinksOf(int slot) => ref TLinks.Of(ref _slots![slot]);
}
