using Tossup.Engine;

namespace Tossup.Api;

/// <summary>Picks markets by their own tickers and by those of their events. A null list picks all.</summary>
internal sealed class MarketFilter(string[]? tickers, string[]? eventTickers)
{
    private const int MaxTickers = 100;

    private readonly HashSet<string>? _tickers = tickers?.ToHashSet();

    public bool PicksAll => _tickers is null && eventTickers is null;

    /// <summary>Reads "ticker" and "event_ticker".</summary>
    public static MarketFilter Read(Query query) => new(query.List("ticker", MaxTickers), query.List("event_ticker", MaxTickers));

    public bool Matches(MarketListing market) =>
        _tickers?.Contains(market.Ticker) != false && eventTickers?.Contains(market.EventTicker) != false;

    /// <summary>The markets that match, or null if all do.</summary>
    public MarketId[]? IdsIn(MarketRegistry markets)
    {
        IEnumerable<Market>? candidates = _tickers?.Select(markets.Find).OfType<Market>()
            ?? eventTickers?.SelectMany(ticker => markets.FindEvent(ticker)?.Markets ?? []);
        return candidates?.Where(market => Matches(market.Listing)).Select(market => market.Id).ToArray();
    }
}
