using System.Text.Json;
using Tossup.Hosting;
using static Tossup.Wire.Tests.Rest.Trading;

namespace Tossup.Wire.Tests.Rest;

/// <summary>What Kalshi's recorded replies have, leave out and put first, where its specification does not say.</summary>
public sealed class MarketDataShapeTests
{
    private const string Rain = "RAIN-TOMORROW";

    [Theory]
    [InlineData("classic")]
    [InlineData(Strict)]
    public async Task A_settled_market_keeps_the_open_interest_that_it_ended_with(string dialect)
    {
        await using TestExchange exchange = await TestExchange.StartAsync(dialect: dialect);
        RestClient alice = exchange.Rest("alice", key: 2);
        await alice.Bids(10, at: 0.40m);
        await exchange.Rest("bob", key: 2).Asks(7, at: 0.40m);
        await exchange.Server.SettleMarketAsync(Heat, MarketOutcome.Yes);
        await exchange.Server.SettleMarketAsync(Euro, MarketOutcome.Yes);

        await alice.GetAsync($"/markets/{Heat}")
            .ShouldShow("""{ "market": { "status": "finalized", "open_interest_fp": "7.00" } }""");
        await alice.GetAsync($"/markets/{Euro}").ShouldShow("""{ "market": { "open_interest_fp": "0.00" } }""");
    }

    [Fact]
    public async Task In_November_a_candle_leaves_out_the_prices_that_it_lacks()
    {
        await using TestExchange exchange = await TestExchange.StartAsync(dialect: Strict);
        (RestClient alice, RestClient bob) = (exchange.Rest("alice", key: 2), exchange.Rest("bob", key: 2));
        await alice.Bids(10, at: 0.40m);
        await exchange.Server.AdvanceClockAsync(TimeSpan.FromMinutes(1));
        await bob.Asks(1, at: 0.40m);
        await exchange.Server.AdvanceClockAsync(TimeSpan.FromMinutes(1));
        await alice.Bids(1, at: 0.41m);

        string range = $"start_ts={StartSeconds}&end_ts={StartSeconds + 180}&period_interval=1";
        JsonElement chart = await alice.GetAsync($"/series/HIGHNY/markets/{Heat}/candlesticks?{range}").ShouldBe(200);
        string[] prices = chart.Column("candlesticks", "price");
        Assert.Equal(3, prices.Length);
        Assert.Equal(("{}", """{"previous_dollars":"0.4000"}"""), (prices[0], prices[2]));
        JsonElement.Parse(prices[1]).ShouldHave("""{ "close_dollars": "0.4000" }""").ShouldLack("previous_dollars");
    }

    [Theory]
    [InlineData("classic", 1)]
    [InlineData(Strict, 0)]
    public async Task In_November_markets_nested_in_an_event_are_not_beside_it_too(string dialect, int beside)
    {
        await using TestExchange exchange = await TestExchange.StartAsync(dialect: dialect);

        JsonElement reply = await exchange.Anonymous.GetAsync($"/events/{Rain}?with_nested_markets=true")
            .ShouldShow($$"""{ "event": { "strike_period": "", "markets": [{ "ticker": "{{Rain}}" }] } }""");
        Assert.Equal(beside, reply.GetProperty("markets").GetArrayLength());
        await exchange.Anonymous.GetAsync($"/events/{Rain}").ShouldList("markets", "ticker", Rain);
        await exchange.Anonymous.GetAsync("/events?series_ticker=NONE")
            .ShouldShow("""{ "events": [], "milestones": [], "cursor": "" }""");
    }

    [Fact]
    public async Task In_November_the_event_that_closes_last_comes_first()
    {
        await using TestExchange exchange = await TestExchange.StartAsync(dialect: Strict);
        await exchange.Server.AddScenarioAsync("""
            { "series": [{ "ticker": "TIDE" }],
              "events": [
                { "event_ticker": "TIDE-B", "series_ticker": "TIDE" }, { "event_ticker": "TIDE-C", "series_ticker": "TIDE" },
                { "event_ticker": "TIDE-A", "series_ticker": "TIDE" }],
              "markets": [
                { "ticker": "TIDE-B-1", "event_ticker": "TIDE-B", "close_time": "2027-01-02T00:00:00Z" },
                { "ticker": "TIDE-C-1", "event_ticker": "TIDE-C", "close_time": "2027-01-03T00:00:00Z" },
                { "ticker": "TIDE-A-1", "event_ticker": "TIDE-A", "close_time": "2027-01-01T00:00:00Z" }] }
            """);

        Assert.Equal(
            ["TIDE-C", "TIDE-B", "TIDE-A"],
            await exchange.Anonymous.ReadsAllPages("/events?series_ticker=TIDE&limit=1", "events", "event_ticker"));
    }

    [Theory]
    [InlineData("classic", "[]")]
    [InlineData(Strict, "null")]
    public async Task In_November_the_empty_lists_of_series_are_null(string dialect, string none)
    {
        await using TestExchange exchange = await TestExchange.StartAsync(dialect: dialect);
        await exchange.Server.AddScenarioAsync("""{ "series": [{ "ticker": "TIDE" }] }""");

        await exchange.Anonymous.GetAsync("/series?category=Gas").ShouldShow($$"""{ "series": {{none}} }""");
        await exchange.Anonymous.GetAsync("/series/TIDE")
            .ShouldShow($$"""{ "series": { "tags": {{none}}, "additional_prohibitions": {{none}} } }""");
    }

    [Fact]
    public async Task Classic_says_that_it_has_no_time_to_resume_as_Kalshi_did_in_January()
    {
        await using TestExchange exchange = await TestExchange.StartAsync();
        await exchange.Anonymous.GetAsync("/exchange/status").ShouldShow("""{ "exchange_estimated_resume_time": null }""");
    }
}
