using Tossup.Engine;

namespace Tossup.Api;

/// <summary>What a ticker frame says. A best level is in its own side's prices, and all zeros on an empty side.</summary>
internal readonly record struct TickerValues(
    BookLevel Yes, BookLevel No, Price LastPrice, Quantity LastSize, Quantity Volume, Quantity OpenInterest);

/// <summary>A market as of the latest published record. The engine's own may be ahead of what is durable.</summary>
internal sealed class WatchedMarket
{
    private readonly SortedList<Price, Quantity> _yes;
    private readonly SortedList<Price, Quantity> _no;
    private TickerValues _trading;

    public WatchedMarket(MarketCopy market, Quantity lastSize)
    {
        (_yes, _no) = (Levels(market.Book.Yes), Levels(market.Book.No));
        _trading = new TickerValues(default, default, market.LastPrice, lastSize, market.Volume, market.OpenInterest);

        static SortedList<Price, Quantity> Levels(BookLevel[] side)
        {
            var levels = new SortedList<Price, Quantity>(side.Length);
            foreach (BookLevel level in side) levels.Add(level.Price, level.Quantity);
            return levels;
        }
    }

    public TickerValues Values => _trading with { Yes = Best(_yes), No = Best(_no) };

    /// <summary>The number and time of the record that last changed <see cref="Values"/>, or of the copy.</summary>
    public (long Clock, Timestamp At) AsOf { get; set; }

    public void Apply(Event happened)
    {
        Span<BookChange> changes = stackalloc BookChange[BookChange.MaxPerEvent];
        foreach (BookChange change in changes[..BookChange.Of(happened, changes)])
        {
            SortedList<Price, Quantity> levels = change.Side == Side.Buy ? _yes : _no;
            Price price = change.Side.Pays(change.Price);
            Quantity left = levels.GetValueOrDefault(price) + change.Change;
            if (left.IsZero) levels.Remove(price);
            else levels[price] = left;
        }

        if (happened.Notice is PositionSettled settled) Move(settled.Position.Net, Quantity.Zero);
        if (happened.Kind != EventKind.OrderFilled) return;

        Fill fill = happened.Filled.Fill;
        Move(fill.Position - happened.Filled.Order.Side.PositionChange(fill.Quantity), fill.Position);
        if (!fill.IsTaker) return;

        _trading = _trading with { LastPrice = fill.Price, LastSize = fill.Quantity, Volume = _trading.Volume + fill.Quantity };
    }

    private static BookLevel Best(SortedList<Price, Quantity> levels) =>
        levels.Count - 1 is >= 0 and int top ? new BookLevel(levels.GetKeyAtIndex(top), levels.GetValueAtIndex(top)) : default;

    /// <summary>Open interest is the YES contracts held, and this is one position's part in it.</summary>
    private void Move(Quantity before, Quantity after) =>
        _trading = _trading with { OpenInterest = _trading.OpenInterest + Side.Sell.Closes(after) - Side.Sell.Closes(before) };
}
