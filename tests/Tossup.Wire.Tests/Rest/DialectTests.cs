using static Tossup.Wire.Tests.Rest.Trading;

namespace Tossup.Wire.Tests.Rest;

public sealed class DialectTests
{
    private const string ShardTransfer = "/portfolio/intra_exchange_instance_transfer";
    private const string OnShardTwo = """{ "markets": [{ "ticker": "COIN", "exchange_index": 2 }] }""";
    private const string Coin = """ "ticker": "COIN" """;

    [Theory]
    [InlineData("POST", "")]
    [InlineData("POST", "/batched")]
    [InlineData("DELETE", "/batched")]
    [InlineData("DELETE", "/any")]
    [InlineData("POST", "/any/amend")]
    [InlineData("POST", "/any/decrease")]
    public async Task In_November_the_old_write_routes_are_gone_before_authentication(string method, string path)
    {
        await using TestExchange exchange = await TestExchange.StartAsync(dialect: Strict);

        await exchange.Anonymous.SendAsync(new HttpMethod(method), V1 + path, "{}")
            .ShouldFail(410, "deprecated_v1_order_endpoint");
    }

    [Theory]
    [InlineData("classic", 201, 201)]
    [InlineData(Strict, 400, 409)]
    public async Task November_is_stricter_about_the_characters_and_the_reuse_of_client_ids(string dialect, int odd, int reused)
    {
        await using TestExchange exchange = await TestExchange.StartAsync(dialect: dialect);
        RestClient alice = exchange.Rest("alice");
        string order = Order(""" "client_order_id": "a_Z-0:+=/", "time_in_force": "immediate_or_cancel" """);

        await alice.PostAsync(V2, Order(""" "client_order_id": "my \"order\".1" """)).ShouldBe(odd);
        await alice.PostAsync(V2, order).ShouldBe(201);
        await alice.PostAsync(V2, order).ShouldBe(reused);
    }

    [Theory]
    [InlineData("classic", "canceled")]
    [InlineData(Strict, "resting")]
    public async Task In_November_a_group_triggers_only_beyond_its_limit(string dialect, string status)
    {
        await using TestExchange exchange = await TestExchange.StartAsync(dialect: dialect);
        (RestClient alice, RestClient bob) = (exchange.Rest("alice"), exchange.Rest("bob"));
        (_, string inGroup) = await OrderGroupTests.Creates(bob, """{ "contracts_limit": 1 }""");
        string quote = await bob.Bids(5, at: 0.43m, terms: inGroup);

        await alice.Asks(1, at: 0.43m);

        await bob.OrderShouldBe(quote, status);
    }

    [Theory]
    [InlineData("classic", 409, """{ "error": { "code": "fill_or_kill_insufficient_resting_volume" } }""")]
    [InlineData(Strict, 201, """{ "fill_count": "6.00", "remaining_count": "0.00" }""")]
    public async Task In_November_fill_or_kill_counts_own_orders_and_keeps_the_fills_before_them(
        string dialect, int status, string reply)
    {
        await using TestExchange exchange = await TestExchange.StartAsync(dialect: dialect);
        RestClient alice = exchange.Rest("alice");
        await exchange.Rest("bob").Asks(6, at: 0.40m);
        await alice.Asks(4, at: 0.40m);

        await alice.PostAsync(V2, Order(""" "time_in_force": "fill_or_kill" """)).ShouldBe(status, reply);
    }

    [Fact]
    public async Task Classic_has_one_shard_whatever_a_client_names()
    {
        await using TestExchange exchange = await TestExchange.StartAsync(OnShardTwo);
        RestClient alice = exchange.Rest("alice");

        string order = await alice.Bids(1, at: 0.10m, "COIN", """ "exchange_index": 2 """);

        await alice.OrderShouldShow(order, """{ "exchange_index": 0 }""");
        await alice.DeleteAsync($"{V2}/{order}").ShouldBe(200);
        await alice.PostAsync(ShardTransfer, Move("")).ShouldFail(400, "invalid_parameters", "the same");
    }

