using static Tossup.Wire.Tests.Rest.Trading;

namespace Tossup.Wire.Tests.Rest;

public sealed class OrderListTests
{
    [Fact]
    public async Task Open_and_finished_orders_make_one_list_that_every_filter_narrows()
    {
        await using TestExchange exchange = await TestExchange.StartAsync();
        RestClient alice = exchange.Rest("alice");
        string resting = await alice.Bids(1, at: 0.10m);
        string executed = await alice.Bids(1, at: 0.43m, "RAIN-TOMORROW");
        await exchange.Server.AdvanceClockAsync(TimeSpan.FromSeconds(10.5));
        string canceled = await alice.Bids(1, at: 0.10m, terms: """ "subaccount": 1, "time_in_force": "immediate_or_cancel" """);
        string gull = await alice.Bids(1, at: 0.10m, "REGATTA-FINAL-GULL", """ "subaccount": 1 """);
        await exchange.Rest("bob").Bids(1, at: 0.10m);

        await Lists("", gull, canceled, executed, resting);
        await Lists("status=resting", gull, resting);
        await Lists("status=executed", executed);
        await Lists("status=canceled", canceled);
        await Lists($"ticker={Heat}", canceled, resting);
        await Lists("ticker=NO-SUCH-MARKET");
        await Lists("event_ticker=REGATTA-FINAL,RAIN-TOMORROW", gull, executed);
        await Lists($"event_ticker=REGATTA-FINAL&ticker={Heat}");
        await Lists("subaccount=1", gull, canceled);
        await Lists("subaccount=0", executed, resting);
        await Lists("exchange_index=1");
        await Lists($"min_ts={StartSeconds + 10}", gull, canceled);
        await Lists($"max_ts={StartSeconds + 9}", executed, resting);
        await Lists($"min_ts={StartSeconds + 1}&max_ts={StartSeconds + 10}", gull, canceled);

        Task Lists(string query, params string[] orders) => alice.GetAsync($"{V1}?{query}")
            .ShouldList("orders", "order_id", orders);
    }

    [Fact]
    public async Task A_cursor_neither_repeats_nor_skips_an_order_while_orders_come_and_go()
    {
        await using TestExchange exchange = await TestExchange.StartAsync();
        RestClient alice = exchange.Rest("alice");
        List<string> newestFirst = [];
        for (int count = 1; count <= 6; count++) newestFirst.Insert(0, await alice.Bids(count, at: 0.10m));
        await alice.DeleteAsync($"{V2}/{newestFirst[2]}").ShouldBe(200);

        Assert.Equal(newestFirst, await alice.ReadsAllPages($"{V1}?limit=2", "orders", "order_id"));

        string cursor = (await alice.GetAsync($"{V1}?limit=4").ShouldBe(200)).Text("cursor");
        await alice.DeleteAsync(V2).ShouldBe(204);
        string newest = await alice.Bids(1, at: 0.10m);
        await alice.GetAsync($"{V1}?cursor={cursor}").ShouldList("orders", "order_id", [.. newestFirst[4..]]);
        await alice.GetAsync($"{V1}?limit=1&cursor=unreadable").ShouldList("orders", "order_id", newest);
    }

    [Fact, InProcess]
    public async Task An_order_that_memory_has_forgotten_is_read_from_the_history()
    {
        await using TestExchange exchange = await TestExchange.StartAsync();
        RestClient alice = exchange.Rest("alice");
        string old = await alice.Bids(1, at: 0.43m, "RAIN-TOMORROW");
        var missed = new Engine.PlaceOrder
        {
            Account = new(exchange.Venue.Directory.FindMember("bob")!.Value),
            Market = exchange.Venue.Directory.FindMarket(Heat),
            Side = Engine.Side.Buy,
            Price = null,
            Quantity = new(1),
            TimeInForce = Engine.TimeInForce.ImmediateOrCancel,
        };
        for (int count = 0; count < Engine.Limits.RememberedOrders; count++) exchange.Venue.Submit(missed, note: []);
        await exchange.Venue.CommitAsync();

        await alice.OrderShouldBe(old, "executed");
        await exchange.Rest("bob").GetAsync($"{V1}/{old}").ShouldFail(404, "not_found");
    }

    [Fact]
    public async Task A_queue_position_counts_the_contracts_at_better_prices_and_earlier_at_the_same_one()
    {
        await using TestExchange exchange = await TestExchange.StartAsync();
        RestClient alice = exchange.Rest("alice");
        string bid = await alice.Bids(5, at: 0.39m, "RAIN-TOMORROW");
        string ask = await alice.Asks(5, at: 0.42m, "RAIN-TOMORROW");
        string alone = await alice.Bids(5, at: 0.10m);
        string other = await alice.Bids(5, at: 0.10m, terms: """ "subaccount": 1 """);

        await alice.GetAsync($"{V1}/{bid}/queue_position").ShouldShow("""{ "queue_position": 350 }""");
        await exchange.Rest("bob").GetAsync($"{V1}/{bid}/queue_position").ShouldFail(404, "not_found");
        await alice.GetAsync($"{V1}/queue_positions")
            .ShouldList("queue_positions", "queue_position_fp", "350.00", "0.00", "0.00");
        await alice.GetAsync($"{V1}/queue_positions?event_ticker=RAIN-TOMORROW")
            .ShouldList("queue_positions", "order_id", bid, ask);
        await alice.GetAsync($"{V1}/queue_positions?market_tickers={Heat},{Euro}")
            .ShouldList("queue_positions", "order_id", alone);
        await alice.GetAsync($"{V1}/queue_positions?subaccount=1")
            .ShouldShow($$"""{ "queue_positions": [{ "order_id": "{{other}}", "queue_position": 5 }] }""");
    }
}
