using System.Text.Json;
using static Tossup.Wire.Tests.Rest.Trading;

namespace Tossup.Wire.Tests.Rest;

public sealed class AmendTests
{
    [Theory]
    [InlineData("classic", "1", "0.4050", "0.0169")]
    [InlineData("classic", "0.01", "0.004050", "0.000250")]
    [InlineData(Strict, "1", "0.405000", "0.016900")]
    public async Task In_classic_an_orders_costs_have_four_decimals_unless_that_would_round_them(
        string dialect, string count, string cost, string fees)
    {
        await using TestExchange exchange = await TestExchange.StartAsync(
            $$"""{ "markets": [{ "ticker": "{{Heat}}", "price_level_structure": "deci_cent" }] }""", dialect);
        await exchange.Rest("bob").Asks(1, at: 0.405m);

        string order = await exchange.Rest("alice").Bids(1, at: 0.405m, terms: $""" "count": "{count}" """);

        await exchange.Rest("alice")
            .OrderShouldShow(order, $$"""{ "taker_fill_cost_dollars": "{{cost}}", "taker_fees_dollars": "{{fees}}" }""");
    }

    [Fact]
    public async Task Kalshis_example_is_refused_as_printed_and_amends_with_real_ids_and_one_price()
    {
        // The page prints the request's body between quotes, and the reply straight after it.
        string[] page = File.ReadAllText(Checkout.Reference("spec/core/rest-amend-order.txt")).Split('\'');
        int data = Array.FindIndex(page, part => part.EndsWith("--data ", StringComparison.Ordinal));
        string example = page[data + 1];
        var documented =
            JsonElement.Parse(page[data + 2][..(page[data + 2].LastIndexOf("}Endpoint", StringComparison.Ordinal) + 1)]);
        await using TestExchange exchange = await TestExchange.StartAsync();
        RestClient alice = exchange.Rest("alice");
        string order = await alice.Bids(10, at: 0.40m, terms: """ "client_order_id": "first" """);

        await alice.PostAsync($"{V1}/{order}/amend", example).ShouldFail(400, "invalid_order", "exactly one of yes_price");
        JsonElement amended = await alice.PostAsync($"{V1}/{order}/amend", Merge(example, $"""
            "ticker": "{Heat}", "client_order_id": "first", "updated_client_order_id": "second",
            "no_price": null, "yes_price_dollars": null, "no_price_dollars": null
            """)).ShouldShow($$"""
            { "old_order": { "order_id": "{{order}}", "client_order_id": "first", "yes_price": 40, "remaining_count": 10 },
              "order": { "order_id": "{{order}}", "client_order_id": "second", "yes_price": 50, "no_price": 50,
                         "remaining_count": 2, "initial_count": 10, "queue_position": 0 } }
            """);

        foreach (JsonProperty version in documented.EnumerateObject())
        {
            Assert.All(version.Value.EnumerateObject(), field => amended.GetProperty(version.Name).GetProperty(field.Name));
        }
    }

