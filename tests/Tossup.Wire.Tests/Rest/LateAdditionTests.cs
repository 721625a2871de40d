using System.Text.Json;
using static Tossup.Wire.Tests.Rest.Trading;

namespace Tossup.Wire.Tests.Rest;

/// <summary>What Kalshi added or changed after August 2026, which its specification of that month cannot check.</summary>
public sealed class LateAdditionTests
{
    private const string ShardTransfer = "/portfolio/intra_exchange_instance_transfer";

    private const string Scenario = """
        { "series": [{ "ticker": "OIL", "category": "Energy", "categories": ["Energy", "Commodities"] },
            { "ticker": "GAS", "category": "Energy" }],
          "markets": [{ "ticker": "COIN", "exchange_index": 2 }, { "ticker": "GAS-27-A", "yes_ask_dollars": "0.50" },
            { "ticker": "OIL-27-A", "yes_ask_dollars": "0.50",
              "expected_expiration_time": "2028-02-01T00:00:00Z", "latest_expiration_time": "2028-01-01T00:00:00Z" }],
          "accounts": [
            { "name": "maya", "balance_dollars": "100", "subaccounts": { "1": "10" }, "netting": true,
              "keys": [{ "type": "ed25519" }, { "type": "ed25519", "subaccount": 1 }] },
            { "name": "tom", "balance_dollars": "100", "subaccounts": { "1": "10" }, "tier": "basic",
              "keys": [{ "type": "ed25519" }] }] }
        """;

    [Fact]
    public async Task An_amend_sets_keeps_and_removes_an_expiry_without_losing_the_queue_place()
    {
        await using TestExchange exchange = await TestExchange.StartAsync(dialect: Strict);
        RestClient alice = exchange.Rest("alice");
        string order = await alice.Bids(10, at: 0.40m);
        await exchange.Rest("bob").Bids(5, at: 0.40m);

        await Amends($""" "expiration_time": {StartSeconds + 60} """).ShouldBe(200);
        await Amends(""" "count": "9" """).ShouldBe(200);
        await alice.OrderShouldShow(order, """{ "expiration_time": "2026-11-02T15:01:00Z" }""");
        await Amends($""" "expiration_time": {StartSeconds} """).ShouldFail(400, "EXPIRED_TIMESTAMP");
        await Amends($""" "expiration_time": {StartSeconds}000 """).ShouldFail(400, "invalid_order", "in seconds");
        await Amends(""" "count": "9", "expiration_time": 0 """).ShouldBe(200);

        await exchange.Server.AdvanceClockAsync(TimeSpan.FromMinutes(2));
        await alice.OrderShouldShow(order, """{ "status": "resting", "expiration_time": null }""");
        await alice.GetAsync($"{V1}/{order}/queue_position").ShouldShow("""{ "queue_position_fp": "0.00" }""");

        Task<RestReply> Amends(string terms) => alice.PostAsync($"{V2}/{order}/amend", Order(terms));
    }

    [Theory]
    [InlineData("classic", true)]
    [InlineData(Strict, false)]
    public async Task Listings_have_the_new_fields_and_only_classic_keeps_the_dropped_ones(string dialect, bool isClassic)
    {
        await using TestExchange exchange = await TestExchange.StartAsync(Scenario, dialect);
        RestClient anyone = exchange.Anonymous;

        JsonElement listed = await anyone.GetAsync("/events/OIL-27").ShouldShow("""
            { "markets": [{ "settlement_bounds_type": "default", "expected_expiration_time": "2028-01-01T00:00:00Z" }] }
            """);

        string[] names = [.. KalshiSchemas.Fields(listed).Select(field => field.Name)];
        string[] dropped = ["available_on_brokers", "expiration_time", "liquidity_dollars"];
        Assert.Equal(isClassic ? dropped : [], dropped.Intersect(names));
        foreach (string path in new[] { "/markets", "/markets/COIN", "/events/OIL-27" })
        {
            Assert.Equal(isClassic ? "" : "public, max-age=5", $"{(await anyone.GetAsync(path)).Headers.CacheControl}");
        }

        Assert.Null((await anyone.GetAsync("/markets/NOWHERE")).Headers.CacheControl);
        await anyone.GetAsync("/events/OIL-27?exclude_markets=true").ShouldShow("""{ "markets": [] }""");
        await anyone.GetAsync("/events/OIL-27?exclude_markets=1&with_nested_markets=1").ShouldRefuseParameter("exclude_markets");
        await anyone.GetAsync("/series?category=Commodities").ShouldList("series", "ticker", "OIL");
        await anyone.GetAsync("/series/GAS").ShouldShow("""{ "series": { "categories": ["Energy"] } }""");
    }

