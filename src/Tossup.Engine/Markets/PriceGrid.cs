using System.Numerics;

namespace Tossup.Engine;

/// <summary>The prices from <paramref name="Start"/> to <paramref name="End"/>, both included, a step apart.</summary>
public readonly record struct PriceRange(Price Start, Price End, Price Step)
{
    internal bool Contains(Price price) =>
        price >= Start && price <= End && (price.Centicents - Start.Centicents) % Step.Centicents == 0;
}

/// <summary>The YES prices at which a market trades. $0 and $1 never do.</summary>
public sealed class PriceGrid
{
    private readonly PriceRange[] _ranges;

    private PriceGrid(PriceRange[] ranges)
    {
        _ranges = ranges;
        CommonTick = (int)ranges.SelectMany(range => new BigInteger[] { range.Start.Centicents, range.Step.Centicents })
            .Append(Price.CenticentsPerDollar)
            .Aggregate(BigInteger.GreatestCommonDivisor);
    }

    public static PriceGrid WholeCents { get; } =
        new([new PriceRange(Price.Zero, Price.OneDollar, Price.FromCenticents(Price.CenticentsPerCent))]);

    public IReadOnlyList<PriceRange> Ranges => _ranges;

    /// <summary>The largest number of centicents that divides every price on the grid, and its complement.</summary>
    internal int CommonTick { get; }

    /// <summary>Null unless the ranges rise without overlap, each has a step, and some price can trade.</summary>
    public static PriceGrid? From(IReadOnlyList<PriceRange> ranges)
    {
        if (ranges.SequenceEqual(WholeCents._ranges)) return WholeCents;

        bool ordered = ranges.All(range => range.Start < range.End && range.Step > Price.Zero)
            && ranges.Zip(ranges.Skip(1)).All(pair => pair.First.End <= pair.Second.Start);
        PriceGrid? grid = ordered ? new PriceGrid([.. ranges]) : null;
        return grid?.WorstFor(Side.Buy) > Price.Zero ? grid : null;
    }

    public bool Contains(Price price)
    {
        if (price == Price.Zero || price == Price.OneDollar) return false;
        foreach (PriceRange range in _ranges)
        {
            if (range.Contains(price)) return true;
        }

        return false;
    }

    /// <summary>The price at which this side pays the most.</summary>
    internal Price WorstFor(Side side) => Behind(side, side.Pays(Price.OneDollar)) ?? Price.Zero;

    /// <summary>The nearest price at which this side pays less than at the one given, which need not be on the grid.</summary>
    public Price? Behind(Side side, Price price)
    {
        for (int pays = (side.Pays(price).Centicents - 1) / CommonTick * CommonTick; pays > 0; pays -= CommonTick)
        {
            Price next = side.Pays(Price.FromCenticents(pays));
            if (Contains(next)) return next;
        }

        return null;
    }
}
