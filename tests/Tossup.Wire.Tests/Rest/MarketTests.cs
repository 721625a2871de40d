using System.Text.Json;
using Tossup.Hosting;
using static Tossup.Wire.Tests.Rest.Trading;

namespace Tossup.Wire.Tests.Rest;

public sealed class MarketTests
{
    private const string Listings = """
        { "series": [
            { "ticker": "SUN", "category": "Weather", "tags": ["Daily"], "product_metadata": { "icon": "sun" } },
            { "ticker": "CUP", "category": "Sports", "tags": ["Sailing"], "fee_multiplier": 0.5,
              "last_updated_ts": "2026-01-01T00:00:00Z" }],
          "events": [
            { "event_ticker": "SUN-MON", "series_ticker": "SUN", "markets": [
                { "ticker": "EARLY", "open_time": "+1h", "close_time": "+2h" },
                { "ticker": "OPEN", "created_time": "2026-01-01T00:00:00Z", "yes_ask_dollars": "0.50" },
                { "ticker": "PAUSED" }] },
            { "event_ticker": "CUP-FINAL", "series_ticker": "CUP", "last_updated_ts": "2026-01-01T00:00:00Z",
              "markets": [{ "ticker": "CLOSED" }, { "ticker": "SETTLED" }] },
            { "event_ticker": "CUP-BOTH", "series_ticker": "CUP", "markets": [{ "ticker": "COMBO",
              "mve_collection_ticker": "CUPS" }] }] }
        """;

    [Fact]
    public async Task A_market_shows_its_best_quotes_its_tape_and_what_the_scenario_says_of_it()
    {
        await using TestExchange exchange = await TestExchange.StartAsync();
        RestClient alice = exchange.Rest("alice");
        await alice.Bids(30, at: 0.43m, "RAIN-TOMORROW");
        await exchange.Server.AdvanceClockAsync(TimeSpan.FromHours(25));
        await alice.Asks(10, at: 0.40m, "RAIN-TOMORROW");

        await exchange.Anonymous.GetAsync("/markets/RAIN-TOMORROW").ShouldShow("""
            { "market": { "title": "Will it rain tomorrow?", "status": "active", "close_time": "2026-11-04T15:00:00Z",
                "yes_bid": 40, "yes_bid_size_fp": "90.00", "yes_ask_dollars": "0.4300", "yes_ask_size_fp": "70.00",
                  "no_bid": 57, "no_ask": 60,
                "last_price": 40, "previous_price": 43, "volume": 40, "volume_24h": 10, "open_interest": 20 } }
            """);
        await exchange.Anonymous.GetAsync($"/markets/{Heat}").ShouldShow("""
            { "market": { "yes_bid_dollars": "0.0000", "yes_ask_dollars": "1.0000", "price_level_structure": "linear_cent" } }
            """);
        await exchange.Anonymous.GetAsync("/markets/NO-SUCH-MARKET").ShouldFail(404, "not_found");
    }

    [Fact]
    public async Task A_book_runs_from_low_to_high_and_depth_keeps_the_best_levels()
    {
        await using TestExchange exchange = await TestExchange.StartAsync();
        await exchange.Rest("alice").Bids(1.5m, at: 0.014m, "COMET-YEAR");

        await exchange.Anonymous.GetAsync("/markets/RAIN-TOMORROW/orderbook?depth=2").ShouldShow("""
            { "orderbook": { "yes": [[39, 250], [40, 100]], "no_dollars": [["0.5600", 250], ["0.5700", 100]] },
              "orderbook_fp": { "yes_dollars": [["0.3900", "250.00"], ["0.4000", "100.00"]] } }
            """);
        await exchange.Anonymous.GetAsync("/markets/COMET-YEAR/orderbook?depth=-1").ShouldShow("""
            { "orderbook": { "yes": [[1, 101]] }, "orderbook_fp": { "yes_dollars": [["0.0120", "100.00"], ["0.0140", "1.50"]] } }
            """);
        await exchange.Anonymous.GetAsync($"/markets/orderbooks?tickers={Heat}&tickers=NONE,COMET-YEAR").ShouldShow($$"""
            { "orderbooks": [{ "ticker": "{{Heat}}", "orderbook_fp": { "yes_dollars": [], "no_dollars": [] } },
              { "ticker": "COMET-YEAR" }] }
            """);
    }

    [Fact]
    public async Task Every_filter_narrows_markets()
    {
        await using TestExchange exchange = await StartWithEveryStatus();

        Assert.Equal(
            ["EARLY", "OPEN", "PAUSED", "CLOSED", "SETTLED", "COMBO"],
            await exchange.Anonymous.ReadsAllPages("/markets?limit=2", "markets", "ticker"));
        await Lists("status=unopened", "EARLY");
        await Lists("status=open", "OPEN", "COMBO");
        await Lists("status=paused", "PAUSED");
        await Lists("status=closed", "CLOSED");
        await Lists("status=settled", "SETTLED");
        await Lists("tickers=COMBO,OPEN,NONE", "OPEN", "COMBO");
        await Lists("event_ticker=CUP-FINAL", "CLOSED", "SETTLED");
        await Lists("series_ticker=CUP&mve_filter=exclude", "CLOSED", "SETTLED");
        await Lists("mve_filter=only", "COMBO");
        await Lists($"max_created_ts={StartSeconds - 1}", "OPEN");
        await Lists($"min_created_ts={StartSeconds}&series_ticker=SUN", "EARLY", "PAUSED");
        await Lists($"min_close_ts={StartSeconds + 61}&max_close_ts={StartSeconds + 7200}", "EARLY");
        await Lists($"min_settled_ts={StartSeconds}", "SETTLED");
        await Lists($"max_settled_ts={StartSeconds + 59}");
        await Lists($"min_updated_ts={StartSeconds + 60}", "PAUSED", "CLOSED", "SETTLED");
        await Lists($"max_updated_ts={StartSeconds + 59}", "EARLY", "OPEN", "COMBO");
        await exchange.Anonymous.GetAsync("/markets/SETTLED").ShouldShow("""
            { "market": { "status": "finalized", "result": "yes", "settlement_value": 100,
              "settlement_ts": "2026-11-02T15:01:00Z" } }
            """);

        Task Lists(string query, params string[] tickers) =>
            exchange.Anonymous.GetAsync($"/markets?{query}").ShouldList("markets", "ticker", tickers);
    }

