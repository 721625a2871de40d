using Tossup.Engine;
using Tossup.Operations;

namespace Tossup.Sandbox;

/// <summary>A market's book as the recording has it, untouched by members' orders.</summary>
internal sealed class RecordedDepth
{
    private readonly Dictionary<(Side Side, Price Price), Quantity> _levels = [];

    /// <summary>No bid is above the first and no ask below the second, so most deltas need no search for a cross.</summary>
    private readonly Price[] _mostPaid = new Price[2];

    public bool IsEmpty => _levels.Count == 0;

    /// <summary>Best first on each side, so that the same book is always entered in the same order.</summary>
    public IEnumerable<HouseQuote> Levels => _levels
        .Select(level => new HouseQuote(level.Key.Side, level.Key.Price, level.Value))
        .OrderBy(level => level.Side)
        .ThenByDescending(level => level.Side.Pays(level.Price));

    public Quantity At(Side side, Price price) => _levels.GetValueOrDefault((side, price));

    /// <summary>False if the frame does not fit the book, as happens after a gap. The frame is then believed.</summary>
    public bool Apply(RecordedFrame frame)
    {
        if (frame is RecordedDelta delta) return Add(delta.Change);
        if (frame is not RecordedBook book) return true;

        _levels.Clear();
        bool fits = true;
        foreach (HouseQuote level in book.Levels) fits &= Add(level);
        return fits;
    }

    private bool Add(HouseQuote change)
    {
        (Side side, Price price, Quantity quantity) = change;
        Quantity total = At(side, price) + quantity;
        if (total <= Quantity.Zero || !QuoteReader.IsQuote(change))
        {
            _levels.Remove((side, price));
            return total.IsZero;
        }

        _levels[(side, price)] = total;
        if (side.Pays(price) > _mostPaid[(int)side]) _mostPaid[(int)side] = side.Pays(price);
        return _mostPaid[(int)side.Opposite()] < side.Opposite().Pays(price) || !RemoveCrossed(side.Opposite(), price);
    }

    private bool RemoveCrossed(Side side, Price price)
    {
        Price[] prices = [.. _levels.Keys.Where(level => level.Side == side).Select(level => level.Price)];
        Price[] crossed = [.. prices.Where(other => side.Pays(other) >= side.Pays(price))];
        foreach (Price stale in crossed) _levels.Remove((side, stale));
        _mostPaid[(int)side] = prices.Except(crossed).Select(other => side.Pays(other)).DefaultIfEmpty().Max();
        return crossed.Length > 0;
    }
}
