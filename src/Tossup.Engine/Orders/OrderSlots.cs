namespace Tossup.Engine;

/// <summary>An order's neighbours in one list, as slot numbers. Zero is none.</summary>
internal struct OrderLinks
{
    public int Previous;
    public int Next;
}

/// <summary>An order's place in one hash index. A hash of zero means that it is not there.</summary>
internal struct IndexEntry
{
    public int Hash;
    public int Next;
}

/// <summary>All that ties one order to the others.</summary>
internal struct OrderSlot
{
    public Order? Order;
    public OrderLinks InLevel;
    public OrderLinks InGroup;
    public OrderLinks InMember;
    public IndexEntry ById;
    public IndexEntry ByClientId;
    public IndexEntry ByMemberClientId;
}

/// <summary>
/// Gives each order in memory a number, and keeps its links apart from it. Joining or leaving a list then touches a few
/// small, dense slots and no other order, and costs the collector nothing. Orders are reused, and never given back.
/// </summary>
internal sealed class OrderSlots
{
    private const int PageBits = 10;
    private const int PageSize = 1 << PageBits;

    private readonly Stack<int> _spare = new();
    private OrderSlot[][] _pages = [new OrderSlot[PageSize]];
    private int _last;

    public int InUse => _last - _spare.Count;

    /// <summary>Every order that was ever made, in use or not.</summary>
    public IEnumerable<Order> Orders => Enumerable.Range(1, _last).Select(number => this[number].Order!);

    /// <summary>Slot 0 has no order.</summary>
    public ref OrderSlot this[int number] => ref _pages[number >> PageBits][number & (PageSize - 1)];

    /// <summary>A slot's order. In a large book it is out of the cache, so this starts fetching what a cancel touches.</summary>
    public Order Expect(int number)
    {
        ref OrderSlot slot = ref this[number];
        CacheHint.Prefetch(slot.Order);
        CacheHint.Prefetch(in this[slot.InLevel.Previous].InLevel);
        CacheHint.Prefetch(in this[slot.InLevel.Next].InLevel);
        CacheHint.Prefetch(in this[slot.InMember.Previous].InMember);
        CacheHint.Prefetch(in this[slot.InMember.Next].InMember);
        return slot.Order!;
    }

    public Order Take(Position position)
    {
        if (!_spare.TryPop(out int number)) return Make(position);

        Order order = this[number].Order!;
        order.Position = position;
        return order;
    }

    public void Release(int number) => _spare.Push(number);

    private Order Make(Position position)
    {
        int page = ++_last >> PageBits;
        if (page == _pages.Length) Array.Resize(ref _pages, 2 * page);
        _pages[page] ??= new OrderSlot[PageSize];
        return this[_last].Order = new Order(_last, position);
    }
}
