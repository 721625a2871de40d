using Tossup.Engine;

namespace Tossup.Api;

/// <summary>Finds markets, live and archived.</summary>
internal static class MarketRoutes
{
    public static ValueTask<Reply> List(Call call)
    {
        call.Query.ExpectOneEvent();
        return List(call, _ => true, isLive: true);
    }

    public static ValueTask<Reply> Get(Call call) => Get(call, _ => true);

    public static ValueTask<Reply> ListArchived(Call call) => List(call, Archive.Of(call).Holds, isLive: false);

    public static ValueTask<Reply> GetArchived(Call call) => Get(call, Archive.Of(call).Holds);

    private static ValueTask<Reply> List(Call call, Func<Market, bool> isHere, bool isLive)
    {
        (Paging paging, var asked) = (call.Query.Paging(zeroIsStandard: true), new MarketQuery(call.Query));
        if (isLive && call.Dialect.RefusesClashingMarketFilters && asked.Clash is string clash)
        {
            call.Refuse(ApiError.BadRequest.Because(clash));
        }

        bool isSorted = isLive && call.Dialect.SortsMarkets;
        if (isSorted && asked.OnlyNames) paging = Paging.Everything;
        return MarketViewer.ShowAsync(call, (markets, viewer) =>
        {
            Page<Market> page = isSorted
                ? paging.CutByRank(markets.All.Where(Matches), market => (asked.RankOf(market), market.Id.Number))
                : paging.Cut(markets.All, Matches);
            return page.Copy(viewer.View).ToReply("markets", MarketView.Write);
        });

        bool Matches(Market market) => isHere(market) && asked.Matches(market);
    }

    private static ValueTask<Reply> Get(Call call, Func<Market, bool> isHere) => MarketViewer.ShowAsync(call, (markets, viewer) =>
    {
        if (markets.Find(call.PathValue("ticker")) is not Market market || !isHere(market)) return ApiError.NotFound;
        MarketView view = viewer.View(market);
        return Reply.Ok(json => json.Object("market", view, MarketView.Write));
    });
}
