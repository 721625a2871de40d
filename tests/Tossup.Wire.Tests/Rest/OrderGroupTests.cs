using static Tossup.Wire.Tests.Rest.Trading;

namespace Tossup.Wire.Tests.Rest;

public sealed class OrderGroupTests
{
    private const string Groups = "/portfolio/order_groups";

    [Fact]
    public async Task Too_many_fills_pull_the_makers_quotes_until_the_group_is_reset()
    {
        await using TestExchange exchange = await TestExchange.StartAsync();
        (RestClient alice, RestClient bob) = (exchange.Rest("alice"), exchange.Rest("bob"));
        (string group, string inGroup) = await Creates(bob, """{ "contracts_limit": 10 }""");
        string best = await bob.Bids(12, at: 0.40m, terms: inGroup);
        string deeper = await bob.Bids(20, at: 0.38m, terms: inGroup);
        await bob.GetAsync(group).ShouldShow($$"""
            { "contracts_limit": 10, "contracts_limit_fp": "10.00", "is_auto_cancel_enabled": false,
              "orders": ["{{best}}", "{{deeper}}"] }
            """);

        await alice.Asks(10, at: 0.40m);

        await bob.OrderShouldBe(deeper, "canceled");
        await bob.GetAsync(group).ShouldShow("""{ "is_auto_cancel_enabled": true, "orders": [] }""");
        await bob.PostAsync(V2, Order(inGroup)).ShouldFail(400, "exceeded_order_group_contracts_limit");
        await bob.PutAsync($"{group}/reset", "{}").ShouldBe(200);
        await bob.OrderShouldBe(await bob.Bids(1, at: 0.38m, terms: inGroup), "resting");
    }

    [Fact]
    public async Task A_lower_limit_a_trigger_and_a_delete_each_cancel_the_groups_orders()
    {
        await using TestExchange exchange = await TestExchange.StartAsync();
        RestClient bob = exchange.Rest("bob");
        (string group, string inGroup) = await Creates(bob, """{ "contracts_limit_fp": "100" }""");
        string quote = await bob.Bids(20, at: 0.40m, terms: inGroup);
        await exchange.Rest("alice").Asks(5, at: 0.40m);

        await bob.PutAsync($"{group}/limit", """{ "contracts_limit": 6 }""").ShouldBe(200);
        await bob.OrderShouldBe(quote, "resting");
        await bob.PutAsync($"{group}/limit", """{ "contracts_limit": 5 }""").ShouldBe(200);
        await bob.OrderShouldBe(quote, "canceled");

        await bob.PutAsync($"{group}/reset").ShouldBe(200);
        quote = await bob.Bids(1, at: 0.40m, terms: inGroup);
        await bob.PutAsync($"{group}/trigger").ShouldBe(200);
        await bob.OrderShouldBe(quote, "canceled");

        await bob.PutAsync($"{group}/reset").ShouldBe(200);
        quote = await bob.Bids(1, at: 0.40m, terms: inGroup);
        await bob.DeleteAsync(group).ShouldBe(200);
        await bob.OrderShouldBe(quote, "canceled");
        await bob.GetAsync(group).ShouldFail(404, "order_group_not_found");
    }

    [Fact]
    public async Task A_group_exists_only_for_its_own_subaccount()
    {
        await using TestExchange exchange = await TestExchange.StartAsync();
        RestClient bob = exchange.Rest("bob");
        await Creates(bob, """{ "contracts_limit": 7 }""");
        (string group, string inGroup) = await Creates(bob, """{ "contracts_limit": 8, "subaccount": 1 }""");

        await bob.GetAsync(Groups).ShouldList("order_groups", "contracts_limit", "7", "8");
        await bob.GetAsync($"{Groups}?subaccount=1").ShouldList("order_groups", "contracts_limit", "8");
        await bob.GetAsync($"{group}?subaccount=0").ShouldFail(404, "order_group_not_found");
        await bob.PutAsync($"{group}/trigger").ShouldFail(404, "order_group_not_found");
        await bob.PostAsync(V2, Order(inGroup)).ShouldFail(404, "order_group_not_found");
        await exchange.Rest("alice").GetAsync(group).ShouldFail(404, "order_group_not_found");
        await bob.PutAsync($"{group}/trigger?subaccount=1").ShouldBe(200);
    }

    [Fact]
    public async Task A_limit_is_required_and_bounded()
    {
        await using TestExchange exchange = await TestExchange.StartAsync();
        RestClient bob = exchange.Rest("bob");

        await bob.PostAsync($"{Groups}/create", "{}").ShouldFail(400, "missing_parameters", "contracts_limit");
        await bob.PostAsync($"{Groups}/create", """{ "contracts_limit": 0 }""").ShouldFail(400, "invalid_parameters");
        await bob.PostAsync($"{Groups}/create", """{ "contracts_limit": 1000001 }""")
            .ShouldFail(400, "invalid_parameters", "1 to 1000000");
        await bob.GetAsync(Groups).ShouldList("order_groups", "id");
    }

    /// <summary>The new group's path, and the terms that put an order in it.</summary>
    internal static async Task<(string Path, string Terms)> Creates(RestClient trader, string body)
    {
        string id = (await trader.PostAsync($"{Groups}/create", body).ShouldBe(201)).Text("order_group_id");
        return ($"{Groups}/{id}", $""" "order_group_id": "{id}" """);
    }
}
