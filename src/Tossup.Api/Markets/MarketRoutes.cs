using Tossup.Engine;

namespace Tossup.Api;

/// <summary>Finds markets, live and archived.</summary>
internal static class MarketRoutes
{
    public static ValueTask<Reply> List(Call call)
    {
        (Paging paging, var asked) = (call.Query.Paging(zeroIsStandard: true), new MarketQuery(call.Query));
        if (asked.Clash is string clash)
        {
            call.Query.RefuseIfStrict($"filters of /markets that clash ({clash})", ApiError.BadRequest.Because(clash));
        }

        if (call.Dialect.SortsMarkets && asked.OnlyNames) paging = Paging.Everything;
        return List(call, paging, asked, Archive.LiveMarkets(call), asked.RankOf);
    }

    public static ValueTask<Reply> ListArchived(Call call)
    {
        (Paging paging, var asked) = (call.Query.Paging(zeroIsStandard: true), new MarketQuery(call.Query));
        if (asked.MixesNames)
        {
            call.Query.RefuseIfStrict(
                "more than one of tickers, event_ticker and series_ticker to /historical/markets",
                ApiError.BadRequest.Because("tickers, event_ticker and series_ticker are mutually exclusive"));
        }

        return List(call, paging, asked, Archive.Of(call).Holds, market => market.Phase.SettlesAt.UnixMicros);
    }

    public static ValueTask<Reply> Get(Call call) => Get(call, Archive.FindLive, ApiError.NotFound);

    public static ValueTask<Reply> GetArchived(Call call) => Get(call, Archive.Find, call.Dialect.NotArchived);

    private static ValueTask<Reply> List(
        Call call, Paging paging, MarketQuery asked, Func<Market, bool> isHere, Func<Market, long> rankOf)
    {
        return MarketViewer.ShowAsync(call, (markets, viewer) =>
        {
            Page<Market> page = call.Dialect.SortsMarkets
                ? paging.CutByRank(markets.All.Where(Matches), market => (rankOf(market), market.Id.Number))
                : paging.Cut(markets.All, Matches);
            return page.Copy(viewer.View).ToReply("markets", MarketView.Write);
        });

        bool Matches(Market market) => isHere(market) && asked.Matches(market);
    }

    private static ValueTask<Reply> Get(Call call, Func<Call, MarketRegistry, Market?> find, ApiError notFound) =>
        MarketViewer.ShowAsync(call, (markets, viewer) =>
        {
            if (find(call, markets) is not Market market) return notFound;
            MarketView view = viewer.View(market);
            return Reply.Ok(json => json.Object("market", view, MarketView.Write));
        });
}
