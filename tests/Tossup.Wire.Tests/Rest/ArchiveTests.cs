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

        await exchange.Server.AdvanceClockAsync(TimeSpan.FromDays(14));
        await alice.GetAsync("/historical/orders").ShouldList("orders", "ticker");
        await exchange.Server.AdvanceClockAsync(TimeSpan.FromSeconds(1));
        await alice.GetAsync("/historical/orders").ShouldList("orders", "ticker", staysLive ? [] : [Rain]);
        await alice.GetAsync("/historical/cutoff").ShouldShow(
            $$"""{ "orders_updated_ts": "{{(staysLive ? "2026-08-18T15:00:01Z" : "2026-11-02T15:00:01Z")}}" }""");

        await exchange.Server.AdvanceClockAsync(TimeSpan.FromDays(76) - TimeSpan.FromSeconds(1));
        await alice.GetAsync(Settled).ShouldList("market_positions", "ticker", Rain);
        await alice.GetAsync("/portfolio/settlements").ShouldList("settlements", "ticker", Rain);
        foreach (string list in lists[1..]) await alice.GetAsync($"/historical/{list}").ShouldList(list, "ticker");
        await alice.GetAsync("/historical/positions").ShouldList("market_positions", "ticker");
        await alice.GetAsync($"/historical/markets/{Rain}").ShouldFail(404, "not_found");

        await exchange.Server.AdvanceClockAsync(TimeSpan.FromSeconds(1));
        await alice.GetAsync("/historical/cutoff").ShouldShow("""{ "trades_created_ts": "2026-11-02T15:00:01Z" }""");
        foreach (string list in lists)
        {
            await alice.GetAsync($"/historical/{list}").ShouldList(list, "ticker", Rain);
            await alice.GetAsync($"/historical/{list}?ticker={Heat}&tickers={Heat}").ShouldList(list, "ticker");
        }

        await alice.GetAsync($"/historical/fills?max_ts={StartSeconds - 1}").ShouldList("fills", "ticker");
        await alice.GetAsync("/historical/positions").ShouldList("market_positions", "realized_pnl_dollars", "-4.300000");
        await alice.GetAsync($"/historical/markets/{Rain}").ShouldShow("""{ "market": { "result": "no" } }""");
        await alice.GetAsync($"/historical/markets/{Rain}/candlesticks?start_ts=0&end_ts={StartSeconds}&period_interval=1")
            .ShouldShow("""{ "candlesticks": [{ "volume": "10.00", "price": { "close": "0.4300" } }] }""");

        await alice.GetAsync($"/markets/{Rain}").ShouldBe(200);
        await alice.GetAsync(V1).ShouldList("orders", "order_id", staysLive ? [filled, resting] : [resting]);
        await alice.GetAsync("/portfolio/fills").ShouldList("fills", "ticker", staysLive ? [Rain] : []);
        await alice.GetAsync(Settled).ShouldList("market_positions", "ticker", staysLive ? [Rain] : []);
        await alice.GetAsync("/portfolio/settlements").ShouldList("settlements", "ticker", staysLive ? [Rain] : []);
        await alice.GetAsync("/markets/trades").ShouldList("trades", "ticker", staysLive ? [Rain] : []);
    }
}
