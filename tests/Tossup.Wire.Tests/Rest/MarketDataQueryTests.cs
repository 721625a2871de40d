using System.Text.Json;
using Tossup.Hosting;
using static Tossup.Wire.Tests.Rest.Trading;

namespace Tossup.Wire.Tests.Rest;

/// <summary>Queries that Kalshi refuses or misreads, and the words that it refuses them with.</summary>
public sealed class MarketDataQueryTests
{
    private const string Candles = $"/series/HIGHNY/markets/{Heat}/candlesticks?period_interval=1";

    [Fact]
    public async Task In_November_a_bad_filter_is_refused_in_Kalshis_words()
    {
        await using TestExchange exchange = await TestExchange.StartAsync(dialect: Strict);
        (string Path, string Details)[] cases =
        [
            ("/markets?status=active", "invalid status filter"),
            ("/markets?status=open,closed", "only one status filter may be supplied"),
            ($"{Candles}&start_ts=0&end_ts=300030",
                "requested time range with candlesticks: 5000.500000, max candlesticks: 5000"),
            ($"/historical/markets/{Heat}/candlesticks?period_interval=60&start_ts=0&end_ts=18003600",
                "requested time range with candlesticks: 5001.000000, max candlesticks: 5000"),
            ($"/markets/candlesticks?market_tickers={Heat},{Euro}&period_interval=1&start_ts=0&end_ts=300060",
                "requested candlesticks across all markets: 10002, max candlesticks: 10000"),
            ($"{Candles}&start_ts=0&end_ts={StartSeconds}000", "timestamps must be in seconds, not milliseconds"),
            ($"/markets/trades?max_ts={StartSeconds}000", "min/max timestamp must be in seconds, not milliseconds"),
            ($"/historical/trades?min_ts={StartSeconds}000", "min/max timestamp must be in seconds, not milliseconds"),
            ("/historical/markets?series_ticker=A&event_ticker=B",
                "tickers, event_ticker and series_ticker are mutually exclusive"),
        ];

        foreach ((string path, string details) in cases)
        {
            await exchange.Anonymous.GetAsync(path).ShouldBe(
                400, $$"""{ "error": { "code": "bad_request", "message": "bad request", "details": "{{details}}" } }""");
        }

        foreach (string status in new[] { "all", "paused" })
        {
            await exchange.Anonymous.GetAsync($"/events?status={status}")
                .ShouldBe(400, """{ "error": { "code": "bad_request", "message": "bad request" } }""");
        }

        await exchange.Anonymous.GetAsync($"{Candles}&start_ts=0&end_ts=300000").ShouldBe(200);
        await exchange.Anonymous.GetAsync("/milestones")
            .ShouldBe(400, """{ "msg": "Query argument limit is required, but not found" }""");
        await exchange.Anonymous.GetAsync("/milestones?limit=200").ShouldList("milestones", "id");
        await exchange.Anonymous.GetAsync("/live_data/batch").ShouldRefuseParameter("milestone_ids");
    }

    [Fact]
    public async Task In_November_several_events_between_commas_match_no_market()
    {
        await using TestExchange exchange = await TestExchange.StartAsync(dialect: Strict);
        string heat = (await exchange.Anonymous.GetAsync($"/markets/{Heat}").ShouldBe(200)).Text("market", "event_ticker");

        await exchange.Anonymous.GetAsync($"/markets?event_ticker={heat}").ShouldList("markets", "ticker", Heat);
        await exchange.Anonymous.GetAsync($"/markets?event_ticker={heat},RAIN-TOMORROW").ShouldList("markets", "ticker");
        await exchange.Anonymous.GetAsync($"/markets?event_ticker={heat}&event_ticker=A").ShouldRefuseParameter("event_ticker");
    }

    [Fact]
    public async Task Classic_serves_what_Kalshi_would_not_and_reports_each()
    {
        await using TestExchange exchange = await TestExchange.StartAsync();
        RestClient alice = exchange.Rest("alice", key: 2);
        await alice.GetAsync($"/markets/orderbooks?tickers={Heat}&tickers={Euro}").ShouldBe(200);
        await alice.GetAsync($"/markets?tickers={Heat},{Euro}&status=open").ShouldBe(200);
        await alice.GetAsync($"{Candles}&start_ts=0&end_ts=300000").ShouldBe(200);
        Assert.Empty(await exchange.Server.GetReportAsync());

        (string Path, string Finding)[] cases =
        [
            ($"/markets/orderbooks?tickers={Heat},{Euro}",
                "tickers with several values between commas: Kalshi answers one empty"),
            ($"/markets/orderbooks?tickers={new string('A', 201)}", "a ticker of over 200 characters: Kalshi answers 400"),
            ($"/markets/{Heat}/orderbook?depth=-1", "a depth below 0: Kalshi answers 400"),
            ("/markets?event_ticker=A,B", "event_ticker with several values between commas: Kalshi answers an empty list"),
            ("/markets?tickers=A&tickers=B", "tickers twice in a query: Kalshi answers 400"),
            ("/markets?min_close_ts=1&min_created_ts=1", "filters of /markets that clash"),
            ("/portfolio/positions?event_ticker=A,B", "several events in event_ticker: Kalshi answers 400"),
            ("/events?status=paused", "status=paused to /events: Kalshi answers 400"),
            ("/events?cursor=junk", "a cursor that no page gave: Kalshi answers 400"),
            ($"{Candles}&start_ts=0&end_ts=300060", "a request for over 5000 periods of candlesticks: Kalshi answers 400"),
            ($"{Candles}&start_ts=0&end_ts={StartSeconds}000", "the times of candlesticks in milliseconds: Kalshi answers 400"),
            ($"/markets/trades?min_ts={StartSeconds}000", "the times of trades in milliseconds: Kalshi answers 400"),
            ("/historical/markets?series_ticker=A&tickers=B", "more than one of tickers, event_ticker and series_ticker"),
            ("/milestones", "GET /milestones with no limit: Kalshi answers 400"),
        ];
        foreach ((string path, _) in cases) await alice.GetAsync(path).ShouldBe(200);

        IReadOnlyList<TossupFinding> report = await exchange.Server.GetReportAsync();
        Assert.Equal(cases.Length, report.Count);
        Assert.All(report, found => Assert.Equal(("kalshi_would_refuse", "alice"), (found.Code, found.Account)));
        Assert.All(cases, sent => Assert.Contains(report, found => found.Message.Contains($"sent {sent.Finding}")));
    }

    [Fact]
    public async Task A_query_with_no_key_is_reported_too()
    {
        await using TestExchange exchange = await TestExchange.StartAsync();
        await exchange.Anonymous.GetAsync("/milestones").ShouldBe(200);

        Assert.Equal("kalshi_would_refuse", Assert.Single(await exchange.Server.GetReportAsync()).Code);
    }

    [Theory]
    [InlineData("classic", 2)]
    [InlineData(Strict, 1)]
    public async Task In_November_max_ts_leaves_out_the_trades_later_in_its_second(string dialect, int expected)
    {
        await using TestExchange exchange = await TestExchange.StartAsync(dialect: dialect);
        RestClient alice = exchange.Rest("alice", key: 2);
        await alice.Bids(1, at: 0.43m, "RAIN-TOMORROW");
        await exchange.Server.AdvanceClockAsync(TimeSpan.FromMilliseconds(157));
        await alice.Bids(1, at: 0.43m, "RAIN-TOMORROW");

        JsonElement page = await alice.GetAsync($"/markets/trades?max_ts={StartSeconds}").ShouldBe(200);
        Assert.Equal(expected, page.Column("trades", "trade_id").Length);
    }
}
