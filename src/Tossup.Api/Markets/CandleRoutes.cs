using Tossup.Engine;
using Tossup.Venue;

namespace Tossup.Api;

/// <summary>
/// Candlesticks, oldest first. A period with no trade and no new best price has none. The series in a path is not checked,
/// since clients that work against Kalshi guess it from the market's ticker, and guess wrong.
/// </summary>
internal static class CandleRoutes
{
    private const int MaxCandles = 10_000;
    private const int MaxMarkets = 100;

    private static readonly ApiError TooMany =
        ApiError.BadQuery($"The range holds over {MaxCandles} candlesticks: narrow start_ts and end_ts");

    public static ValueTask<Reply> OfMarket(Call call)
    {
        var range = CandleRange.Read(call.Query, anyInterval: false);
        CheckSpan(call, range, markets: 1, call.Dialect.MaxCandlePeriods);
        return OfOne(call, range, _ => true, CandleJson.Write);
    }

    public static ValueTask<Reply> OfArchivedMarket(Call call) =>
        OfOne(call, CandleRange.Read(call.Query, anyInterval: false), Archive.Of(call).Holds, CandleJson.WriteArchived);

    public static ValueTask<Reply> OfMarkets(Call call)
    {
        string[] tickers = call.Query.RequiredList("market_tickers", MaxMarkets);
        var range = CandleRange.Read(call.Query, anyInterval: true);
        CheckSpan(call, range, tickers.Length, call.Dialect.MaxBatchCandlePeriods);
        return ChartAsync(call, range, markets => tickers.Select(markets.Find).OfType<Market>(), charts => IsTooMany(charts)
            ? TooMany
            : Reply.Ok(json => json.Objects("markets", charts, (entry, chart) =>
            {
                entry.Text("market_ticker", chart.Ticker);
                entry.Objects("candlesticks", chart.Candles, CandleJson.Write);
            })));
    }

    public static ValueTask<Reply> OfEvent(Call call)
    {
        var range = CandleRange.Read(call.Query, anyInterval: false);
        return ChartAsync(call, range, markets => markets.FindEvent(call.PathValue("ticker"))?.Markets, charts =>
        {
            // Too long a range is cut short, and the client goes on from the adjusted end.
            Timestamp[] ends = [.. charts.SelectMany(chart => chart.Candles).Select(candle => candle.End).Order()];
            Timestamp end = ends.Length > MaxCandles ? Timestamp.Max(ends[0], ends[MaxCandles] - range.Interval) : range.End;
            return Reply.Ok(json =>
            {
                json.Texts("market_tickers", charts.Select(chart => chart.Ticker));
                json.Array("market_candlesticks", charts, (entry, chart) =>
                    entry.Objects(chart.Candles.Where(candle => candle.End <= end), CandleJson.Write));
                json.Integer("adjusted_end_ts", end.UnixSeconds);
            });
        });
    }

    private static void CheckSpan(Call call, CandleRange range, int markets, int? mostPeriods)
    {
        if (mostPeriods is int most && range.FaultOfSpan(markets, most) is string fault)
        {
            call.Refuse(ApiError.BadRequest.Because(fault));
        }
    }

    private static ValueTask<Reply> OfOne(
        Call call, CandleRange range, Func<Market, bool> isHere, Action<KalshiWriter, Candle> write) => ChartAsync(
        call,
        range,
        markets => markets.Find(call.PathValue("ticker")) is Market market && isHere(market) ? [market] : null,
        charts => IsTooMany(charts) ? TooMany : Reply.Ok(json =>
        {
            json.Text("ticker", charts[0].Ticker);
            json.Objects("candlesticks", charts[0].Candles, write);
        }));

    /// <param name="find">Gives null if what the path names does not exist.</param>
    private static ValueTask<Reply> ChartAsync(
        Call call, CandleRange range, Func<MarketRegistry, IEnumerable<Market>?> find, Func<List<Chart>, Reply> reply) =>
        call.LookThenAsync(exchange => find(exchange.State.Markets)?.Select(market => market.Id).ToArray(), async markets =>
        {
            if (markets is null) return ApiError.NotFound;
            List<Chart> charts = [];
            foreach (MarketId market in markets)
            {
                IEnumerable<Candle> candles = await range.CandlesAsync(call.Venue.History, market);
                charts.Add(new Chart(call.Directory[market].Ticker, [.. candles.Take(MaxCandles + 1)]));
            }

            return reply(charts);
        });

    private static bool IsTooMany(List<Chart> charts) => charts.Sum(chart => chart.Candles.Length) > MaxCandles;

    private sealed record Chart(string Ticker, Candle[] Candles);
}
