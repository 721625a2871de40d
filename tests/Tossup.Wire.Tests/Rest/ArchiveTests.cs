using System.Text.Json;
using Tossup.Hosting;
using static Tossup.Wire.Tests.Rest.Trading;

namespace Tossup.Wire.Tests.Rest;

public sealed class ArchiveTests
{
    private const string Rain = "RAIN-TOMORROW";
    private const string Settled = "/portfolio/positions?settlement_status=settled";

    [Theory]
    [InlineData("classic", true)]
    [InlineData(Strict, false)]
    public async Task In_time_what_is_over_appears_under_historical(string dialect, bool staysLive)
    {
        await using TestExchange exchange = await TestExchange.StartAsync(dialect: dialect);
        RestClient alice = exchange.Rest("alice");
        string resting = await alice.Bids(1, at: 0.10m);
        string filled = await alice.Bids(10, at: 0.43m, Rain);
        await exchange.Server.SettleMarketAsync(Rain, MarketOutcome.No);
        string[] lists = ["orders", "fills", "trades", "markets"];

        // Kalshi's cutoffs move at midnight in UTC, 9 hours after the start.
        TimeSpan late = staysLive ? TimeSpan.FromSeconds(1) : TimeSpan.FromHours(9);
        await exchange.Server.AdvanceClockAsync(TimeSpan.FromDays(14) + late - TimeSpan.FromSeconds(1));
        await alice.GetAsync("/historical/orders").ShouldList("orders", "ticker");
        await exchange.Server.AdvanceClockAsync(TimeSpan.FromSeconds(1));
        await alice.GetAsync("/historical/orders").ShouldList("orders", "ticker", staysLive ? [] : [Rain]);
        await alice.GetAsync("/historical/cutoff").ShouldShow(staysLive
            ? """{ "orders_updated_ts": "2026-08-18T15:00:01Z", "market_settled_ts": "2026-08-18T15:00:01Z" }"""
            : """{ "orders_updated_ts": "2026-11-03T00:00:00Z", "market_settled_ts": "2026-09-18T00:00:00Z" }""");

        await exchange.Server.AdvanceClockAsync(TimeSpan.FromDays(staysLive ? 76 : 46) - TimeSpan.FromSeconds(1));
        await alice.GetAsync(Settled).ShouldList("market_positions", "ticker", Rain);
        await alice.GetAsync("/portfolio/settlements").ShouldList("settlements", "ticker", Rain);
        foreach (string list in lists[1..]) await alice.GetAsync($"/historical/{list}").ShouldList(list, "ticker");
        await alice.GetAsync("/historical/positions").ShouldList("market_positions", "ticker");
        await alice.GetAsync($"/historical/markets/{Rain}")
            .ShouldFail(404, staysLive ? "not_found" : "failed_to_get_market_by_ticker:_not_found");

        await exchange.Server.AdvanceClockAsync(TimeSpan.FromSeconds(1));
        await alice.GetAsync("/historical/cutoff").ShouldShow(
            $$"""{ "trades_created_ts": "{{(staysLive ? "2026-11-02T15:00:01Z" : "2026-11-03T00:00:00Z")}}" }""");
        foreach (string list in lists)
        {
            await alice.GetAsync($"/historical/{list}").ShouldList(list, "ticker", Rain);
            await alice.GetAsync($"/historical/{list}?ticker={Heat}&tickers={Heat}").ShouldList(list, "ticker");
        }

        await alice.GetAsync($"/historical/fills?max_ts={StartSeconds - 1}").ShouldList("fills", "ticker");
        await alice.GetAsync("/historical/positions").ShouldList("market_positions", "realized_pnl_dollars", "-4.300000");
        await alice.GetAsync($"/historical/markets/{Rain}").ShouldShow("""{ "market": { "result": "no" } }""");
        string range = $"start_ts={StartSeconds - 60}&end_ts={StartSeconds}&period_interval=1";
        await alice.GetAsync($"/historical/markets/{Rain}/candlesticks?{range}")
            .ShouldShow("""{ "candlesticks": [{ "volume": "10.00", "price": { "close": "0.4300", "previous": null } }] }""");

        await alice.GetAsync($"/markets/{Rain}").ShouldBe(staysLive ? 200 : 404);
        await alice.GetAsync($"/series/RAIN/markets/{Rain}/candlesticks?{range}").ShouldBe(staysLive ? 200 : 404);
        await alice.GetAsync($"/markets/candlesticks?market_tickers={Rain}&{range}")
            .ShouldList("markets", "market_ticker", staysLive ? [Rain] : []);
        await alice.GetAsync($"/markets?tickers={Rain}").ShouldList("markets", "ticker", staysLive ? [Rain] : []);
        await alice.GetAsync($"/events/{Rain}").ShouldList("markets", "ticker", staysLive ? [Rain] : []);
        JsonElement nested = await alice.GetAsync($"/events/{Rain}?with_nested_markets=true").ShouldBe(200);
        Assert.Equal(staysLive, nested.GetProperty("event").TryGetProperty("markets", out _));
        Assert.Equal(staysLive, (await exchange.Server.GetReportAsync()).Any(found => found.Message.Contains("archived market")));
        await alice.GetAsync(V1).ShouldList("orders", "order_id", staysLive ? [filled, resting] : [resting]);
        await alice.GetAsync("/portfolio/fills").ShouldList("fills", "ticker", staysLive ? [Rain] : []);
        await alice.GetAsync(Settled).ShouldList("market_positions", "ticker", staysLive ? [Rain] : []);
        await alice.GetAsync("/portfolio/settlements").ShouldList("settlements", "ticker", staysLive ? [Rain] : []);
        await alice.GetAsync("/markets/trades").ShouldList("trades", "ticker", staysLive ? [Rain] : []);
    }

    [Fact]
    public async Task In_November_the_market_that_settled_last_comes_first()
    {
        await using TestExchange exchange = await TestExchange.StartAsync(dialect: Strict);
        foreach (string ticker in new[] { Euro, Rain, Heat })
        {
            await exchange.Server.SettleMarketAsync(ticker, MarketOutcome.No);
            await exchange.Server.AdvanceClockAsync(TimeSpan.FromSeconds(1));
        }

        await exchange.Server.AdvanceClockAsync(TimeSpan.FromDays(61));
        Assert.Equal(
            [Heat, Rain, Euro],
            await exchange.Anonymous.ReadsAllPages("/historical/markets?limit=1", "markets", "ticker"));
    }
}
