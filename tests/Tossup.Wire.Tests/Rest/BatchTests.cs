using System.Text.Json;
using static Tossup.Wire.Tests.Rest.Trading;

namespace Tossup.Wire.Tests.Rest;

public sealed class BatchTests
{
    [Fact]
    public async Task Each_entry_of_a_valid_batch_succeeds_or_carries_its_own_error()
    {
        await using TestExchange exchange = await TestExchange.StartAsync(dialect: Strict);
        RestClient alice = exchange.Rest("alice");

        JsonElement placed = await alice.PostAsync($"{V2}/batched", Batch(
            Order(""" "client_order_id": "a" """),
            Order(""" "client_order_id": "a" """),
            Order(""" "client_order_id": "b c" """),
            Order(""" "count": "100000" """),
            Order(""" "price": "0.30" """))).ShouldBe(201, """
            { "orders": [
                { "client_order_id": "a", "fill_count": "0.00", "remaining_count": "10.00" },
                { "client_order_id": "a", "ts_ms": null, "error": { "code": "order_already_exists" } },
                { "client_order_id": "b c", "error": { "code": "invalid_parameters", "details": "" } },
                { "error": { "code": "insufficient_balance", "message": "insufficient balance", "details": "" } },
                { "remaining_count": "10.00" }] }
            """);
        placed.GetProperty("orders")[1].ShouldLack("order_id");

        string cancel = $$"""{ "order_id": "{{placed.GetProperty("orders")[0].Text("order_id")}}" }""";
        await alice.DeleteAsync($"{V2}/batched", Batch(cancel, cancel, """{ "order_id": "junk" }""")).ShouldShow("""
            { "orders": [
                { "client_order_id": "a", "reduced_by": "10.00" },
                { "reduced_by": "0.00", "error": { "code": "not_found" } },
                { "order_id": "junk", "error": { "code": "not_found" } }] }
            """);
    }

    [Fact]
    public async Task One_invalid_entry_refuses_the_whole_batch()
    {
        await using TestExchange exchange = await TestExchange.StartAsync();
        RestClient alice = exchange.Rest("alice");

        await alice.PostAsync($"{V2}/batched", Batch(Order(), Order(""" "reduce_only": true """)))
            .ShouldFail(400, "invalid_order");
        await alice.PostAsync($"{V2}/batched", Batch(Order(), Order(""" "subaccount": 99 """))).ShouldFail(400, "invalid_order");
        await alice.PostAsync($"{V2}/batched", Batch(Order(), Order(""" "count": 1 """)))
            .ShouldBe(400, """{ "code": "bad_request" }""");
        await alice.PostAsync($"{V2}/batched", Batch()).ShouldFail(400, "invalid_order");
        await alice.DeleteAsync($"{V2}/batched", Batch()).ShouldFail(400, "invalid_parameters");
        await alice.PostAsync($"{V1}/batched", Batch(Enumerable.Repeat(ClassicOrder(), 21)))
            .ShouldFail(400, "too_many_orders_in_batch");

        await alice.GetAsync(V1).ShouldList("orders", "order_id");
    }

    [Fact]
    public async Task Classic_batches_return_whole_orders_and_cancel_by_either_list()
    {
        await using TestExchange exchange = await TestExchange.StartAsync();
        RestClient alice = exchange.Rest("alice");

        JsonElement placed = await alice.PostAsync($"{V1}/batched", Batch(
            ClassicOrder(), ClassicOrder(""" "subaccount": 1 """), ClassicOrder(""" "client_order_id": "c", "yes_price": 0 """)))
            .ShouldBe(201, """
            { "orders": [{ "order": { "status": "resting" } }, { "order": { "subaccount_number": 1 } },
                         { "client_order_id": "c", "error": { "code": "invalid_price" } }] }
            """);
        string[] ids =
            [.. placed.GetProperty("orders").EnumerateArray().Take(2).Select(entry => entry.Text("order", "order_id"))];

        await alice.DeleteAsync($"{V1}/batched", $$"""{ "ids": ["{{ids[0]}}", "{{ids[1]}}"] }""").ShouldShow("""
            { "orders": [{ "reduced_by": 10, "order": { "status": "canceled" } },
              { "reduced_by": 0, "error": { "code": "not_found" } }] }
            """);
        await alice.DeleteAsync($"{V1}/batched", Batch($$"""{ "order_id": "{{ids[1]}}", "subaccount": 1 }"""))
            .ShouldShow("""{ "orders": [{ "reduced_by_fp": "10.00" }] }""");
    }
}
