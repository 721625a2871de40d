namespace Tossup.Engine;

internal struct OrderLinks
{
    public Order? Previous;
    public Order? Next;
}

/// <summary>Picks which of an order's links a chain runs through.</summary>
internal interface IOrderLinks
{
    static abstract ref OrderLinks Of(Order order);
}

internal struct LevelLinks : IOrderLinks
{
    public static ref OrderLinks Of(Order order) => ref order.InLevel;
}

internal struct GroupLinks : IOrderLinks
{
    public static ref OrderLinks Of(Order order) => ref order.InGroup;
}

internal struct MemberLinks : IOrderLinks
{
    public static ref OrderLinks Of(Order order) => ref order.InMember;
}

/// <summary>A list linked through the orders themselves, so that joining and leaving are O(1) and allocate nothing.</summary>
internal struct OrderChain<TLinks>
    where TLinks : struct, IOrderLinks
{
    public Order? First { get; private set; }
    public Order? Last { get; private set; }
    public int Count { get; private set; }

    public static IEnumerable<Order> Forward(Order? from)
    {
        for (Order? order = from; order is not null; order = TLinks.Of(order).Next) yield return order;
    }

    public static IEnumerable<Order> Backward(Order? from)
    {
        for (Order? order = from; order is not null; order = TLinks.Of(order).Previous) yield return order;
    }

    public readonly IEnumerable<Order> Orders => Forward(First);

    public void Append(Order order)
    {
        TLinks.Of(order).Previous = Last;
        if (Last is null) First = order;
        else TLinks.Of(Last).Next = order;
        Last = order;
        Count++;
    }

    public void Remove(Order order)
    {
        ref OrderLinks links = ref TLinks.Of(order);
        if (links.Previous is null) First = links.Next;
        else TLinks.Of(links.Previous).Next = links.Next;
        if (links.Next is null) Last = links.Previous;
        else TLinks.Of(links.Next).Previous = links.Previous;
        links = default;
        Count--;
    }
}
