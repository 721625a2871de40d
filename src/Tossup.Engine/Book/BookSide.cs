using System.Numerics;

namespace Tossup.Engine;

/// <summary>
/// One side of a book, indexed by rank: the number of ticks in what that side pays, so the best level has the highest
/// rank on both sides. Levels sit in pages of 64 with a bit each, made on first use, so a quiet market stays small.
/// </summary>
public sealed class BookSide
{
    private const int PageBits = 6;
    private const int PageSize = 1 << PageBits;

    private readonly Side _side;
    private readonly int _tick;
    private readonly Page[] _pages;

    internal BookSide(Side side, PriceGrid grid)
    {
        (_side, _tick) = (side, grid.CommonTick);
        _pages = new Page[(Price.CenticentsPerDollar / _tick >> PageBits) + 1];
    }

    public PriceLevel? Best { get; private set; }

    /// <summary>The levels that have orders, best first.</summary>
    public IEnumerable<PriceLevel> Levels
    {
        get
        {
            for (PriceLevel? level = Best; level is not null; level = Behind(level)) yield return level;
        }
    }

    /// <summary>Null unless orders rest at this price.</summary>
    public PriceLevel? At(Price price)
    {
        int rank = RankOf(price);
        Page page = _pages[rank >> PageBits];
        PriceLevel? level = (page.Occupied & BitOf(rank)) == 0 ? null : page.Levels![rank % PageSize];
        return level?.Price == price ? level : null;
    }

    /// <summary>How many contracts trade before a resting order does, at its price and at better ones.</summary>
    public Quantity QuantityAhead(Order order)
    {
        PriceLevel own = LevelOf(order);
        Quantity ahead = Quantity.Zero;
        for (PriceLevel level = Best!; level != own; level = Behind(level)!) ahead += level.Quantity;
        foreach (Order earlier in own.Orders.TakeWhile(other => other != order)) ahead += earlier.State.Unfilled;
        return ahead;
    }

    /// <summary>The next worse level that has orders.</summary>
    internal PriceLevel? Behind(PriceLevel level)
    {
        int page = level.Rank >> PageBits;
        ulong occupied = _pages[page].Occupied & (BitOf(level.Rank) - 1);
        while (occupied == 0)
        {
            if (--page < 0) return null;
            occupied = _pages[page].Occupied;
        }

        return _pages[page].Levels![BitOperations.Log2(occupied)];
    }

    internal void Add(Order order, OrderSlots slots, Stack<PriceLevel> spareLevels)
    {
        int rank = RankOf(order.State.Price);
        ref Page page = ref _pages[rank >> PageBits];
        if ((page.Occupied & BitOf(rank)) == 0)
        {
            PriceLevel opened = spareLevels.TryPop(out PriceLevel? spare) ? spare : new PriceLevel();
            (opened.Price, opened.Rank) = (order.State.Price, rank);
            (page.Levels ??= new PriceLevel?[PageSize])[rank % PageSize] = opened;
            page.Occupied |= BitOf(rank);
            if (Best is null || rank > Best.Rank) Best = opened;
        }

        PriceLevel level = page.Levels![rank % PageSize]!;
        level.Queue.Append(order, slots);
        level.Quantity += order.State.Unfilled;
    }

    internal void Remove(Order order, Stack<PriceLevel> spareLevels)
    {
        PriceLevel level = LevelOf(order);
        level.Queue.Remove(order);
        level.Quantity -= order.State.Unfilled;
        if (level.Queue.Count > 0) return;

        _pages[level.Rank >> PageBits].Occupied &= ~BitOf(level.Rank);
        if (level == Best) Best = Behind(level);
        spareLevels.Push(level);
    }

    /// <summary>Call before the order's own state changes.</summary>
    internal void Resize(Order order, Quantity unfilled) => LevelOf(order).Quantity += unfilled - order.State.Unfilled;

    private PriceLevel LevelOf(Order order)
    {
        int rank = RankOf(order.State.Price);
        return _pages[rank >> PageBits].Levels![rank % PageSize]!;
    }

    private int RankOf(Price price) => _side.Pays(price).Centicents / _tick;

    private static ulong BitOf(int rank) => 1UL << (rank % PageSize);

    private struct Page
    {
        public ulong Occupied;

        /// <summary>Only those whose bit is set belong here.</summary>
        public PriceLevel?[]? Levels;
    }
}
