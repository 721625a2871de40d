using System.Text.Json;
using Tossup.Hosting;
using static Tossup.Wire.Tests.Rest.Trading;

namespace Tossup.Wire.Tests.Rest;

public sealed class PortfolioTests
{
    private const string Gull = "REGATTA-FINAL-GULL";
    private const string Tern = "REGATTA-FINAL-TERN";

    [Fact]
    public async Task Resting_orders_leave_the_balance_alone_and_a_fill_lowers_it_by_cost_and_fee()
    {
        await using TestExchange exchange = await TestExchange.StartAsync();
        RestClient alice = exchange.Rest("alice");
        await alice.Bids(10, at: 0.40m);
        await alice.Asks(5, at: 0.90m, terms: """ "subaccount": 1 """);
        await alice.GetAsync("/portfolio/balance").ShouldShow("""{ "balance": 1000000, "portfolio_value": 0 }""");
        await alice.GetAsync("/portfolio/summary/total_resting_order_value").ShouldShow("""
            { "total_resting_order_value": 450, "resting_order_value_breakdown": [{ "exchange_index": 0, "balance": "4.5000" }] }
            """);

        await exchange.Server.AdvanceClockAsync(TimeSpan.FromSeconds(5));
        await alice.Bids(10, at: 0.43m, "RAIN-TOMORROW");

        await alice.GetAsync("/portfolio/balance").ShouldShow($$"""
            { "balance": 999552, "balance_dollars": "9995.5284", "portfolio_value": 430, "updated_ts": {{StartSeconds + 5}} }
            """);
        await alice.GetAsync("/portfolio/balance?subaccount=1").ShouldShow("""{ "balance": 100000 }""");
        await alice.GetAsync("/portfolio/balance?subaccount=9").ShouldFail(404, "not_found");
    }

    [Fact]
    public async Task Both_sides_of_a_trade_see_their_own_fill_and_everyone_sees_the_trade()
    {
        await using TestExchange exchange = await TestExchange.StartAsync();
        (RestClient alice, RestClient bob) = (exchange.Rest("alice"), exchange.Rest("bob"));
        string bid = await alice.Bids(10, at: 0.40m, terms: """ "client_order_id": "quote" """);
        await bob.PostAsync(V1, ClassicOrder(""" "side": "no", "count": 4, "subaccount": 2 """)).ShouldBe(201);

        JsonElement made = await alice.GetAsync("/portfolio/fills").ShouldShow($$"""
            { "cursor": "", "fills": [{
                "order_id": "{{bid}}", "client_order_id": "quote", "ticker": "{{Heat}}", "side": "yes", "action": "buy",
                  "count": 4,
                "yes_price": 40, "no_price_fixed": "0.6000", "is_taker": false, "fee_cost": "0.000000",
                  "ts": {{StartSeconds}} }] }
            """);
        string trade = made.Column("fills", "trade_id")[0];
        await bob.GetAsync("/portfolio/fills").ShouldShow($$"""
            { "fills": [{ "trade_id": "{{trade}}", "side": "no", "action": "buy", "book_side": "ask", "is_taker": true,
                          "fee_cost": "0.067200", "subaccount_number": 2 }] }
            """);
        await exchange.Anonymous.GetAsync("/markets/trades").ShouldShow($$"""
            { "trades": [{ "trade_id": "{{trade}}", "count_fp": "4.00", "yes_price_dollars": "0.4000", "taker_side": "no",
                           "taker_book_side": "ask", "created_time": "2026-11-02T15:00:00Z" }] }
            """);
    }

    [Theory]
    [InlineData("buy", "yes", "yes")]
    [InlineData("sell", "yes", "no")]
    [InlineData("buy", "no", "no")]
    [InlineData("sell", "no", "yes")]
    public async Task A_fills_side_is_the_outcome_gained_and_its_orders_is_as_placed(string action, string side, string gained)
    {
        await using TestExchange exchange = await TestExchange.StartAsync();
        RestClient alice = exchange.Rest("alice");
        await (gained == "yes" ? exchange.Rest("bob").Asks(10, at: 0.40m) : exchange.Rest("bob").Bids(10, at: 0.40m));

        await alice.PostAsync(V1, ClassicOrder($$""" "action": "{{action}}", "side": "{{side}}" """))
            .ShouldBe(201, $$"""{ "order": { "action": "{{action}}", "side": "{{side}}", "outcome_side": "{{gained}}" } }""");

        await alice.GetAsync("/portfolio/fills")
            .ShouldShow($$"""{ "fills": [{ "action": "{{action}}", "side": "{{gained}}", "outcome_side": "{{gained}}" }] }""");
    }

