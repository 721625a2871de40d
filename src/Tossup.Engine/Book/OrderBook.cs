namespace Tossup.Engine;

/// <summary>A market's resting orders, in YES prices.</summary>
public sealed class OrderBook
{
    private readonly BookSide _bids;
    private readonly BookSide _asks;

    internal OrderBook(PriceGrid grid) => (_bids, _asks) = (new BookSide(Side.Buy, grid), new BookSide(Side.Sell, grid));

    public BookSide this[Side side] => side == Side.Buy ? _bids : _asks;

    /// <summary>Bids, then asks, each in the order that they would trade.</summary>
    internal IEnumerable<Order> Orders => _bids.Levels.Concat(_asks.Levels).SelectMany(level => level.Orders);

    internal bool Crosses(Side side, Price limit) => this[side.Opposite()].Best is PriceLevel best && best.IsWithin(side, limit);
}