    [Fact]
    public async Task An_amend_that_crosses_shows_the_order_before_and_after_its_fills()
    {
        await using TestExchange exchange = await TestExchange.StartAsync();
        (RestClient alice, RestClient bob) = (exchange.Rest("alice"), exchange.Rest("bob"));
        const string Group = "770e8400-e29b-41d4-a716-446655440002";
        string order = await alice.Bids(10, at: 0.40m, terms: $"""
            "client_order_id": "quote", "order_group_id": "{Group}", "expiration_time": {StartSeconds + 3600},
            "self_trade_prevention_type": "maker", "cancel_order_on_pause": true
            """);
        await bob.Asks(2, at: 0.40m);
        await bob.Asks(3, at: 0.45m);
        await exchange.Server.AdvanceClockAsync(TimeSpan.FromSeconds(1.5));

        await Amend(alice, order, """ "yes_price": 46, "count": 12 """).ShouldShow($$"""
            { "old_order": { "yes_price": 40, "fill_count": 2, "remaining_count": 8, "taker_fees": 0, "maker_fill_cost": 80,
                             "last_update_time": "2026-11-02T15:00:00Z" },
              "order": {
                "order_id": "{{order}}", "user_id": "{{exchange.Server.Accounts["alice"].UserId}}", "client_order_id": "quote",
                "ticker": "{{Heat}}", "side": "yes", "action": "buy", "type": "limit", "status": "resting",
                "yes_price": 46, "no_price": 54, "yes_price_dollars": "0.4600", "no_price_dollars": "0.5400",
                "fill_count": 5, "remaining_count": 7, "initial_count": 10, "queue_position": 0,
                "taker_fees": 6, "taker_fees_dollars": "0.0520", "maker_fees": 0, "maker_fees_dollars": "0.0000",
                "taker_fill_cost": 135, "taker_fill_cost_dollars": "1.3500",
                "maker_fill_cost": 80, "maker_fill_cost_dollars": "0.8000",
                "expiration_time": "2026-11-02T16:00:00Z", "created_time": "2026-11-02T15:00:00Z",
                "last_update_time": "2026-11-02T15:00:01.5Z", "self_trade_prevention_type": "maker",
                "order_group_id": "{{Group}}", "cancel_order_on_pause": true } }
            """);
    }

    [Theory]
    [InlineData(""" "yes_price": 35 """)]
    [InlineData(""" "yes_price": null, "no_price": 65 """)]
    [InlineData(""" "yes_price": null, "yes_price_dollars": "0.35" """)]
    [InlineData(""" "yes_price": null, "no_price_dollars": "0.6500" """)]
    public async Task Each_price_field_is_in_terms_of_its_own_side(string price)
    {
        await using TestExchange exchange = await TestExchange.StartAsync();
        RestClient alice = exchange.Rest("alice");
        string order = await alice.Bids(10, at: 0.40m);

        await Amend(alice, order, $""" {price}, "count": null """)
            .ShouldShow("""{ "order": { "yes_price": 35, "no_price": 65, "remaining_count": 10 } }""");
    }

    [Fact]
    public async Task Only_a_smaller_count_at_the_same_price_keeps_the_queue_place()
    {
        await using TestExchange exchange = await TestExchange.StartAsync();
        RestClient alice = exchange.Rest("alice");
        string order = await alice.Bids(10, at: 0.40m);
        await exchange.Rest("bob").Bids(7, at: 0.40m);

        await Amend(alice, order, """ "count": 5 """).ShouldBe(200);
        await alice.GetAsync($"{V1}/{order}/queue_position").ShouldShow("""{ "queue_position": 0 }""");
        await Amend(alice, order, """ "count": 6 """).ShouldBe(200);
        await alice.GetAsync($"{V1}/{order}/queue_position")
            .ShouldShow("""{ "queue_position": 7, "queue_position_fp": "7.00" }""");
    }

    [Fact]
    public async Task The_count_is_the_new_total_so_the_filled_count_cancels_and_less_is_refused()
    {
        await using TestExchange exchange = await TestExchange.StartAsync();
        RestClient alice = exchange.Rest("alice");
        string order = await alice.Bids(10, at: 0.40m);
        await exchange.Rest("bob").Asks(4, at: 0.40m);

        await Amend(alice, order, """ "count": 3 """).ShouldFail(400, "invalid_amend_quantity_for_order");
        await Amend(alice, order, """ "count": 4 """)
            .ShouldShow("""{ "order": { "status": "canceled", "fill_count": 4, "remaining_count": 0 } }""");
        await Amend(alice, order, """ "count": 9 """).ShouldFail(404, "not_found");
    }

