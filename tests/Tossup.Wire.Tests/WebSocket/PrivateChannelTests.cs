using System.Net.WebSockets;
using System.Text.Json;
using Tossup.Hosting;
using Tossup.Wire.Tests.Rest;
using static Tossup.Wire.Tests.Rest.Trading;

namespace Tossup.Wire.Tests.WebSocket;

public sealed class PrivateChannelTests : SocketStory
{
    private const string Groups = "/portfolio/order_groups";

    private static readonly string[] PrivateChannels = ["fill", "user_orders", "market_positions", "order_group_updates"];

    [Fact]
    public async Task Each_side_of_a_trade_hears_its_own_fill_in_the_terms_of_its_order()
    {
        (Listener alice, Listener bob) = (await Listen("fill"), await Listen("fill", account: "bob"));
        Listener elsewhere = await Listen("fill", InEuro);

        string bid = await Alice.Bids(10, at: 0.40m, terms: """ "client_order_id": "a1", "subaccount": 2 """);
        await Bob.PostAsync(V1, ClassicOrder(""" "side": "no", "yes_price": null, "no_price": 60, "count": 4 """)).ShouldBe(201);

        await alice.Hears("fill", $"""
            "order_id": "{bid}", "client_order_id": "a1", "is_taker": false, "side": "yes", "action": "buy", "count": 4,
            "yes_price_dollars": "0.4000", "fee_cost": "0.000000", "post_position_fp": "4.00", "subaccount": 2
            """);
        (await bob.HearsNext()).ShouldHave("""
            { "msg": { "is_taker": true, "side": "no", "action": "buy", "purchased_side": "no", "book_side": "ask",
                       "yes_price": 40, "fee_cost": "0.067200", "post_position": -4 } }
            """).ShouldLack("seq");
        foreach (Listener listener in new[] { alice, bob, elsewhere }) await listener.HearsNothing();
    }

    [Fact]
    public async Task An_order_is_reported_as_each_command_leaves_it()
    {
        Listener alice = await Listen("user_orders");
        await Bob.Asks(2, at: 0.40m);
        await Bob.Asks(2, at: 0.41m);

        string order = await Alice.Bids(10, at: 0.41m, terms: $""" "expiration_time": {StartSeconds + 60} """);
        await alice.Hears("user_order", $"""
            "order_id": "{order}", "status": "resting", "is_yes": true, "fill_count_fp": "4.00", "remaining_count_fp": "6.00",
            "taker_fill_cost_dollars": "1.620000", "expiration_time": "2026-11-02T15:01:00Z", "subaccount_number": 0
            """);
        await Bob.Asks(1, at: 0.41m);
        await alice.Hears("user_order", """ "remaining_count_fp": "5.00", "maker_fill_cost_dollars": "0.410000" """);
        await Exchange.Server.AdvanceClockAsync(TimeSpan.FromMinutes(2));
        await alice.Hears("user_order", """
            "status": "canceled", "remaining_count_fp": "0.00", "last_updated_ts_ms": 1793631660000
            """);

        await Alice.Asks(1, at: 0.40m, Rain);
        await alice.Hears("user_order", """ "status": "executed", "side": "no", "book_side": "ask" """);
        await Alice.Bids(1, at: 0.10m, terms: """ "time_in_force": "immediate_or_cancel" """);
        await alice.Hears("user_order", """ "status": "canceled" """);
        await alice.HearsNothing();
    }

    [Fact]
    public async Task A_position_goes_on_from_before_the_subscription_and_ends_flat_at_settlement()
    {
        await Alice.Bids(10, at: 0.43m, Rain);
        Listener alice = await Listen("market_positions");

        await Alice.Asks(4, at: 0.40m, Rain);
        await alice.Hears("market_position", $"""
            {InRain}, "position_fp": "6.00", "position_cost_dollars": "2.580000", "position_cost": 25800, "volume": 14,
            "realized_pnl_dollars": "-0.120000", "fees_paid_dollars": "0.238800", "position_fee_cost_dollars": "0.102342"
            """);

        await Exchange.Server.SettleMarketAsync(Rain, MarketOutcome.Yes);
        await alice.Hears("market_position", """ "position": 0, "position_cost": 0, "realized_pnl_dollars": "3.300000" """);
        await alice.HearsNothing();
    }

