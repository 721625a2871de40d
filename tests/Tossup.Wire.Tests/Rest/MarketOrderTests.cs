using System.Text.Json;
using Tossup.Hosting;
using static Tossup.Wire.Tests.Rest.Trading;

namespace Tossup.Wire.Tests.Rest;

/// <summary>How 2026-11 sorts and pages its lists of markets, and what it says of a market that there is not.</summary>
public sealed class MarketOrderTests
{
    private const string Listings = """
        { "markets": [
            { "ticker": "SUN-1-MON", "created_time": "-2d", "close_time": "+3h", "yes_sub_title": "Monday" },
            { "ticker": "SUN-1-TUE", "created_time": "-1d", "close_time": "+1h" },
            { "ticker": "SUN-1-WED", "created_time": "-3d", "close_time": "+2h" },
            { "ticker": "SUN-2-THU", "created_time": "-3d", "close_time": "+4h" }] }
        """;

    [Theory]
    [InlineData("", "TUE MON THU WED")]
    [InlineData("&status=open", "TUE MON THU WED")]
    [InlineData("&min_close_ts=0", "THU MON WED TUE")]
    [InlineData("&min_close_ts=0&event_ticker=SUN-1", "TUE MON WED")]
    public async Task The_newest_come_first_unless_a_filter_is_on_the_close(string filter, string days)
    {
        await using TestExchange exchange = await TestExchange.StartAsync(Listings, Strict);

        Assert.Equal(days, await DaysOf(exchange, filter));
    }

    [Fact]
    public async Task The_latest_to_close_or_settle_come_first_and_updates_run_from_the_oldest()
    {
        await using TestExchange exchange = await TestExchange.StartAsync(Listings, Strict);
        await exchange.Server.AdvanceClockAsync(TimeSpan.FromHours(5));
        Assert.Equal("THU MON WED TUE", await DaysOf(exchange, "&status=closed"));

        foreach (string ticker in new[] { "SUN-1-MON", "SUN-2-THU", "SUN-1-TUE" })
        {
            await exchange.Server.AdvanceClockAsync(TimeSpan.FromMinutes(1));
            await exchange.Server.SettleMarketAsync(ticker, MarketOutcome.No);
        }

        Assert.Equal("TUE THU MON", await DaysOf(exchange, "&min_settled_ts=0"));
        Assert.Equal("WED MON THU TUE", await DaysOf(exchange, "&min_updated_ts=0"));
    }

    [Fact]
    public async Task A_market_that_moves_to_the_end_between_two_pages_takes_no_others_with_it()
    {
        await using TestExchange exchange = await TestExchange.StartAsync(Listings, Strict);
        string cursor = (await exchange.Anonymous.GetAsync("/markets?min_updated_ts=0&limit=1")
            .ShouldShow("""{ "markets": [{ "ticker": "SUN-2-THU" }] }""")).Text("cursor");
        await exchange.Server.AdvanceClockAsync(TimeSpan.FromMinutes(1));

        await exchange.Server.PauseMarketAsync("SUN-2-THU");

        await exchange.Anonymous.GetAsync($"/markets?min_updated_ts=0&cursor={cursor}")
            .ShouldList("markets", "ticker", "SUN-1-WED", "SUN-1-TUE", "SUN-1-MON", "SUN-2-THU");
    }

    [Theory]
    [InlineData("classic", "event_ticker=SUN-1", 1)]
    [InlineData(Strict, "event_ticker=SUN-1", 3)]
    [InlineData(Strict, "tickers=SUN-1-MON,SUN-2-THU", 2)]
    [InlineData(Strict, "event_ticker=SUN-1&status=open", 1)]
    public async Task A_list_that_only_names_its_markets_has_no_limit(string dialect, string filter, int count)
    {
        await using TestExchange exchange = await TestExchange.StartAsync(Listings, dialect);

        JsonElement page = await exchange.Anonymous.GetAsync($"/markets?limit=1&{filter}").ShouldBe(200);

        Assert.Equal((count, count > 1), (page.Column("markets", "ticker").Length, page.Text("cursor") == ""));
    }

