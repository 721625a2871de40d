using System.Text.Json;
using Tossup.Wire.Tests.Rest;
using static Tossup.Wire.Tests.Rest.Trading;

namespace Tossup.Wire.Tests.WebSocket;

public sealed class BookTests : SocketStory
{
    [Fact]
    public async Task A_snapshot_has_each_sides_bids_from_low_to_high_in_every_format()
    {
        Listener alice = await Listen(Book, InRain);

        await alice.Hears("orderbook_snapshot", top: """ "sid": 1, "seq": 1 """, body: """
            "yes": [[37, 500], [39, 250], [40, 100]], "no_dollars": [["0.5400", 500], ["0.5600", 250], ["0.5700", 100]],
            "yes_dollars_fp": [["0.3700", "500.00"], ["0.3900", "250.00"], ["0.4000", "100.00"]],
            "no_dollars_fp": [["0.5400", "500.00"], ["0.5600", "250.00"], ["0.5700", "100.00"]]
            """);
    }

    [Fact]
    public async Task A_snapshot_leaves_out_an_empty_side()
    {
        await Bob.Bids(5, at: 0.40m);
        Listener alice = await Listen(Book, InHeat);

        (await alice.Hears("orderbook_snapshot", """ "yes": [[40, 5]] """)).ShouldLack("no", "no_dollars", "no_dollars_fp");
    }

    [Fact]
    public async Task Placing_moving_and_canceling_an_order_each_move_the_book()
    {
        Listener alice = await WatchBook();

        string order = await Bob.Asks(10.5m, at: 0.60m);
        await Bob.PostAsync($"{V2}/{order}/amend", Order(""" "side": "ask", "price": "0.62", "count": "8" """)).ShouldBe(200);
        await Bob.DeleteAsync($"{V2}/{order}").ShouldBe(200);
        await Bob.Bids(1, at: 0.10m, Euro);

        (await alice.HearsDelta("no", "0.4000", "10.50")).ShouldHave("""
            { "price": 40, "delta": 10, "ts": "2026-11-02T15:00:00Z", "ts_ms": 1793631600000 }
            """);
        await alice.HearsDelta("no", "0.4000", "-10.50");
        await alice.HearsDelta("no", "0.3800", "8.00");
        await alice.HearsDelta("no", "0.3800", "-8.00");
        await alice.HearsNothing();
    }

    [Fact]
    public async Task A_match_sends_its_removals_then_what_rests_then_one_trade_for_each_resting_order()
    {
        await Bob.Asks(3, at: 0.50m);
        await Bob.Asks(4, at: 0.50m);
        Listener alice = await (await WatchBook()).Subscribes("trade");

        await Alice.Bids(10, at: 0.55m);

        await alice.HearsDelta("no", "0.5000", "-3.00");
        await alice.HearsDelta("no", "0.5000", "-4.00");
        await alice.HearsDelta("yes", "0.5500", "3.00");
        JsonElement first = await alice.Hears("trade", """
            "yes_price": 50, "no_price_dollars": "0.5000", "count_fp": "3.00", "taker_side": "yes", "taker_book_side": "bid"
            """, """ "sid": 2, "seq": 1 """);
        JsonElement second = await alice.Hears("trade", """ "count": 4 """);
        await alice.HearsNothing();
        await Alice.GetAsync($"/markets/trades?ticker={Heat}")
            .ShouldList("trades", "trade_id", second.Text("trade_id"), first.Text("trade_id"));
    }

    [Fact]
    public async Task Only_an_orders_owner_sees_its_client_id_and_subaccount()
    {
        (Listener alice, Listener bob) = (await WatchBook(), await WatchBook("bob"));

        await Alice.Bids(10, at: 0.40m, terms: """ "client_order_id": "mine", "subaccount": 1 """);
        await Bob.Asks(4, at: 0.40m, terms: """ "client_order_id": "his" """);

        foreach (string change in new[] { "10.00", "-4.00" })
        {
            (await alice.HearsDelta("yes", "0.4000", change)).ShouldHave("""{ "client_order_id": "mine", "subaccount": 1 }""");
            (await bob.HearsDelta("yes", "0.4000", change)).ShouldLack("client_order_id", "subaccount");
        }
    }

    [Fact]
    public async Task With_use_yes_price_the_no_side_is_in_yes_prices()
    {
        Listener plain = await WatchBook("bob");
        Listener alice = await WatchBook(more: """ "use_yes_price": true """);
        Listener other = await WatchBook("bob", """ "use_yes_price": true """);

        await Bob.Asks(5, at: 0.70m);
        await alice.HearsDelta("no", "0.7000", "5.00");
        await other.HearsDelta("no", "0.7000", "5.00");
        await plain.HearsDelta("no", "0.3000", "5.00");

        await alice.Updates("get_snapshot", InRain);
        await alice.Hears("orderbook_snapshot", """
            "yes": [[37, 500], [39, 250], [40, 100]],
            "no_dollars_fp": [["0.4300", "100.00"], ["0.4400", "250.00"], ["0.4600", "500.00"]]
            """);
    }

    [Fact]
    public async Task Asking_for_a_snapshot_does_not_subscribe_to_its_market()
    {
        Listener alice = await WatchBook();

        await alice.Updates("get_snapshot", InEuro);
        await alice.Hears("orderbook_snapshot", InEuro, """ "id": 2, "sid": 1, "seq": 2 """);

        await Bob.Bids(1, at: 0.10m, Euro);
        await alice.HearsNothing();
    }

    [Fact, InProcess]
    public async Task An_interval_nets_the_changes_of_others_and_lets_ones_own_through()
    {
        Listener alice = await WatchBook(more: """ "update_interval_ms": 100 """);
        await Bob.Bids(5, at: 0.40m);
        await Bob.Bids(7, at: 0.40m);
        await Bob.DeleteAsync($"{V2}/{await Bob.Bids(9, at: 0.30m)}").ShouldBe(200);
        await Alice.Bids(1, at: 0.20m);
        await alice.HearsDelta("yes", "0.2000", "1.00");

        WallClock.Advance(TimeSpan.FromMilliseconds(99));
        await alice.HearsNothing();
        WallClock.Advance(TimeSpan.FromMilliseconds(1));
        await alice.HearsDelta("yes", "0.4000", "12.00");

        await Bob.Bids(3, at: 0.40m);
        await alice.Updates("get_snapshot", InHeat);
        await alice.Hears("orderbook_snapshot", """ "yes": [[20, 1], [40, 15]] """);
        WallClock.Advance(TimeSpan.FromMilliseconds(100));
        await alice.HearsNothing();
    }
}
