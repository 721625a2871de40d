using Tossup.Engine;

namespace Tossup.Api;

/// <summary>Finds markets, in order of listing.</summary>
internal static class MarketRoutes
{
    private static readonly Vocabulary<bool> ComboFilters = new(("only", true), ("exclude", false));

    public static ValueTask<Reply> List(Call call) => List(call, _ => true);

    public static ValueTask<Reply> Get(Call call) => Get(call, _ => true);

    public static ValueTask<Reply> ListArchived(Call call) => List(call, Archive.Of(call).Holds);

    public static ValueTask<Reply> GetArchived(Call call) => Get(call, Archive.Of(call).Holds);

    private static ValueTask<Reply> List(Call call, Func<Market, bool> isHere)
    {
        Query query = call.Query;
        Paging paging = query.Paging(zeroIsStandard: true);
        var named = new MarketFilter(query.List("tickers"), query.List("event_ticker"));
        string? series = query.Text("series_ticker");
        Stage? stage = query.Choice("status", MarketWords.Stages);
        bool? combos = query.Choice("mve_filter", ComboFilters);
        Period created = query.Period("min_created_ts", "max_created_ts");
        Period closes = query.Period("min_close_ts", "max_close_ts");
        Period settled = query.Period("min_settled_ts", "max_settled_ts");
        var updated = new Period(query.Time("min_updated_ts"), null);

        return MarketViewer.ShowAsync(call, (markets, viewer) =>
            paging.Cut(markets.All, Matches, viewer.View).ToReply("markets", MarketView.Write));

        bool Matches(Market market) =>
            isHere(market)
            && named.Matches(market.Listing)
            && (series is null || series == market.Event.Series.Ticker)
            && (stage is null || stage == MarketWords.StageOf(market))
            && (combos is null || combos == (MarketView.CollectionOf(market) is not null))
            && created.Contains(market.Listing.CreatedAt)
            && closes.Contains(market.Phase.ClosesAt)
            && updated.Contains(market.Phase.UpdatedAt)
            && (settled == default || (MarketWords.StageOf(market) == Stage.Settled
                && settled.Contains(market.Phase.SettlesAt)));
    }

    private static ValueTask<Reply> Get(Call call, Func<Market, bool> isHere) => MarketViewer.ShowAsync(call, (markets, viewer) =>
    {
        if (markets.Find(call.PathValue("ticker")) is not Market market || !isHere(market)) return ApiError.NotFound;
        MarketView view = viewer.View(market);
        return Reply.Ok(json => json.Object("market", view, MarketView.Write));
    });
}