    [Fact]
    public async Task Every_filter_narrows_fills_and_trades()
    {
        await using TestExchange exchange = await TestExchange.StartAsync();
        RestClient alice = exchange.Rest("alice");
        string sweep = await alice.Bids(101, at: 0.44m, "RAIN-TOMORROW");
        await exchange.Server.AdvanceClockAsync(TimeSpan.FromSeconds(10));
        await alice.Bids(2, at: 0.52m, Gull, """ "subaccount": 1 """);

        foreach ((string path, string list) in new[] { ("/portfolio/fills", "fills"), ("/markets/trades", "trades") })
        {
            Assert.Equal(["2", "1", "100"], await alice.ReadsAllPages($"{path}?limit=1", list, "count"));
            await alice.GetAsync($"{path}?ticker={Gull}").ShouldList(list, "count", "2");
            await alice.GetAsync($"{path}?min_ts={StartSeconds + 10}").ShouldList(list, "count", "2");
            await alice.GetAsync($"{path}?max_ts={StartSeconds + 9}").ShouldList(list, "count", "1", "100");
        }

        await alice.GetAsync($"/portfolio/fills?order_id={sweep}").ShouldList("fills", "count", "1", "100");
        await alice.GetAsync("/portfolio/fills?order_id=junk").ShouldList("fills", "count");
        await alice.GetAsync("/portfolio/fills?subaccount=1").ShouldList("fills", "count", "2");
        await alice.GetAsync("/portfolio/fills?exchange_index=1").ShouldList("fills", "count");
        await alice.GetAsync("/markets/trades?is_block_trade=true").ShouldList("trades", "count");
        await alice.GetAsync("/markets/trades?is_block_trade=false").ShouldList("trades", "count", "2", "1", "100");
    }

    [Fact]
    public async Task Positions_show_cost_profit_and_fees_by_market_and_by_event()
    {
        await using TestExchange exchange = await TestExchange.StartAsync();
        RestClient alice = exchange.Rest("alice");
        await alice.Bids(10, at: 0.52m, Gull);
        await alice.Asks(4, at: 0.48m, Gull);
        await alice.Asks(5, at: 0.30m, Tern);

        await alice.GetAsync("/portfolio/positions").ShouldShow($$"""
            { "market_positions": [
                { "ticker": "{{Gull}}", "position": 6, "market_exposure_dollars": "3.120000", "total_traded_dollars": "7.280000",
                  "realized_pnl": -16, "realized_pnl_dollars": "-0.160000", "fees_paid": 25, "fees_paid_dollars": "0.244700" },
                { "ticker": "{{Tern}}", "position": -5, "position_fp": "-5.00", "market_exposure": 350 }],
              "event_positions": [
                { "event_ticker": "REGATTA-FINAL", "total_cost": 1078, "total_cost_shares": 19, "event_exposure": 662 }] }
            """);
    }

    [Fact]
    public async Task Every_filter_narrows_positions_and_an_event_is_on_one_page_only()
    {
        await using TestExchange exchange = await TestExchange.StartAsync();
        RestClient alice = exchange.Rest("alice");
        await alice.Bids(1, at: 0.52m, Gull);
        await alice.Bids(1, at: 0.33m, Tern);
        await alice.Asks(1, at: 0.30m, Tern);
        await alice.Bids(3, at: 0.10m);
        await alice.Bids(1, at: 0.43m, "RAIN-TOMORROW", """ "subaccount": 1 """);

        Assert.Equal([Gull, Tern], await alice.ReadsAllPages("/portfolio/positions?limit=1", "market_positions", "ticker"));
        await Lists("count_filter=position", Gull);
        await Lists("count_filter=total_traded", Gull, Tern);
        await Lists("count_filter=position,resting_order_count", Gull, Heat);
        await Lists($"ticker={Tern}", Tern);
        await Lists("event_ticker=REGATTA-FINAL", Gull, Tern);
        await Lists("subaccount=1", "RAIN-TOMORROW");
        await Lists("exchange_index=1");
        await alice.GetAsync("/portfolio/positions?count_filter=luck").ShouldRefuseParameter("count_filter");

        JsonElement first = await alice.GetAsync("/portfolio/positions?limit=1")
            .ShouldShow("""{ "event_positions": [{ "total_cost_shares": 3 }] }""");
        await alice.GetAsync($"/portfolio/positions?limit=1&cursor={first.Text("cursor")}")
            .ShouldShow("""{ "event_positions": [] }""");

        Task Lists(string query, params string[] tickers) =>
            alice.GetAsync($"/portfolio/positions?{query}").ShouldList("market_positions", "ticker", tickers);
    }

