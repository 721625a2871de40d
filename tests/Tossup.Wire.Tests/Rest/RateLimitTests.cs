using Tossup.Wire.Tests.Fix;
using static Tossup.Wire.Tests.Rest.Trading;

namespace Tossup.Wire.Tests.Rest;

public sealed class RateLimitTests
{
    private const string Members = """
        { "markets": [{ "ticker": "HIGHNY-23DEC31" }, { "ticker": "COIN", "exchange_index": 2 }],
          "accounts": [
            { "name": "basic", "tier": "basic", "balance_dollars": "1000", "shards": { "2": "1000" },
              "keys": [{ "type": "ed25519" }, { "type": "ed25519" }] },
            { "name": "premier", "tier": "premier", "balance_dollars": "1000", "keys": [{ "type": "ed25519" }] },
            { "name": "free", "balance_dollars": "1000", "keys": [{ "type": "ed25519" }] }] }
        """;

    private const string TooMany = "too_many_requests";

    [Fact]
    public async Task A_members_keys_share_a_write_bucket_that_refills_on_the_exchange_clock()
    {
        await using TestExchange exchange = await TestExchange.StartAsync(Members);
        RestClient basic = exchange.Rest("basic");
        string order = await basic.Bids(1, at: 0.10m);
        await basic.PostAsync(V2, "not even JSON").ShouldBe(400);
        await basic.PostAsync($"{V2}/batched", Orders(8)).ShouldBe(201);

        await exchange.Rest("basic", key: 1).PostAsync(V2, Order()).ShouldFail(429, TooMany);
        await basic.GetAsync(V1).ShouldBe(200);
        await exchange.Rest("free").PostAsync($"{V2}/batched", Orders(100)).ShouldBe(201);

        await exchange.Server.AdvanceClockAsync(TimeSpan.FromMilliseconds(119));
        await basic.DeleteAsync($"{V2}/{order}").ShouldBe(200);
        await basic.PostAsync(V2, Order()).ShouldFail(429, TooMany);
        await exchange.Server.AdvanceClockAsync(TimeSpan.FromMilliseconds(1));
        await basic.PostAsync(V2, Order()).ShouldBe(201);
    }

    [Fact]
    public async Task REST_and_FIX_drain_the_same_bucket()
    {
        await using TestExchange exchange = await TestExchange.StartAsync(Members);
        using QuickFixTrader session = await QuickFixTrader.LogOnAsync(exchange, "basic", "21011=Y");
        await exchange.Rest("basic").PostAsync($"{V2}/batched", Orders(9)).ShouldBe(201);

        await session.Sends("35=UOG|20131=1|20132=10").Hears("35=UOH");

        await exchange.Rest("basic").PostAsync(V2, Order()).ShouldFail(429, TooMany);
        await session.Sends("35=UOG|20131=1|20132=10").Hears("35=j|380=8");
    }

    [Fact]
    public async Task A_batch_is_charged_whole_or_not_at_all_and_headers_describe_the_bucket()
    {
        await using TestExchange exchange = await TestExchange.StartAsync(Members);
        RestClient basic = exchange.Rest("basic");

        await basic.PostAsync($"{V2}/batched", Orders(11)).ShouldFail(429, TooMany);
        RestReply placed = await basic.PostAsync($"{V2}/batched", Orders(3));

        Assert.Equal(
            ["100", "70", "0.300", "30"],
            new[] { "Limit", "Remaining", "Reset", "Cost" }
                .Select(name => placed.Headers.GetValues($"X-RateLimit-{name}").Single()));
        await basic.PostAsync($"{V2}/batched", Orders(21)).ShouldFail(400, "too_many_orders_in_batch");
        await exchange.Rest("premier").PostAsync($"{V2}/batched", Orders(100)).ShouldBe(201);
        await exchange.Rest("premier").PostAsync($"{V2}/batched", Orders(101)).ShouldFail(400, "too_many_orders_in_batch");
    }

    [Theory]
    [InlineData("classic", 40, 40)]
    [InlineData(Strict, 60, 1)]
    public async Task Reads_have_their_own_budget_and_in_November_so_does_the_balance(string dialect, int reads, int balances)
    {
        await using TestExchange exchange = await TestExchange.StartAsync(Members, dialect);

        Assert.Equal(reads, await CallsUntilRefused("/portfolio/positions"));
        await exchange.Rest("basic").GetAsync("/markets").ShouldBe(200);
        await exchange.Server.AdvanceClockAsync(TimeSpan.FromHours(1));
        Assert.Equal(balances, await CallsUntilRefused("/portfolio/balance"));

        async Task<int> CallsUntilRefused(string path)
        {
            int calls = 0;
            while (calls < 100 && (await exchange.Rest("basic").GetAsync(path)).Status == 200) calls++;
            return calls;
        }
    }

    [Fact]
    public async Task In_November_each_shard_has_a_write_budget_and_routing_by_ticker_draws_on_all()
    {
        await using TestExchange exchange = await TestExchange.StartAsync(Members, Strict);
        RestClient basic = exchange.Rest("basic");
        const string Direct = """ "ticker": "COIN", "exchange_index": 2 """;

        for (int count = 0; count < 4; count++) await basic.Bids(1, at: 0.10m);
        for (int count = 0; count < 6; count++) await basic.PostAsync(V2, Order(Direct)).ShouldBe(201);

        await basic.PostAsync(V2, Order(Direct)).ShouldFail(429, TooMany);
        await basic.PostAsync(V2, Order()).ShouldFail(429, TooMany);
        await basic.PostAsync($"{V2}/batched", Orders(6)).ShouldBe(201);
    }

    [Fact]
    public async Task A_member_can_read_its_limits_and_the_unusual_costs()
    {
        await using TestExchange exchange = await TestExchange.StartAsync(Members, Strict);

        await exchange.Rest("premier").GetAsync("/account/limits")
            .ShouldShow("""{ "usage_tier": "premier", "write": { "refill_rate": 1200, "bucket_capacity": 3600 } }""");
        await exchange.Rest("free").GetAsync("/account/limits").ShouldShow("""{ "usage_tier": "unlimited" }""");
        await exchange.Anonymous.GetAsync("/account/endpoint_costs").ShouldShow($$"""
            { "default_cost": 10, "endpoint_costs": [
                { "method": "DELETE", "path": "/trade-api/v2{{V2}}", "cost": 2 },
                { "method": "DELETE", "path": "/trade-api/v2{{V2}}/batched", "cost": 2 },
                { "method": "DELETE", "path": "/trade-api/v2{{V2}}/:order_id", "cost": 2 },
                { "method": "GET", "path": "/trade-api/v2{{V1}}/:order_id", "cost": 2 },
                { "method": "POST", "path": "/trade-api/v2/account/api_usage_level/upgrade", "cost": 30 },
                { "method": "GET", "path": "/trade-api/v2/communications/rfqs/:rfq_id/quotes/:quote_id", "cost": 2 },
                { "method": "DELETE", "path": "/trade-api/v2/communications/rfqs/:rfq_id/quotes/:quote_id", "cost": 2 },
                { "method": "PUT", "path": "/trade-api/v2/communications/rfqs/:rfq_id/quotes/:quote_id/confirm", "cost": 1 },
                { "method": "POST", "path": "/trade-api/v2/communications/quotes", "cost": 2 },
                { "method": "GET", "path": "/trade-api/v2/communications/quotes/:quote_id", "cost": 2 },
                { "method": "DELETE", "path": "/trade-api/v2/communications/quotes/:quote_id", "cost": 2 }] }
            """);
    }

    private static string Orders(int count) => Batch(Enumerable.Repeat(Order(), count));
}
