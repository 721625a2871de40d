using static Tossup.Wire.Tests.Rest.Trading;

namespace Tossup.Wire.Tests.Rest;

public sealed class CancelingTests
{
    [Fact]
    public async Task A_cancel_reports_what_it_took_off_the_book()
    {
        await using TestExchange exchange = await TestExchange.StartAsync();
        RestClient alice = exchange.Rest("alice");
        string first = await alice.Bids(10, at: 0.40m);
        string second = await alice.Bids(2.5m, at: 0.30m, terms: """ "client_order_id": "deep" """);
        await exchange.Rest("bob").Asks(3, at: 0.40m);

        await alice.DeleteAsync($"{V1}/{first}").ShouldShow("""
            { "reduced_by": 7, "reduced_by_fp": "7.00", "order": { "status": "canceled", "fill_count": 3, "remaining_count": 0 } }
            """);
        await alice.DeleteAsync($"{V2}/{second}")
            .ShouldShow($$"""{ "order_id": "{{second}}", "client_order_id": "deep", "reduced_by": "2.50" }""");
    }

    [Fact]
    public async Task A_filled_canceled_or_foreign_order_is_not_found()
    {
        await using TestExchange exchange = await TestExchange.StartAsync();
        RestClient alice = exchange.Rest("alice");
        string filled = await alice.Bids(1, at: 0.43m, "RAIN-TOMORROW");
        string canceled = await alice.Bids(1, at: 0.10m);
        await alice.DeleteAsync($"{V2}/{canceled}").ShouldBe(200);
        string elsewhere = await alice.Bids(1, at: 0.10m, terms: """ "subaccount": 1 """);
        string bobs = await exchange.Rest("bob").Bids(1, at: 0.10m);

        foreach (string order in new[] { filled, canceled, elsewhere, bobs, "not-an-id" })
        {
            await alice.DeleteAsync($"{V2}/{order}").ShouldFail(404, "not_found");
        }

        await alice.GetAsync($"{V1}/{bobs}").ShouldFail(404, "not_found");
        await alice.DeleteAsync($"{V2}/{elsewhere}?subaccount=1").ShouldBe(200);
    }

    [Fact]
    public async Task A_decrease_takes_either_a_step_or_a_target_and_zero_cancels()
    {
        await using TestExchange exchange = await TestExchange.StartAsync();
        RestClient alice = exchange.Rest("alice");
        string order = await alice.Bids(10, at: 0.40m);
        (string v1, string v2) = ($"{V1}/{order}/decrease", $"{V2}/{order}/decrease");

        await alice.PostAsync(v1, """{ "reduce_by": 2 }""")
            .ShouldShow("""{ "order": { "remaining_count": 8, "initial_count": 10 } }""");
        await alice.PostAsync(v2, """{ "reduce_to": "5.5" }""").ShouldShow("""{ "remaining_count": "5.50" }""");
        await alice.PostAsync(v2, """{ "reduce_to": "5.5" }""").ShouldFail(400, "AMEND_ORDER_NO_OP");
        await alice.PostAsync(v2, """{ "reduce_to": "6" }""").ShouldFail(400, "invalid_amend_quantity_for_order");
        await alice.PostAsync(v2, """{ "reduce_to": "1", "reduce_by": "1" }""").ShouldFail(400, "invalid_parameters");
        await alice.PostAsync(v1, "{}").ShouldFail(400, "invalid_parameters");
        Assert.False((await alice.PostAsync(v2, "{}").ShouldBe(400)).GetProperty("error").TryGetProperty("details", out _));
        await alice.PostAsync(v1, """{ "reduce_to": 0 }""").ShouldShow("""{ "order": { "status": "canceled" } }""");
    }

    [Fact]
    public async Task Cancel_all_reaches_one_subaccount_or_all_and_never_another_member()
    {
        await using TestExchange exchange = await TestExchange.StartAsync();
        (RestClient alice, RestClient bob) = (exchange.Rest("alice"), exchange.Rest("bob"));
        string primary = await alice.Bids(1, at: 0.10m);
        await alice.Bids(1, at: 0.10m, terms: """ "subaccount": 1 """);
        string second = await alice.Bids(1, at: 0.10m, Euro, """ "subaccount": 2 """);
        string bobs = await bob.Bids(1, at: 0.10m);

        await alice.DeleteAsync($"{V2}?subaccount=1").ShouldBe(204);
        await alice.GetAsync($"{V1}?status=resting").ShouldList("orders", "order_id", second, primary);
        await alice.DeleteAsync(V2).ShouldBe(204);
        await alice.GetAsync($"{V1}?status=resting").ShouldList("orders", "order_id");
        await bob.OrderShouldBe(bobs, "resting");
    }
}
