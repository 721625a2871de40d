using Tossup.Engine;

namespace Tossup.Sandbox;

/// <summary>Turns one recorded frame into orders of the house. The depth already has the frame.</summary>
internal sealed class Reenactment(HouseBook book, RecordedDepth depth)
{
    /// <summary>Whether the market refused an order, as it does a price off its grid.</summary>
    public bool WasRefused { get; private set; }

    /// <summary>Changes only what differs from the recording, so that queues keep their order.</summary>
    public void MatchRecording()
    {
        foreach (Side side in Enum.GetValues<Side>())
        {
            foreach (Price price in book.Orders(side).Select(order => order.Price).Distinct()) TrimToRecording(side, price);
        }

        foreach (HouseQuote level in depth.Levels) Rest(level with { Quantity = level.Quantity - Resting(level) });
    }

    /// <param name="recorded">What the level held before the delta.</param>
    public void Play(RecordedDelta delta, Quantity recorded)
    {
        HouseQuote change = delta.Change;
        Rest(change);
        bool clearedWay = false;
        foreach (Quantity traded in delta.Trades)
        {
            clearedWay |= Print(change with { Quantity = traded }, unrecorded: traded - Quantity.Min(traded, recorded));
            recorded -= Quantity.Min(traded, recorded);
        }

        if (clearedWay) MatchRecording();
        else TrimToRecording(change.Side, change.Price);
    }

    /// <summary>With no delta to say that the book changed, the house brings both sides, and leaves the book as it was.</summary>
    public void Play(RecordedTrade trade)
    {
        HouseQuote maker = trade.Maker with { Quantity = trade.Unpaired };
        if (maker.Quantity.IsZero) return;

        if (Print(maker, unrecorded: maker.Quantity)) MatchRecording();
        else TrimToRecording(maker.Side, maker.Price);
    }

    /// <summary>Sends the taker, which fills whoever is first. True if other levels of the house had to make way.</summary>
    private bool Print(HouseQuote maker, Quantity unrecorded)
    {
        (Side side, Price price, _) = maker;
        bool clearedWay = CancelWhile(side, best => side.Pays(best) > side.Pays(price))
            | CancelWhile(side.Opposite(), best => side.Pays(best) <= side.Pays(price));
        Rest(maker with { Quantity = unrecorded });
        Note(book.Take(maker with { Side = side.Opposite() }));
        return clearedWay;
    }

    private bool CancelWhile(Side side, Func<Price, bool> isInTheWay)
    {
        if (book.Best(side) is not Price best || !isInTheWay(best)) return false;

        foreach (OrderState order in book.Orders(side).Where(order => isInTheWay(order.Price))) book.Cancel(order);
        return true;
    }

    /// <summary>
    /// A recording does not say whose contracts left. An order of just that size is likeliest; failing that the newest go,
    /// which never moves a member up the queue by guesswork.
    /// </summary>
    private void TrimToRecording(Side side, Price price)
    {
        OrderState[] orders = book.Orders(side, price);
        Quantity excess = HouseBook.Total(orders) - depth.At(side, price);
        int exact = Array.FindLastIndex(orders, order => order.Unfilled == excess);
        int last = exact >= 0 ? exact : orders.Length - 1;
        for (int index = last; excess > Quantity.Zero; excess -= orders[index--].Unfilled) book.Decrease(orders[index], excess);
    }

    private Quantity Resting(HouseQuote level) => HouseBook.Total(book.Orders(level.Side, level.Price));

    private void Rest(HouseQuote quote)
    {
        if (quote.Quantity > Quantity.Zero) Note(book.Rest(quote));
    }

    private void Note(Rejection rejection) => WasRefused |= rejection != Rejection.None;
}