    [Fact]
    public async Task In_November_a_shard_has_to_be_funded_before_it_trades()
    {
        await using TestExchange exchange = await TestExchange.StartAsync(OnShardTwo, Strict);
        RestClient alice = exchange.Rest("alice");
        await alice.PostAsync(V2, Order(Coin)).ShouldFail(404, "insufficient_shard_balance");

        string transfer = (await alice.PostAsync(ShardTransfer, Move("")).ShouldBe(200)).Text("transfer_id");

        await alice.PostAsync(V2, Order($""" {Coin}, "count": "100" """)).ShouldFail(400, "insufficient_balance");
        await alice.OrderShouldShow(await alice.Bids(10, at: 0.40m, "COIN"), """{ "exchange_index": 2 }""");
        await alice.GetAsync("/portfolio/balance?exchange_index=2").ShouldShow("""
            { "balance": 2500, "balance_breakdown": [{ "balance": "11974.9999" }, { "balance": "25.0001" }] }
            """);
        await alice.GetAsync("/portfolio/balance").ShouldShow("""{ "balance": 1000000 }""");
        await alice.GetAsync($"{ShardTransfer}s").ShouldList("transfers", "transfer_id", transfer);
        await alice.GetAsync($"{ShardTransfer}s/{transfer}")
            .ShouldShow("""{ "transfer": { "amount": "25.0001", "destination_exchange_shard": 2, "status": "complete" } }""");
        await exchange.Rest("bob").GetAsync($"{ShardTransfer}s/{transfer}").ShouldFail(404, "not_found");
        await alice.GetAsync("/portfolio/subaccounts/transfers").ShouldList("transfers", "transfer_id");
        await alice.GetAsync("/exchange/status").ShouldList("exchange_index_statuses", "exchange_index", "0", "2");
        await alice.PostAsync(ShardTransfer, Move(""" "destination": "margined" """)).ShouldFail(501, "not_implemented");
    }

    [Fact]
    public async Task In_November_a_request_sent_to_the_wrong_shard_finds_nothing_there()
    {
        await using TestExchange exchange = await TestExchange.StartAsync(OnShardTwo, Strict);
        RestClient alice = exchange.Rest("alice");
        await alice.PostAsync(ShardTransfer, Move("")).ShouldBe(200);
        string order = $"{V2}/{await alice.Bids(10, at: 0.40m, "COIN")}";
        (_, string inGroupOnZero) = await OrderGroupTests.Creates(alice, """{ "contracts_limit": 5 }""");
        (string group, string inGroup) =
            await OrderGroupTests.Creates(alice, """{ "contracts_limit": 5, "exchange_index": 2 }""");

        await alice.PostAsync(V2, Order($""" {Coin}, "exchange_index": 0 """)).ShouldFail(404, "market_not_found");
        await alice.PostAsync(V2, Order($""" {Coin}, "exchange_index": 1 """)).ShouldFail(404, "insufficient_shard_balance");
        await alice.PostAsync(V2, Order($"{Coin}, {inGroupOnZero}")).ShouldFail(404, "order_group_not_found");
        await alice.PostAsync($"{order}/amend", Order($""" {Coin}, "exchange_index": 0 """)).ShouldFail(404, "not_found");
        await alice.DeleteAsync(order).ShouldFail(404, "not_found");
        await alice.DeleteAsync($"{order}?exchange_index=1").ShouldFail(404, "insufficient_shard_balance");
        await alice.DeleteAsync($"{order}?exchange_index=-1").ShouldRefuseParameter("market_ticker");
        await alice.PutAsync($"{group}/trigger").ShouldFail(404, "order_group_not_found");

        await alice.Bids(1, at: 0.10m, "COIN", inGroup);
        await alice.PutAsync($"{group}/trigger?exchange_index=2").ShouldBe(200);
        await alice.PostAsync($"{order}/decrease", """{ "reduce_by": "1", "exchange_index": 2 }""").ShouldBe(200);
        await alice.DeleteAsync($"{order}?market_ticker=COIN").ShouldShow("""{ "reduced_by": "9.00" }""");
    }

    [Fact]
    public async Task In_November_a_subaccount_is_opened_and_funded_on_each_shard()
    {
        await using TestExchange exchange = await TestExchange.StartAsync(OnShardTwo, Strict);
        RestClient alice = exchange.Rest("alice");
        await alice.PostAsync(ShardTransfer, Move("")).ShouldBe(200);

        await alice.PostAsync("/portfolio/subaccounts", """{ "exchange_index": 2 }""")
            .ShouldBe(201, """{ "subaccount_number": 1 }""");
        await alice.PostAsync("/portfolio/subaccounts/transfer", CashTests.Transfer(""" "exchange_index": 2 """)).ShouldBe(200);
        await alice.PostAsync(ShardTransfer, Move(""" "source_subaccount": 2, "destination_subaccount": 1 """)).ShouldBe(200);

        await alice.GetAsync("/portfolio/subaccounts/balances")
            .ShouldList("subaccount_balances", "balance", "9974.9999", "1000.0000", "974.9999", "12.6601", "37.3401");
    }

    private static string Move(string terms) => Merge(
        """{ "source": "event_contract", "destination": "event_contract", "amount": 250001, "destination_exchange_shard": 2 }""",
        terms);
}