    [Fact]
    public async Task Settlement_pays_the_revenue_shown_and_ends_the_position()
    {
        await using TestExchange exchange = await TestExchange.StartAsync();
        RestClient alice = exchange.Rest("alice");
        await alice.Bids(10, at: 0.43m, "RAIN-TOMORROW");
        await alice.Asks(10, at: 0.48m, Gull, """ "subaccount": 1 """);
        await exchange.Server.SettleMarketAsync("RAIN-TOMORROW", MarketOutcome.Yes);
        await exchange.Server.AdvanceClockAsync(TimeSpan.FromSeconds(10));
        await exchange.Server.SettleMarketAsync(Gull, MarketOutcome.Scalar(0.25m));

        await alice.GetAsync("/portfolio/settlements").ShouldShow("""
            { "settlements": [
                { "market_result": "scalar", "value": 25, "no_count": 10, "no_total_cost": 520, "yes_total_cost": 0,
                  "revenue": 750 },
                { "ticker": "RAIN-TOMORROW", "market_result": "yes", "value": 100, "yes_count_fp": "10.00", "no_count": 0,
                  "yes_total_cost_dollars": "4.300000", "revenue": 1000, "fee_cost": "0.171600",
                    "settled_time": "2026-11-02T15:00:00Z" }] }
            """);
        await alice.GetAsync("/portfolio/balance").ShouldShow("""{ "balance_dollars": "10005.5284" }""");
        await alice.GetAsync("/portfolio/positions").ShouldList("market_positions", "ticker");
        await alice.GetAsync("/portfolio/positions?settlement_status=settled")
            .ShouldShow("""{ "market_positions": [{ "position": 0, "market_exposure": 0, "realized_pnl": 570 }] }""");

        Assert.Equal(["750", "1000"], await alice.ReadsAllPages("/portfolio/settlements?limit=1", "settlements", "revenue"));
        string[] filters = [$"ticker={Gull}", "event_ticker=REGATTA-FINAL", "subaccount=1", $"min_ts={StartSeconds + 1}"];
        foreach (string filter in filters)
        {
            await alice.GetAsync($"/portfolio/settlements?{filter}").ShouldList("settlements", "ticker", Gull);
        }
    }

    [Fact]
    public async Task Collateral_that_netting_returned_early_is_not_paid_again_at_settlement()
    {
        await using TestExchange exchange = await TestExchange.StartAsync();
        RestClient alice = exchange.Rest("alice");
        await alice.Asks(10, at: 0.48m, Gull);
        await alice.Asks(10, at: 0.30m, Tern);
        long before = await Cents();

        await alice.PutAsync("/portfolio/subaccounts/netting", """{ "subaccount_number": 0, "enabled": true }""").ShouldBe(200);
        await alice.GetAsync("/portfolio/subaccounts/netting").ShouldList("netting_configs", "enabled", "True", "False", "False");
        Assert.Equal(before + 1000, await Cents());

        await exchange.Server.SettleMarketAsync(Gull, MarketOutcome.No);
        await exchange.Server.SettleMarketAsync(Tern, MarketOutcome.No);
        await alice.GetAsync("/portfolio/settlements").ShouldList("settlements", "revenue", "1000", "0");
        Assert.Equal(before + 2000, await Cents());

        async Task<long> Cents() => (await alice.GetAsync("/portfolio/balance").ShouldBe(200)).GetProperty("balance").GetInt64();
    }
}
