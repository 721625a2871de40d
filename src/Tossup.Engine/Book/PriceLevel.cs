namespace Tossup.Engine;

/// <summary>The orders on one side at one price, oldest first. Once empty, it is reused for another price or market.</summary>
public sealed class PriceLevel
{
    internal OrderChain<LevelLinks> Queue;

    internal PriceLevel()
    {
    }

    /// <summary>The YES price.</summary>
    public Price Price { get; internal set; }
    public Quantity Quantity { get; internal set; }
    public IEnumerable<Order> Orders => Queue.Orders;

    internal int Rank { get; set; }

    /// <summary>Whether an incoming order with this side and limit would trade here.</summary>
    internal bool IsWithin(Side incoming, Price limit) => incoming.Pays(Price) <= incoming.Pays(limit);
}
