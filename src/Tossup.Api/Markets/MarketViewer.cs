using Tossup.Engine;
using Tossup.Venue;

namespace Tossup.Api;

/// <summary>Copies the markets that a reply shows, and adds what only the history knows once the lock is released.</summary>
internal sealed class MarketViewer
{
    private readonly List<MarketView> _views = [];
    private readonly Timestamp _now;

    private MarketViewer(Timestamp now) => _now = now;

    public static ValueTask<Reply> ShowAsync(Call call, Func<MarketRegistry, MarketViewer, Reply> show) => call.LookThenAsync(
        exchange =>
        {
            var viewer = new MarketViewer(exchange.Now);
            return (Viewer: viewer, Reply: show(exchange.State.Markets, viewer));
        },
        async seen =>
        {
            await seen.Viewer.RecallAsync(call.Venue.History);
            return seen.Reply;
        });

    public MarketView View(Market market)
    {
        var view = new MarketView(market, _now);
        _views.Add(view);
        return view;
    }

    private async Task RecallAsync(History history)
    {
        foreach ((MarketView view, Candle? candle) in await CandlesAsync(history, _views, _now - TimeSpan.FromDays(1)))
        {
            view.DayAgo = candle;
        }

        // Settling empties every position, but Kalshi goes on showing the open interest that the market ended with.
        List<MarketView> settled = _views.FindAll(view => view.IsSettled);
        foreach ((MarketView view, Candle? last) in await CandlesAsync(history, settled, Timestamp.EndOfTime))
        {
            view.OpenInterest = last?.OpenInterest ?? Quantity.Zero;
        }
    }

    private static async Task<IEnumerable<(MarketView, Candle?)>> CandlesAsync(
        History history, List<MarketView> views, Timestamp latest) =>
        views is [] ? [] : views.Zip(await history.LatestCandlesAsync([.. views.Select(view => view.Id)], latest));
}
