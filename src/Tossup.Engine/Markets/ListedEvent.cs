namespace Tossup.Engine;

/// <summary>A real-world event, and the markets on it.</summary>
public sealed class ListedEvent
{
    private readonly List<Market> _markets = [];
    private Market[]? _byStrike;

    internal ListedEvent(EventListing listing, SeriesListing series)
    {
        (Listing, Series) = (listing, series);
        Fees = new FeeSchedule(
            listing.FeeTypeOverride ?? series.Fees.Type,
            listing.FeeMultiplierOverride ?? series.Fees.Multiplier);
    }

    public EventListing Listing { get; }
    public SeriesListing Series { get; }

    /// <summary>The series' fees, with this event's overrides.</summary>
    public FeeSchedule Fees { get; }

    /// <summary>In order of listing.</summary>
    public IReadOnlyList<Market> Markets => _markets;

    internal Market[] ByStrike => _byStrike ??= [.. _markets.OrderBy(market => market.Listing.Strike)];

    internal void Add(Market market)
    {
        _markets.Add(market);
        _byStrike = null;
    }
}
