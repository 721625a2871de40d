namespace Tossup.Engine;

/// <summary>Contracts that joined or, if negative, left one level of a book.</summary>
/// <param name="Price">The YES price, on both sides.</param>
public readonly record struct BookChange(MarketId Market, Side Side, Price Price, Quantity Change)
{
    /// <summary>The most levels that one event can change.</summary>
    public const int MaxPerEvent = 2;

    /// <summary>Works out from an event alone what it did to the book, and returns how many changes it wrote.</summary>
    public static int Of(Event happened, Span<BookChange> changes)
    {
        if (!happened.ChangesOrder) return 0;

        ref readonly OrderState order = ref happened.Order;
        (Price leftAt, Quantity left) = happened.Kind switch
        {
            EventKind.OrderAmended => (happened.Amended.PreviousPrice, happened.Amended.PreviousQuantity - order.Filled),
            EventKind.OrderFilled when happened.Filled.Fill is { IsTaker: false } fill =>
                (order.Price, order.Unfilled + fill.Quantity),
            EventKind.OrderCanceled when happened.Canceled.WasResting => (order.Price, order.Unfilled),
            _ => (order.Price, Quantity.Zero),
        };
        Quantity joined = order.Status == OrderStatus.Resting ? order.Unfilled : Quantity.Zero;
        if (leftAt == order.Price) (left, joined) = (Quantity.Zero, joined - left);

        int count = 0;
        if (!left.IsZero) changes[count++] = new BookChange(order.Market, order.Side, leftAt, -left);
        if (!joined.IsZero) changes[count++] = new BookChange(order.Market, order.Side, order.Price, joined);
        return count;
    }
}
