using System.Globalization;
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
    private const int MaxPeriodsOfMarket = 5_000;
    private const int MaxMarkets = 100;

    private static readonly ApiError TooMany =
        ApiError.BadQuery($"The range holds over {MaxCandles} candlesticks: narrow start_ts and end_ts");

    public static ValueTask<Reply> OfMarket(Call call) => OfOne(call, Archive.FindLive, ApiError.NotFound, CandleJson.Write);

    public static ValueTask<Reply> OfArchivedMarket(Call call) =>
        OfOne(call, Archive.Find, call.Dialect.NotArchived, CandleJson.WriteArchived);

    public static ValueTask<Reply> OfMarkets(Call call)
    {
        string[] tickers = call.Query.RequiredList("market_tickers", MaxMarkets);
        var range = CandleRange.Read(call.Query, anyInterval: true);
        decimal periods = decimal.Floor(range.Periods) * tickers.Length;
        CheckSpan(call, range, periods, MaxCandles, $"requested candlesticks across all markets: {periods:F0}");
        return ChartAsync(call, range, Find, ApiError.NotFound, charts => IsTooMany(charts)
            ? TooMany
            : Reply.Ok(json => json.Objects("markets", charts, (entry, chart) =>
            {
                entry.Text("market_ticker", chart.Ticker);
                entry.Objects("candlesticks", chart.Candles, CandleJson.Write);
            })));

        IEnumerable<Market> Find(MarketRegistry markets) =>
            tickers.Select(markets.Find).OfType<Market>().Where(Archive.LiveMarkets(call));
    }

    public static ValueTask<Reply> OfEvent(Call call)
    {
        var range = CandleRange.Read(call.Query, anyInterval: false);
        return ChartAsync(call, range, Find, ApiError.NotFound, charts =>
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

        IEnumerable<Market>? Find(MarketRegistry markets) =>
            markets.FindEvent(call.PathValue("ticker"))?.Markets.Where(Archive.LiveMarkets(call));
    }

    /// <param name="asked">How Kalshi's refusal starts. Bots read the figures in it to size their next request.</param>
    private static void CheckSpan(Call call, CandleRange range, decimal periods, int most, FormattableString asked)
    {
        // Taken for seconds, any recent time in milliseconds is past the end of time.
        if (range.End == Timestamp.EndOfTime)
        {
            call.Query.RefuseIfStrict(
                "the times of candlesticks in milliseconds",
                ApiError.BadRequest.Because("timestamps must be in seconds, not milliseconds"));
        }
        else if (periods > most)
        {
            call.Query.RefuseIfStrict(
                $"a request for over {most} periods of candlesticks",
                ApiError.BadRequest.Because($"{asked.ToString(CultureInfo.InvariantCulture)}, max candlesticks: {most}"));
        }
    }

    private static ValueTask<Reply> OfOne(
        Call call, Func<Call, MarketRegistry, Market?> find, ApiError notFound, Action<KalshiWriter, Candle> write)
    {
        var range = CandleRange.Read(call.Query, anyInterval: false);
        CheckSpan(call, range, range.Periods, MaxPeriodsOfMarket, $"requested time range with candlesticks: {range.Periods:F6}");
        return ChartAsync(call, range, markets => find(call, markets) is Market market ? [market] : null, notFound, charts =>
            IsTooMany(charts) ? TooMany : Reply.Ok(json =>
            {
                json.Text("ticker", charts[0].Ticker);
                json.Objects("candlesticks", charts[0].Candles, write);
            }));
    }

    /// <param name="find">Gives null if what the path names does not exist.</param>
    private static ValueTask<Reply> ChartAsync(
        Call call,
        CandleRange range,
        Func<MarketRegistry, IEnumerable<Market>?> find,
        ApiError notFound,
        Func<List<Chart>, Reply> reply) =>
        call.LookThenAsync(exchange => find(exchange.State.Markets)?.Select(market => market.Id).ToArray(), async markets =>
        {
            if (markets is null) return notFound;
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
