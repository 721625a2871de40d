using Tossup.Engine;
using Tossup.Venue;

namespace Tossup.Api;

/// <summary>Copies the markets that a reply shows, and adds their quotes of a day ago once the lock is released.</summary>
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
        if (_views.Count == 0) return;

        MarketId[] markets = [.. _views.Select(view => view.Id)];
        IReadOnlyList<Candle?> candles = await history.LatestCandlesAsync(markets, _now - TimeSpan.FromDays(1));
        foreach ((MarketView view, Candle? candle) in _views.Zip(candles)) view.DayAgo = candle;
    }
}
