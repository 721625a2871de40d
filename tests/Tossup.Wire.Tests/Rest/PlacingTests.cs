using System.Text.Json;
using static Tossup.Wire.Tests.Rest.Trading;

namespace Tossup.Wire.Tests.Rest;

public sealed class PlacingTests
{
    [Theory]
    [InlineData("yes", "buy", "yes", "bid")]
    [InlineData("no", "sell", "yes", "bid")]
    [InlineData("no", "buy", "no", "ask")]
    [InlineData("yes", "sell", "no", "ask")]
    public async Task An_order_reads_back_with_the_side_and_action_it_was_placed_with(
        string side, string action, string outcome, string book)
    {
        await using TestExchange exchange = await TestExchange.StartAsync();
        RestClient alice = exchange.Rest("alice");
        string direction = $""" "side": "{side}", "action": "{action}" """;

        JsonElement placed = await alice.PostAsync(V1, ClassicOrder(direction)).ShouldBe(201);

        await alice.OrderShouldShow(placed.Text("order", "order_id"), $$"""
            { {{direction}}, "outcome_side": "{{outcome}}", "book_side": "{{book}}" }
            """);
        await alice.GetAsync($"/markets/{Heat}").ShouldShow($$"""{ "market": { "yes_{{book}}": 40 } }""");
    }

    [Fact]
    public async Task A_V2_order_reports_its_average_price_and_fee_and_reads_back_as_selling_yes()
    {
        await using TestExchange exchange = await TestExchange.StartAsync();
        RestClient alice = exchange.Rest("alice");

        JsonElement placed = await alice.PostAsync(V2, Order("""
            "ticker": "RAIN-TOMORROW", "side": "ask", "count": "400", "price": "0.39", "client_order_id": "sweep"
            """)).ShouldBe(201, $$"""
            { "client_order_id": "sweep", "fill_count": "350.00", "remaining_count": "50.00",
              "average_fill_price": "0.3929", "average_fee_paid": "0.0167", "ts_ms": {{StartSeconds}}000 }
            """);

        await alice.OrderShouldShow(placed.Text("order_id"), """{ "side": "yes", "action": "sell", "taker_fill_cost": 21250 }""");
    }

    [Fact]
    public async Task A_market_order_takes_what_there_is_up_to_its_price_and_never_rests()
    {
        await using TestExchange exchange = await TestExchange.StartAsync();
        RestClient alice = exchange.Rest("alice");
        const string Market = """ "ticker": "RAIN-TOMORROW", "type": "market", "count": 1000 """;

        await alice.PostAsync(V1, ClassicOrder($""" {Market}, "yes_price": 43 """))
            .ShouldBe(201, """{ "order": { "type": "market", "status": "canceled", "fill_count": 100 } }""");
        await alice.PostAsync(V1, ClassicOrder($""" {Market}, "yes_price": null """))
            .ShouldBe(201, """{ "order": { "yes_price": 99, "fill_count": 750 } }""");
    }

    [Fact]
    public async Task Integer_fields_round_costs_up_and_truncate_prices_and_counts()
    {
        await using TestExchange exchange = await TestExchange.StartAsync();

        await exchange.Rest("alice").PostAsync(V1, ClassicOrder("""
            "ticker": "COMET-YEAR", "count": null, "count_fp": "2.50", "yes_price": null, "yes_price_dollars": "0.017"
            """)).ShouldBe(201, """
            { "order": { "status": "executed", "yes_price": 1, "no_price": 98, "no_price_dollars": "0.9830",
                         "fill_count": 2, "fill_count_fp": "2.50", "taker_fill_cost": 5, "taker_fill_cost_dollars": "0.0425",
                         "taker_fees": 1, "taker_fees_dollars": "0.0030" } }
            """);
    }

    [Fact]
    public async Task An_unfilled_IOC_and_a_self_trade_stop_succeed_with_nothing_remaining()
    {
        await using TestExchange exchange = await TestExchange.StartAsync();
        RestClient alice = exchange.Rest("alice");
        const string Nothing = """{ "fill_count": "0.00", "remaining_count": "0.00" }""";
        string own = await alice.Asks(5, at: 0.50m, terms: """ "subaccount": 1 """);

        JsonElement missed = await alice.PostAsync(V2, Order(""" "time_in_force": "immediate_or_cancel" """))
            .ShouldBe(201, Nothing);
        missed.ShouldLack("average_fill_price", "average_fee_paid", "client_order_id");
        await alice.PostAsync(V2, Order(""" "price": "0.50" """)).ShouldBe(201, Nothing);
        await alice.OrderShouldBe(own, "resting");

        await alice.PostAsync(V2, Order(""" "price": "0.50", "self_trade_prevention_type": "maker" """))
            .ShouldBe(201, """{ "remaining_count": "10.00" }""");
        await alice.OrderShouldBe(own, "canceled");
    }