    [Fact]
    public async Task Portfolio_reads_take_lists_of_tickers_and_tell_of_netting_and_of_every_shard()
    {
        await using TestExchange exchange = await TestExchange.StartAsync(Scenario, Strict);
        (RestClient maya, RestClient tom) = (exchange.Rest("maya"), exchange.Rest("tom"));
        await maya.GetAsync("/portfolio/balance?subaccount=1").ShouldShow("""
            { "balance": 1000, "balance_breakdown": [{ "balance": "110.0000" }, { "exchange_index": 2, "balance": "0.0000" }] }
            """);
        await maya.Bids(1, at: 0.50m, "OIL-27-A");
        await maya.Bids(1, at: 0.50m, "GAS-27-A");
        await tom.Bids(1, at: 0.50m, "GAS-27-A");
        string hundred = $"OIL-27,{string.Join(',', Enumerable.Range(1, 99))}";

        await maya.GetAsync("/portfolio/fills?ticker=OIL-27-A,GAS-27-A").ShouldList("fills", "ticker", "GAS-27-A", "OIL-27-A");
        await maya.GetAsync($"{V1}?event_ticker={hundred}").ShouldList("orders", "ticker", "OIL-27-A");
        await maya.GetAsync($"{V1}?event_ticker={hundred},more").ShouldRefuseParameter("event_ticker");
        await maya.GetAsync("/portfolio/positions").ShouldList("market_positions", "netting_enabled", "True", "True");
        await tom.GetAsync("/portfolio/positions").ShouldList("market_positions", "netting_enabled", "False");
    }

    [Fact]
    public async Task Keys_show_their_type_and_a_member_may_have_a_hundred()
    {
        await using TestExchange exchange = await TestExchange.StartAsync(Scenario, Strict);
        RestClient maya = exchange.Rest("maya");
        const string Quick = """{ "name": "bot", "key_type": "ed25519" }""";

        await maya.PostAsync("/api_keys/generate", """{ "name": "old" }""").ShouldBe(201, """{ "key_type": "rsa" }""");
        await maya.GetAsync("/api_keys").ShouldList("api_keys", "key_type", "ed25519", "ed25519", "rsa");
        for (int keys = 3; keys < 100; keys++) await maya.PostAsync("/api_keys/generate", Quick).ShouldBe(201);

        await maya.PostAsync("/api_keys/generate", Quick).ShouldFail(409, "MAXIMUM_NUMBER_OF_API_KEYS_REACHED");
    }

    [Fact]
    public async Task A_transfer_with_a_client_id_happens_once_and_one_within_a_shard_is_between_subaccounts()
    {
        await using TestExchange exchange = await TestExchange.StartAsync(Scenario, Strict);
        RestClient maya = exchange.Rest("maya");
        const string Id = "5e0c4a6f-1d27-4b0e-9a53-7c1f08d2b6e4", WithId = $""" "client_transfer_id": "{Id}" """;

        await maya.PostAsync(ShardTransfer, Move(WithId)).ShouldBe(200);
        await maya.PostAsync(ShardTransfer, Move(WithId)).ShouldFail(409, "transfer_already_applied");
        await maya.PostAsync(ShardTransfer, Move($""" {WithId}, "source_subaccount": 1 """))
            .ShouldFail(400, "invalid_parameters", "primary");
        string onShardZero = Move(""" "source_subaccount": 1, "destination_exchange_shard": 0 """);
        string within = (await maya.PostAsync(ShardTransfer, onShardZero).ShouldBe(200)).Text("transfer_id");

        await maya.GetAsync($"{ShardTransfer}s").ShouldList("transfers", "client_transfer_id", Id);
        await maya.GetAsync("/portfolio/subaccounts/transfers").ShouldList("transfers", "transfer_id", within);
    }

