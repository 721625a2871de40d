namespace Tossup.Engine;

/// <summary>Series, events and markets, each in order of listing. Nothing is ever delisted.</summary>
public sealed class MarketRegistry
{
    private readonly OrderedDictionary<string, SeriesListing> _series = [];
    private readonly OrderedDictionary<string, ListedEvent> _events = [];
    private readonly Dictionary<string, Market> _byTicker = [];
    private readonly List<Market> _markets = [];
    private readonly SortedSet<int> _shards = [0];

    public IReadOnlyList<SeriesListing> Series => _series.Values;
    public IReadOnlyList<ListedEvent> Events => _events.Values;
    public IReadOnlyList<Market> All => _markets;

    /// <summary>Shard 0 and those that have a market, lowest first.</summary>
    public IReadOnlyCollection<int> Shards => _shards;

    public Market this[MarketId id] => _markets[id.Number - 1];

    public Market? Find(MarketId id) => id.Number > 0 && id.Number <= _markets.Count ? this[id] : null;
    public Market? Find(string ticker) => _byTicker.GetValueOrDefault(ticker);
    public ListedEvent? FindEvent(string ticker) => _events.GetValueOrDefault(ticker);
    public SeriesListing? FindSeries(string ticker) => _series.GetValueOrDefault(ticker);

    internal void Add(SeriesListing series) => _series.Add(series.Ticker, series);

    internal void Add(EventListing listing) =>
        _events.Add(listing.Ticker, new ListedEvent(listing, _series[listing.SeriesTicker]));

    internal Market Add(MarketId id, MarketListing listing, MarketPhase phase)
    {
        var market = new Market(id, listing, _events[listing.EventTicker], phase);
        _markets.Add(market);
        _shards.Add(listing.Shard);
        _byTicker.Add(listing.Ticker, market);
        market.Event.Add(market);
        return market;
    }
}
