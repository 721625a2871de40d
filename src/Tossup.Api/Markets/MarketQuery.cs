using Tossup.Engine;

namespace Tossup.Api;

/// <summary>What a request for a list of markets asks for, and the order that Kalshi gives such a list.</summary>
internal sealed class MarketQuery(Query query)
{
    private static readonly Vocabulary<bool> ComboFilters = new(("only", true), ("exclude", false));
    private static readonly string[] NamingFilters = ["tickers", "event_ticker", "series_ticker"];

    private readonly MarketFilter _named = new(query.List("tickers"), ReadEvents(query));
    private readonly string? _series = query.Text("series_ticker");
    private readonly Stage? _stage = MarketWords.ReadStage(query, explains: true);
    private readonly bool? _combos = query.Choice("mve_filter", ComboFilters);
    private readonly Period _created = query.Period("min_created_ts", "max_created_ts");
    private readonly Period _closes = query.Period("min_close_ts", "max_close_ts");
    private readonly Period _settled = query.Period("min_settled_ts", "max_settled_ts");
    private readonly Period _updated = query.Period("min_updated_ts", "max_updated_ts");

    /// <summary>Whether it names markets or events and asks nothing else. Kalshi answers that in one page.</summary>
    public bool OnlyNames => !_named.PicksAll
        && (_series, _stage, _combos, query.Text("cursor")) is (null, null, null, null)
        && (_created, _closes, _settled, _updated) == default;

    /// <summary>
    /// Null if its filters go together. Kalshi's page also forbids most statuses beside a close time, but those are served:
    /// bots ask for the open markets that close soon.
    /// </summary>
    public string? Clash => _stage switch
    {
        _ when new[] { _created, _closes, _settled, _updated }.Count(period => period != default) > 1 =>
            "filter by only one kind of time: created, close, settled or updated",
        not (null or Stage.Unopened or Stage.Open) when _created != default =>
            "with min_created_ts or max_created_ts, status can only be unopened or open",
        not (null or Stage.Settled) when _settled != default =>
            "with min_settled_ts or max_settled_ts, status can only be settled",
        _ when _updated != default && !SuitsUpdateTimes =>
            "min_updated_ts and max_updated_ts go only with mve_filter=exclude, or with that and series_ticker",
        _ => null,
    };

    /// <summary>Whether it picks by more than one of tickers, event and series, as the archive forbids.</summary>
    public bool MixesNames => NamingFilters.Count(query.Has) > 1;

    private bool SuitsUpdateTimes => _stage is null && _named.PicksAll && (_combos, _series) is (false, _) or (null, null);

    public bool Matches(Market market) =>
        _named.Matches(market.Listing)
        && (_series is null || _series == market.Event.Series.Ticker)
        && (_stage is null || _stage == MarketWords.StageOf(market))
        && (_combos is null || _combos == (MarketView.CollectionOf(market) is not null))
        && _created.Contains(market.Listing.CreatedAt)
        && _closes.Contains(market.Phase.ClosesAt)
        && _updated.Contains(market.Phase.UpdatedAt)
        && (_settled == default || (MarketWords.StageOf(market) == Stage.Settled && _settled.Contains(market.Phase.SettlesAt)));

    /// <summary>The highest comes first.</summary>
    public long RankOf(Market market) =>
        _updated != default ? -market.Phase.UpdatedAt.UnixMicros
        : _named.PicksAll && (_stage == Stage.Closed || _closes != default) ? market.Phase.ClosesAt.UnixMicros
        : _named.PicksAll && _settled != default ? market.Phase.SettlesAt.UnixMicros
        : market.Listing.CreatedAt.UnixMicros;

    private static string[]? ReadEvents(Query query)
    {
        query.ExpectOnce("event_ticker");
        return query.Unsplit("event_ticker", answer: "an empty list: ask for one event at a time");
    }
}