    [Fact]
    public async Task Fill_or_kill_and_a_maximum_cost_trade_all_or_nothing()
    {
        await using TestExchange exchange = await TestExchange.StartAsync();
        RestClient alice = exchange.Rest("alice");
        const string Killed = "fill_or_kill_insufficient_resting_volume";
        await exchange.Rest("bob").Asks(10, at: 0.40m);

        await alice.PostAsync(V2, Order(""" "count": "11", "time_in_force": "fill_or_kill" """)).ShouldFail(409, Killed);
        await alice.PostAsync(V1, ClassicOrder(""" "buy_max_cost": 416 """)).ShouldFail(409, Killed);
        await alice.PostAsync(V1, ClassicOrder(""" "buy_max_cost": 417 """))
            .ShouldBe(201, """{ "order": { "fill_count": 10, "taker_fees_dollars": "0.1680" } }""");
    }

    [Fact]
    public async Task Reduce_only_and_the_sell_floor_never_turn_a_position_round()
    {
        await using TestExchange exchange = await TestExchange.StartAsync();
        RestClient alice = exchange.Rest("alice");
        const string Sell = """ "ticker": "RAIN-TOMORROW", "action": "sell" """;
        await alice.Bids(4, at: 0.43m, "RAIN-TOMORROW");

        await alice.PostAsync(V1, ClassicOrder($""" {Sell}, "sell_position_floor": 0 """))
            .ShouldFail(400, "EXCEEDED_SELL_POSITION_FLOOR");
        await alice.PostAsync(V1, ClassicOrder($""" {Sell}, "reduce_only": true, "time_in_force": "immediate_or_cancel" """))
            .ShouldBe(201, """{ "order": { "fill_count": 4, "status": "executed" } }""");
    }

    [Fact]
    public async Task An_order_expires_on_the_exchange_clock()
    {
        await using TestExchange exchange = await TestExchange.StartAsync();
        RestClient alice = exchange.Rest("alice");
        JsonElement placed = await alice.PostAsync(V1, ClassicOrder($""" "expiration_ts": {StartSeconds + 60} """)).ShouldBe(201);

        await exchange.Server.AdvanceClockAsync(TimeSpan.FromSeconds(59));
        await alice.OrderShouldBe(placed.Text("order", "order_id"), "resting");
        await exchange.Server.AdvanceClockAsync(TimeSpan.FromSeconds(1));
        await alice.OrderShouldBe(placed.Text("order", "order_id"), "canceled");
    }