    [Fact]
    public async Task A_groups_owner_hears_each_step_of_its_life()
    {
        Listener alice = await Listen("order_group_updates");
        string id = (await Alice.PostAsync($"{Groups}/create", """{ "contracts_limit": 5 }""").ShouldBe(201))
            .Text("order_group_id");
        await Alice.Bids(5, at: 0.43m, Rain, $""" "order_group_id": "{id}" """);
        await Alice.PutAsync($"{Groups}/{id}/reset", "{}").ShouldBe(200);
        await Alice.PutAsync($"{Groups}/{id}/limit", """{ "contracts_limit": 9 }""").ShouldBe(200);
        await Alice.DeleteAsync($"{Groups}/{id}").ShouldBe(200);

        const string Type = "order_group_updates";
        await alice.Hears(Type, $""" "event_type": "created", "order_group_id": "{id}", "contracts_limit_fp": "5.00" """);
        (await alice.Hears(Type, """ "event_type": "triggered" """, """ "seq": 2 """)).ShouldLack("contracts_limit_fp");
        await alice.Hears(Type, """ "event_type": "reset" """);
        await alice.Hears(Type, """ "event_type": "limit_updated", "contracts_limit": 9 """);
        await alice.Hears(Type, """ "event_type": "deleted" """);
    }

    [Fact]
    public async Task Private_data_reaches_only_its_owner_and_a_restricted_key_only_for_its_subaccount()
    {
        await AdmitCarol("", "", """ "subaccount": 1 """);
        (Listener whole, Listener restricted, Listener bob) =
            (await Connect("carol"), await Connect("carol", 1), await Connect("bob"));
        foreach (Listener listener in new[] { whole, restricted, bob })
        {
            foreach (string channel in PrivateChannels) await listener.Subscribes(channel);
            await (await listener.Subscribes(Book, InRain)).Hears("orderbook_snapshot");
        }

        async Task<string[]> Overhears(Listener listener) =>
        [
            .. from frame in await listener.CatchesUp()
               where frame.Text("type") != Book || frame.GetProperty("msg").TryGetProperty("client_order_id", out _)
               select frame.Text("type"),
        ];

        string[] everything = ["order_group_updates", Book, "fill", "user_order", "market_position"];
        foreach ((int subaccount, int count, decimal price) in new[] { (1, 101, 0.43m), (2, 251, 0.44m), (0, 501, 0.46m) })
        {
            string account = $""" "subaccount": {subaccount} """;
            await Exchange.Rest("carol").PostAsync($"{Groups}/create", $$"""{ "contracts_limit": 5, {{account}} }""")
                .ShouldBe(201);
            await Exchange.Rest("carol").Bids(count, price, Rain, $""" {account}, "client_order_id": "c" """);

            Assert.Equal(everything, await Overhears(whole));
            Assert.Equal(subaccount == 1 ? everything : [], await Overhears(restricted));
            Assert.Empty(await Overhears(bob));
        }
    }

    [Fact]
    public async Task A_key_that_may_not_read_gets_only_what_is_public()
    {
        await AdmitCarol("", """ "scopes": ["write"] """);
        Listener carol = await WatchBook("carol");
        foreach (string channel in PrivateChannels)
        {
            await carol.AsksFor(channel);
            await carol.HearsError(9);
        }

        await Exchange.Rest("carol").Bids(1, at: 0.10m, terms: """ "client_order_id": "c" """);
        (await carol.HearsDelta("yes", "0.1000", "1.00")).ShouldLack("client_order_id");
        await (await Connect("alice", key: 3)).Subscribes("fill");
    }

    [Fact]
    public async Task Revoking_a_key_ends_its_connections_and_no_others()
    {
        Listener revoked = await (await Connect("alice", key: 3)).Subscribes("user_orders");
        Listener other = await Listen("user_orders");

        await Alice.DeleteAsync($"/api_keys/{Exchange.Key("alice", 3).Id}").ShouldBe(204);
        await Alice.Bids(1, at: 0.10m);

        await revoked.HearsError(9, """ "sid": 1 """);
        await revoked.HearsClose(WebSocketCloseStatus.PolicyViolation);
        JsonElement order = await other.Hears("user_order");
        Assert.Equal($"{Exchange.Server.Accounts["alice"].UserId}", order.Text("user_id"));
        await Assert.ThrowsAsync<WebSocketException>(() => Connect("alice", key: 3));
    }
}