    [Fact]
    public async Task Every_filter_narrows_events_and_combos_have_a_list_of_their_own()
    {
        await using TestExchange exchange = await StartWithEveryStatus();
        RestClient anyone = exchange.Anonymous;

        Assert.Equal(["SUN-MON", "CUP-FINAL"], await anyone.ReadsAllPages("/events?limit=1", "events", "event_ticker"));
        await Lists("?status=open", "SUN-MON");
        await Lists("?status=settled", "CUP-FINAL");
        await Lists("?series_ticker=CUP", "CUP-FINAL");
        await Lists("?tickers=SUN-MON", "SUN-MON");
        await Lists($"?min_close_ts={StartSeconds + 61}", "SUN-MON");
        await Lists($"?min_updated_ts={StartSeconds}", "SUN-MON");
        await Lists("/multivariate?collection_ticker=CUPS", "CUP-BOTH");
        await Lists("/multivariate?collection_ticker=OTHERS");
        await Lists("/multivariate?series_ticker=SUN");

        await anyone.GetAsync("/events?tickers=CUP-FINAL&with_nested_markets=true&with_milestones=true")
            .ShouldShow("""{ "events": [{ "markets": [{ "ticker": "CLOSED" }, { "ticker": "SETTLED" }] }], "milestones": [] }""");
        JsonElement apart = await anyone.GetAsync("/events/CUP-BOTH").ShouldShow("""{ "markets": [{ "ticker": "COMBO" }] }""");
        apart.GetProperty("event").ShouldLack("markets");
        await anyone.GetAsync("/events/CUP-BOTH?with_nested_markets=true").ShouldShow("""{ "event": { "markets": [{}] } }""");
        await anyone.GetAsync("/events/CUP-BOTH/metadata").ShouldList("market_details", "market_ticker", "COMBO");

        Task Lists(string rest, params string[] tickers) => anyone.GetAsync($"/events{rest}")
            .ShouldList("events", "event_ticker", tickers);
    }

    [Fact]
    public async Task Every_filter_narrows_series_and_extras_come_only_when_asked_for()
    {
        await using TestExchange exchange = await StartWithEveryStatus();
        RestClient anyone = exchange.Anonymous;
        await exchange.Rest("alice").Bids(7, at: 0.50m, "OPEN");

        await anyone.GetAsync("/series?category=Sports")
            .ShouldShow("""{ "series": [{ "ticker": "CUP", "fee_multiplier": 0.5 }] }""");
        await anyone.GetAsync("/series?tags=Daily,Hourly").ShouldList("series", "ticker", "SUN");
        await anyone.GetAsync($"/series?min_updated_ts={StartSeconds}").ShouldList("series", "ticker", "SUN");
        (await anyone.GetAsync("/series").ShouldBe(200)).GetProperty("series")[0].ShouldLack("volume_fp", "product_metadata");
        await anyone.GetAsync("/series?include_volume=true&include_product_metadata=true")
            .ShouldShow("""{ "series": [{ "volume_fp": "7.00", "product_metadata": { "icon": "sun" } }, { "volume": 0 }] }""");
        await anyone.GetAsync("/series/SUN?include_volume=true").ShouldShow("""{ "series": { "volume": 7 } }""");
    }

    [Fact, InProcess]
    public async Task Details_never_repeat_or_override_a_field_that_the_exchange_supplies()
    {
        await using TestExchange exchange = await TestExchange.StartAsync();
        await exchange.Server.SettleMarketAsync(Heat, MarketOutcome.Yes);
        JsonElement sample = (await exchange.Anonymous.GetAsync($"/markets/{Heat}").ShouldBe(200)).GetProperty("market");
        string stale = Merge(sample.GetRawText(), """ "title": "Kept", "motto": "Also kept", "rules_primary": null """);
        var listing = new Engine.MarketListing("COPY", "RAIN-TOMORROW") { Details = stale };
        var phase = new Engine.MarketPhase(Engine.MarketStatus.Active, Engine.Timestamp.From(TestExchange.Start.AddDays(1)));
        await exchange.Venue.TransactAsync(
            venue => venue.Execute(new Engine.Setup { Markets = [new(listing, phase)] }).Rejection);

        // The harness refuses a reply that has any field twice.
        JsonElement copy = await exchange.Anonymous.GetAsync("/markets/COPY").ShouldShow("""
            { "market": { "ticker": "COPY", "status": "active", "title": "Kept", "motto": "Also kept", "rules_primary": "" } }
            """);
        copy.GetProperty("market").ShouldLack("settlement_value", "settlement_value_dollars", "settlement_ts");
    }

    private static async Task<TestExchange> StartWithEveryStatus()
    {
        TestExchange exchange = await TestExchange.StartAsync(Listings);
        await exchange.Server.AdvanceClockAsync(TimeSpan.FromMinutes(1));
        await exchange.Server.PauseMarketAsync("PAUSED");
        await exchange.Server.CloseMarketAsync("CLOSED");
        await exchange.Server.SettleMarketAsync("SETTLED", MarketOutcome.Yes);
        return exchange;
    }
}