    [Theory]
    [InlineData("classic", 200)]
    [InlineData(Strict, 400)]
    public async Task Only_events_requests_and_quotes_refuse_a_damaged_cursor(string dialect, int status)
    {
        await using TestExchange exchange = await TestExchange.StartAsync(Listings, dialect);

        await exchange.Anonymous.GetAsync("/events?cursor=CgAA").ShouldBe(status);
        await exchange.Rest("alice", key: 2).GetAsync("/communications/rfqs?cursor=CgAA").ShouldBe(status);
        await exchange.Rest("alice", key: 2).GetAsync("/communications/quotes?user_filter=self&cursor=CgAA").ShouldBe(status);
        await exchange.Anonymous.GetAsync("/markets?cursor=CgAA").ShouldBe(200);
        List<string> events = await exchange.Anonymous.ReadsAllPages("/events?limit=1", "events", "event_ticker");
        Assert.Equal(["SUN-1", "SUN-2"], events.Order());
    }

    [Theory]
    [InlineData("classic", 200)]
    [InlineData(Strict, 400)]
    public async Task November_refuses_the_queries_that_Kalshi_does_not_take(string dialect, int status)
    {
        await using TestExchange exchange = await TestExchange.StartAsync(Listings, dialect);
        string candles = $"/markets/candlesticks?market_tickers=SUN-1-MON,SUN-1-TUE&period_interval=1&start_ts={StartSeconds}";
        string[] refused =
        [
            "/markets?min_created_ts=0&min_close_ts=0", "/markets?min_created_ts=0&status=closed",
            "/markets?min_settled_ts=0&status=open", "/markets?min_updated_ts=0&status=open",
            "/markets?min_updated_ts=0&tickers=SUN-1-MON", "/markets?min_updated_ts=0&series_ticker=SUN",
            "/markets?min_updated_ts=0&mve_filter=only", "/markets?tickers=SUN-1-MON&tickers=SUN-1-TUE",
            "/portfolio/positions?event_ticker=SUN-1,SUN-2",
            "/portfolio/settlements?event_ticker=SUN-1,SUN-2", "/communications/rfqs?event_ticker=SUN-1,SUN-2",
            "/markets/SUN-1-MON/orderbook?depth=-1", $"/markets/orderbooks?tickers={new string('A', 201)}",
            $"/markets/trades?min_ts={StartSeconds}000", $"/markets/trades?max_ts={StartSeconds}000",
            $"{candles}&end_ts={StartSeconds + 60 * 5_001}",
        ];
        string[] served =
        [
            "/markets?min_created_ts=0&status=open", "/markets?min_settled_ts=0&status=settled",
            "/markets?min_close_ts=0&status=open", "/markets?min_close_ts=0&status=settled",
            "/markets?min_updated_ts=0&max_updated_ts=1&series_ticker=SUN&mve_filter=exclude",
            "/markets/SUN-1-MON/orderbook?depth=0", $"/markets/orderbooks?tickers={new string('A', 200)}",
            $"/markets/trades?max_ts={StartSeconds}", $"{candles}&end_ts={StartSeconds + 60 * 5_000}",
        ];

        foreach (string path in refused) await exchange.Rest("alice", key: 2).GetAsync(path).ShouldBe(status);
        foreach (string path in served) await exchange.Anonymous.GetAsync(path).ShouldBe(200);
    }

    [Fact]
    public async Task A_mistyped_ticker_has_an_empty_book_and_no_market_and_a_comma_does_not_split_it()
    {
        await using TestExchange exchange = await TestExchange.StartAsync(Listings, Strict);
        const string Empty = """ "orderbook_fp": { "yes_dollars": [], "no_dollars": [] } """;

        await exchange.Anonymous.GetAsync("/markets/TYPO/orderbook").ShouldShow($"{{{Empty}}}");
        await exchange.Anonymous.GetAsync("/markets/orderbooks?tickers=TYPO")
            .ShouldShow($$"""{ "orderbooks": [{ "ticker": "TYPO", {{Empty}} }] }""");
        await exchange.Anonymous.GetAsync("/markets/TYPO").ShouldFail(404, "not_found");
        await exchange.Anonymous.GetAsync("/markets/orderbooks?tickers=SUN-1-TUE,SUN-1-MON&tickers=SUN-1-WED")
            .ShouldList("orderbooks", "ticker", "SUN-1-TUE,SUN-1-MON", "SUN-1-WED");
    }

    [Fact]
    public async Task The_no_side_has_the_title_of_the_yes_side()
    {
        await using TestExchange exchange = await TestExchange.StartAsync(Listings, Strict);

        await exchange.Anonymous.GetAsync("/markets/SUN-1-MON").ShouldShow("""{ "market": { "no_sub_title": "Monday" } }""");
    }

    private static async Task<string> DaysOf(TestExchange exchange, string filter) => string.Join(
        ' ', (await exchange.Anonymous.ReadsAllPages($"/markets?limit=1{filter}", "markets", "ticker")).Select(day => day[^3..]));
}