    [Fact]
    public async Task A_restricted_key_moves_and_reads_its_own_subaccounts_cash_on_each_shard()
    {
        await using TestExchange exchange = await TestExchange.StartAsync(Scenario, Strict);
        (RestClient maya, RestClient desk) = (exchange.Rest("maya"), exchange.Rest("maya", key: 1));
        await maya.PostAsync(ShardTransfer, Move("")).ShouldBe(200);
        await maya.PostAsync("/portfolio/subaccounts", """{ "exchange_index": 2 }""").ShouldBe(201);

        await desk.PostAsync(ShardTransfer, Move(""" "source_subaccount": 1, "destination_subaccount": 1 """)).ShouldBe(200);

        foreach (string terms in new[] { "", """ "source_subaccount": 1 """, """ "destination_subaccount": 1 """ })
        {
            await desk.PostAsync(ShardTransfer, Move(terms)).ShouldFail(403, "subaccount_is_restricted_by_API_key");
        }

        await desk.GetAsync("/portfolio/subaccounts/balances").ShouldList("subaccount_balances", "balance", "9.0000", "1.0000");
        await desk.GetAsync("/api_keys").ShouldBe(403, """
            { "error": { "code": "permission_denied",
              "message": "this API key is restricted to a single sub-account and cannot access this endpoint" } }
            """);
    }

    [Fact]
    public async Task The_basic_tier_has_no_subaccounts_and_pays_for_quotes_on_shard_one()
    {
        await using TestExchange exchange = await TestExchange.StartAsync(Scenario, Strict);
        RestClient tom = exchange.Rest("tom");
        const string TooLow = "subaccount_creation_requires_advanced_api_usage_level";

        await tom.PostAsync("/portfolio/subaccounts").ShouldFail(403, TooLow);
        await tom.PostAsync(ShardTransfer, Move(""" "source_subaccount": 1 """)).ShouldFail(403, TooLow);

        for (int sent = 0; sent < 10; sent++) await tom.DeleteAsync("/communications/rfqs/junk").ShouldBe(400);
        await tom.PostAsync(V2, Order(""" "ticker": "GAS-27-A", "exchange_index": 1 """)).ShouldFail(429, "too_many_requests");
        await tom.Bids(1, at: 0.10m, "GAS-27-A", """ "exchange_index": 0 """);
    }

    [Theory]
    [InlineData("classic", "order_group_not_found")]
    [InlineData(Strict, "not_found")]
    public async Task An_order_cannot_join_the_group_of_another_subaccount(string dialect, string code)
    {
        await using TestExchange exchange = await TestExchange.StartAsync(dialect: dialect);
        (_, string inGroup) = await OrderGroupTests.Creates(exchange.Rest("alice"), """{ "contracts_limit": 5 }""");

        await exchange.Rest("alice").PostAsync(V2, Order($""" {inGroup}, "subaccount": 1 """)).ShouldFail(404, code);
        await exchange.Rest("bob").PostAsync(V2, Order(inGroup)).ShouldFail(404, "order_group_not_found");
    }

    [Theory]
    [InlineData("classic", 404)]
    [InlineData(Strict, 400)]
    public async Task The_id_of_a_quote_or_its_request_has_to_be_a_uuid(string dialect, int status)
    {
        await using TestExchange exchange = await TestExchange.StartAsync(dialect: dialect);
        RestClient alice = exchange.Rest("alice");

        await alice.GetAsync("/communications/rfqs/junk").ShouldBe(status);
        await alice.GetAsync("/communications/quotes/junk").ShouldBe(status);
        await alice.PutAsync($"/communications/rfqs/junk/quotes/{Guid.Empty}/confirm", "{}").ShouldBe(status);
    }

    private static string Move(string terms) => Merge(
        """{ "source": "event_contract", "destination": "event_contract", "amount": 10000, "destination_exchange_shard": 2 }""",
        terms);
}