    [Fact]
    public async Task Each_bad_V2_order_gets_its_own_code_and_nothing_is_placed()
    {
        await using TestExchange exchange = await TestExchange.StartAsync();
        await exchange.Server.AddScenarioAsync("""{ "markets": [{ "ticker": "WHOLE", "fractional_trading_enabled": false }] }""");
        RestClient alice = exchange.Rest("alice");
        string first = await alice.Bids(1, at: 0.10m, terms: """ "client_order_id": "taken" """);
        const string Ioc = """ "time_in_force": "immediate_or_cancel" """;
        (string Terms, int Status, string Code, string? Details)[] orders =
        [
            (""" "ticker": null """, 400, "missing_parameters", "ticker"),
            (""" "time_in_force": null """, 400, "missing_parameters", "time_in_force"),
            (""" "self_trade_prevention_type": null """, 400, "missing_parameters", "self_trade_prevention_type"),
            (""" "side": null """, 400, "invalid_order", "side"),
            (""" "side": "yes" """, 400, "invalid_order", "bid, ask"),
            (""" "count": null """, 400, "invalid_order", "count"),
            (""" "count": "0" """, 400, "invalid_order", "count"),
            (""" "count": "1.001" """, 400, "invalid_order", "count"),
            (""" "count": "2000000000" """, 400, "invalid_order_size", null),
            (""" "count": "1.5", "ticker": "WHOLE" """, 400, "invalid_order_size", null),
            (""" "price": null """, 400, "invalid_order", "price"),
            (""" "price": "cheap" """, 400, "invalid_order", "price"),
            (""" "price": "0" """, 400, "invalid_price", null),
            (""" "price": "1.00" """, 400, "invalid_price", null),
            (""" "price": "40" """, 400, "invalid_price", null),
            (""" "price": "0.405" """, 400, "invalid_price", null),
            (""" "count": "100000" """, 400, "insufficient_balance", null),
            (""" "ticker": "SNOW-WINTER-T200", "count": "2000", "price": "0.20" """, 400, "EXCEEDED_PER_MARKET_RISK_LIMIT", null),
            (""" "ticker": "RAIN-TOMORROW", "price": "0.43", "post_only": true """, 400, "invalid_order", "post only cross"),
            ($""" {Ioc}, "post_only": true """, 400, "Post_only_but_execution_type_can't_rest", null),
            ($""" {Ioc}, "expiration_time": {StartSeconds + 9} """,
                400, "Cannot_specify_both_IoC_and_expiration_timestamp", null),
            ($""" "expiration_time": {StartSeconds} """, 400, "EXPIRED_TIMESTAMP", null),
            ($""" "expiration_time": {StartSeconds}000 """, 400, "invalid_order", "expiration_time must be in seconds"),
            (""" "reduce_only": true """, 400, "invalid_order", "reduce_only can only be used with IoC orders"),
            ($""" "client_order_id": "{new string('x', 65)}" """, 400, "invalid_parameters", null),
            (""" "client_order_id": "taken" """, 409, "order_already_exists", null),
            (""" "ticker": "NO-SUCH-MARKET" """, 404, "market_not_found", null),
            (""" "order_group_id": "mine" """, 400, "invalid_order", "order_group_id"),
            ($""" "order_group_id": "{Guid.Empty}" """, 404, "order_group_not_found", null),
            (""" "subaccount": 9 """, 404, "not_found", "CUSTOMER_ACCOUNT_NOT_FOUND"),
            (""" "subaccount": 33 """, 400, "invalid_order", "subaccount must be from 0 to 32"),
            (""" "exchange_index": -2 """, 400, "exchange_index_must_be_between_-1_and_100", null),
        ];

        foreach ((string terms, int status, string code, string? details) in orders)
        {
            await alice.PostAsync(V2, Order(terms)).ShouldFail(status, code, details);
        }

        await alice.GetAsync(V1).ShouldList("orders", "order_id", first);
    }

    [Fact]
    public async Task A_V1_order_needs_one_price_and_one_count()
    {
        await using TestExchange exchange = await TestExchange.StartAsync();
        RestClient alice = exchange.Rest("alice");

        await alice.PostAsync(V1, ClassicOrder(""" "yes_price": null """)).ShouldFail(400, "invalid_order", "exactly one");
        await alice.PostAsync(V1, ClassicOrder(""" "no_price": 60 """)).ShouldFail(400, "invalid_order", "exactly one");
        await alice.PostAsync(V1, ClassicOrder(""" "count_fp": "11" """)).ShouldFail(400, "invalid_order", "must match");
        await alice.PostAsync(V1, ClassicOrder(""" "sell_position_floor": 1 """))
            .ShouldFail(400, "invalid_order", "can only be 0");
        await alice.PostAsync(V1, ClassicOrder(""" "count_fp": "10.00" """)).ShouldBe(201);
    }

    [Fact]
    public async Task Pauses_refuse_orders_and_only_an_exchange_pause_refuses_cancels()
    {
        await using TestExchange exchange = await TestExchange.StartAsync();
        RestClient alice = exchange.Rest("alice");
        (string first, string second) = (await alice.Bids(1, at: 0.10m), await alice.Bids(1, at: 0.10m));
        string wary = await alice.Bids(1, at: 0.10m, terms: """ "cancel_order_on_pause": true """);
        await exchange.Server.PauseMarketAsync(Euro);
        await alice.PostAsync(V2, Order($""" "ticker": "{Euro}" """)).ShouldFail(409, "market_inactive");

        await exchange.Server.PauseTradingAsync();
        await alice.GetAsync("/exchange/status").ShouldShow("""{ "exchange_active": true, "trading_active": false }""");
        await alice.OrderShouldBe(wary, "canceled");
        await alice.PostAsync(V2, Order()).ShouldFail(409, "trading_is_paused");
        await alice.DeleteAsync($"{V2}/{first}").ShouldBe(200);

        await exchange.Server.PauseExchangeAsync();
        await alice.GetAsync("/exchange/status").ShouldShow("""{ "exchange_active": false, "trading_active": false }""");
        await alice.DeleteAsync($"{V2}/{second}").ShouldFail(409, "exchange_is_paused");
    }
}