    [Fact]
    public async Task A_refused_amend_names_its_cause_and_leaves_the_order_as_it_was()
    {
        await using TestExchange exchange = await TestExchange.StartAsync();
        (RestClient alice, RestClient bob) = (exchange.Rest("alice"), exchange.Rest("bob"));
        string order = await alice.Bids(10, at: 0.40m, terms: """ "client_order_id": "quote", "post_only": true """);
        string ask = await alice.Asks(1, at: 0.70m, terms: """ "client_order_id": "taken" """);
        await bob.Asks(1, at: 0.60m);
        string before = (await alice.GetAsync($"{V1}/{order}")).Text;

        await Amend(alice, order, "").ShouldFail(400, "AMEND_ORDER_NO_OP");
        await Amend(alice, order, """ "yes_price": null """).ShouldFail(400, "invalid_order", "exactly one");
        await Amend(alice, order, """ "yes_price": 100 """).ShouldFail(400, "invalid_price");
        await Amend(alice, order, """ "yes_price": 60 """).ShouldFail(400, "invalid_order", "post only cross");
        await Amend(alice, order, """ "count": 0 """).ShouldFail(400, "invalid_order", "count");
        await Amend(alice, order, """ "count": 1000000 """).ShouldFail(400, "insufficient_balance");
        await Amend(alice, order, $""" "ticker": "{Euro}" """).ShouldFail(400, "order_ticker_mismatch");
        await Amend(alice, order, """ "action": "sell" """).ShouldFail(400, "order_side_mismatch");
        await Amend(alice, order, """ "client_order_id": "taken" """).ShouldFail(400, "order_id_and_client_order_id_mismatch");
        await Amend(alice, order, """ "updated_client_order_id": "taken" """).ShouldFail(409, "order_already_exists");
        await Amend(alice, order, """ "updated_client_order_id": "é" """).ShouldFail(400, "invalid_parameters");
        await Amend(alice, order, """ "count": 5, "subaccount": 1 """).ShouldFail(404, "not_found");
        await Amend(alice, ask, """ "action": "sell" """).ShouldFail(400, "SELF_CROSS_ATTEMPT");
        await Amend(alice, "no-such-order", "").ShouldFail(404, "not_found");
        await Amend(bob, order, """ "count": 5 """).ShouldFail(404, "not_found");

        Assert.Equal(before, (await alice.GetAsync($"{V1}/{order}")).Text);
    }

    [Fact]
    public async Task A_new_client_id_alone_is_a_change()
    {
        await using TestExchange exchange = await TestExchange.StartAsync();
        RestClient alice = exchange.Rest("alice");

        await Amend(alice, await alice.Bids(10, at: 0.40m), """ "updated_client_order_id": "named" """)
            .ShouldShow("""{ "old_order": { "client_order_id": "" }, "order": { "client_order_id": "named" } }""");
    }

    [Fact]
    public async Task A_V2_amend_reports_counts_only_when_it_changed_them()
    {
        await using TestExchange exchange = await TestExchange.StartAsync(dialect: Strict);
        (RestClient alice, RestClient bob) = (exchange.Rest("alice"), exchange.Rest("bob"));
        string amend = $"{V2}/{await alice.Bids(10, at: 0.40m, terms: """ "subaccount": 1 """)}/amend?subaccount=1";
        await bob.Asks(2, at: 0.40m);
        await bob.Asks(3, at: 0.50m);

        (await alice.PostAsync(amend, Order(""" "price": "0.41" """)).ShouldBe(200)).ShouldLack("fill_count", "remaining_count");
        await alice.PostAsync(amend, Order(""" "price": "0.55" """)).ShouldShow("""
            { "fill_count": "3.00", "remaining_count": "5.00", "average_fill_price": "0.5000", "average_fee_paid": "0.0175" }
            """);
        await alice.PostAsync(amend, Order(""" "updated_client_order_id": "a b" """)).ShouldFail(400, "ID_parse_error");
    }

    private static Task<RestReply> Amend(RestClient trader, string order, string terms) =>
        trader.PostAsync($"{V1}/{order}/amend", ClassicOrder(terms));
}
