namespace Tossup.Engine;

/// <summary>The orders on one side at one price, oldest first.</summary>
public sealed class PriceLevel
{
    internal OrderChain<LevelLinks> Queue;

    internal PriceLevel(Price price, int rank) => (Price, Rank) = (price, rank);

    /// <summary>The YES price.</summary>
    public Price Price { get; }
    public Quantity Quantity { get; internal set; }
    public IEnumerable<Order> Orders => Queue.Orders;

    internal int Rank { get; }

    /// <summary>Whether an incoming order with this side and limit would trade here.</summary>
    internal bool IsWithin(Side incoming, Price limit) => incoming.Pays(Price) <= incoming.Pays(limit);
}
