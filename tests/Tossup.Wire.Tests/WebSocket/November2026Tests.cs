using System.Net.WebSockets;
using System.Text.Json;
using Tossup.Api;
using Tossup.Hosting;
using Tossup.Wire.Tests.Quotes;
using Tossup.Wire.Tests.Rest;
using static Tossup.Wire.Tests.Rest.Trading;

namespace Tossup.Wire.Tests.WebSocket;

public sealed class November2026Tests() : SocketStory(Strict)
{
    [Fact]
    public async Task A_books_clock_is_the_same_on_every_connection_and_its_times_are_in_milliseconds()
    {
        Listener alice = await Listen(Book, InHeat);
        long snapshot = (await alice.Hears("orderbook_snapshot")).GetProperty("clock").GetInt64();
        Listener bob = await WatchBook("bob");
        await Exchange.Server.AdvanceClockAsync(TimeSpan.FromMicroseconds(1_234));

        await Bob.Bids(1, at: 0.40m);

        JsonElement delta =
            await alice.Hears(Book, """ "ts": "2026-11-02T15:00:00.001Z" """, """ "sending_ts_ms": 1793631600001 """);
        Assert.True(delta.GetProperty("clock").GetInt64() > snapshot);
        await bob.Hears(Book, $""" "clock": {delta.Text("clock")} """);
    }

    [Fact]
    public async Task An_orders_times_are_cut_to_milliseconds()
    {
        Listener alice = await Listen("user_orders");
        await Exchange.Server.AdvanceClockAsync(TimeSpan.FromMicroseconds(1_999));

        await Alice.Bids(1, at: 0.40m);

        await alice.Hears(
            "user_order", """ "created_time": "2026-11-02T15:00:00.001Z", "last_update_time": "2026-11-02T15:00:00.001Z" """);
    }

    [Fact]
    public async Task A_determined_market_ends_with_an_empty_snapshot_and_leaves_the_subscription()
    {
        await Bob.Bids(5, at: 0.40m);
        Listener alice = await WatchBook();

        await Exchange.Server.DetermineMarketAsync(Heat, MarketOutcome.Yes);

        await alice.HearsDelta("yes", "0.4000", "-5.00");
        (await alice.Hears("orderbook_snapshot", InHeat)).ShouldLack("yes_dollars_fp", "no_dollars_fp");
        await alice.Updates("add_markets", InEuro);
        await alice.Hears("ok", $""" "market_tickers": ["{Euro}"] """);
    }

    [Fact]
    public async Task An_unknown_market_has_an_empty_book_with_no_id_until_it_is_listed()
    {
        const string InFog = """ "market_ticker": "FOG-1" """;
        Listener alice = await Listen(Book, InFog);
        (await alice.Hears("orderbook_snapshot", $"""{InFog}, "market_id": "" """, top: """ "seq": 1 """))
            .ShouldLack("yes_dollars_fp", "no_dollars_fp");
        await alice.Updates("get_snapshot", InFog);
        await alice.Hears("orderbook_snapshot", InFog, top: """ "id": 2, "seq": 2 """);
        await alice.HearsNothing();

        await Exchange.Server.AddScenarioAsync("""{ "markets": [{ "ticker": "FOG-1", "yes_bid_dollars": "0.25" }] }""");

        await alice.Hears("orderbook_snapshot", """ "market_ticker": "FOG-1" """);
        await alice.HearsDelta("yes", "0.2500", "100.00");
    }

    [Fact]
    public async Task A_market_id_selects_no_book()
    {
        JsonElement snapshot = await (await Listen(Book, InHeat)).Hears("orderbook_snapshot");
        string byId = $""" "market_id": "{snapshot.Text("market_id")}" """;
        Listener alice = await Listen(Book, byId);
        await Bob.Bids(1, at: 0.40m);

        await alice.Updates("add_markets", byId);
        await alice.Hears("ok", """ "market_tickers": [] """);
        await alice.Updates("get_snapshot", byId);
        await alice.HearsError(14);
    }

    [Fact]
    public async Task A_ticker_subscription_to_every_market_cannot_be_changed()
    {
        Listener alice = await Listen("ticker");
        await alice.AsksFor("ticker", InHeat);
        await alice.HearsError(13);
        await alice.Updates("add_markets", InHeat);
        await alice.HearsError(13);
        await alice.Updates("add_markets", "");
        await alice.HearsError(13, """ "id": 4 """);
    }

    [Fact]
    public async Task A_second_subscribe_to_trades_must_name_a_market_and_their_errors_have_no_id()
    {
        Listener alice = await Listen("trade", InHeat);
        await alice.AsksFor("trade");
        (await alice.HearsNext()).ShouldHave("""{ "sid": 1, "msg": { "code": 14 } }""").ShouldLack("id");
        await alice.Updates("get_snapshot", InHeat);
        (await alice.HearsNext()).ShouldHave("""{ "sid": 1, "msg": { "code": 13 } }""").ShouldLack("id");
        await alice.AsksFor("trade", InRain);
        await alice.Hears("ok", top: """ "id": 4 """);
    }

    [Fact]
    public async Task A_change_of_matches_that_names_none_has_its_own_code()
    {
        Listener alice = await Listen("ebattle_scores");
        await alice.Updates("subscribe_matches", "");
        await alice.HearsError(23);
    }

    [Fact]
    public async Task A_key_that_may_not_read_hears_of_requests_for_quote_but_not_of_quotes()
    {
        await AdmitCarol("", """ "scopes": ["write"] """);
        Listener carol = await Listen("communications", account: "carol");

        await Bob.Quotes(await Exchange.Rest("carol").Requests(1), yes: 0.40m, no: 0.55m);

        await carol.Hears("rfq_created");
        await carol.AsksFor("fill");
        await carol.HearsError(9);
    }

    [Fact]
    public async Task Only_adding_to_a_book_is_limited()
    {
        await AdmitCarol(""" "tier": "basic" """, "");
        Listener carol = await WatchBook("carol", """ "skip_ticker_ack": true """);
        for (int sent = 0; sent <= Subscription.MostCommandsPerSecond; sent++) await carol.Updates("add_markets", InHeat);
        (await carol.CatchesUp())[^1].ShouldHave("""{ "msg": { "code": 27 } }""");

        await carol.Updates("get_snapshot", InHeat);
        await carol.Hears("orderbook_snapshot");
        await carol.Updates("delete_markets", InHeat);
        await carol.Hears("ok");

        // Half a million markets are too many to list, so the table stands in for the other channels.
        SocketDialect november = SocketDialect.Of(Venue.Dialect.November2026);
        Assert.Equal([Channel.Book], Channel.All.Where(channel => november.Limits(channel, adds: true)));
    }

    [Fact]
    public async Task A_second_subscribe_cannot_change_the_interval()
    {
        Listener alice = await WatchBook();
        await alice.AsksFor(Book, $""" {InRain}, "update_interval_ms": 100 """);
        Assert.StartsWith("update_interval_ms cannot change", (await alice.HearsError(11)).Text("msg"));
    }

    [Fact, InProcess]
    public async Task A_ping_comes_only_after_ten_quiet_seconds()
    {
        // The fault strikes no ping, and counts them all.
        await Exchange.Server.AddFaultAsync(new("ws", "drop") { Match = "ping", Probability = 0 });
        Listener alice = await Connect();
        for (int spoken = 0; spoken < 3; spoken++)
        {
            await alice.HearsNothing();
            WallClock.Advance(TimeSpan.FromSeconds(10));
        }

        Assert.Equal(0, await Pings());
        WallClock.Advance(TimeSpan.FromSeconds(1));
        Assert.Equal(1, await Pings());
        WallClock.Advance(TimeSpan.FromSeconds(10));
        Assert.Equal(2, await Pings());

        async Task<long> Pings() => (await Exchange.Server.GetFaultsAsync())[0].Matched;
    }

    [Fact]
    public async Task A_subscription_that_an_error_ends_is_then_unsubscribed()
    {
        Listener alice = await WatchBook();

        await Exchange.Rest("alice").DeleteAsync($"/api_keys/{Exchange.Key("alice", 2).Id}").ShouldBe(204);

        await alice.HearsError(9, """ "sid": 1 """);
        (await alice.HearsNext()).ShouldHave("""{ "type": "unsubscribed", "sid": 1 }""").ShouldLack("id");
    }

    [Fact]
    public async Task A_failed_command_gets_no_retired_code()
    {
        await Exchange.Server.AddFaultAsync(new("ws", "fail") { Match = "subscribe" });
        Listener alice = await Connect();
        await alice.AsksFor("trade");
        await alice.HearsError(10, """ "id": 1 """);
    }

    [Fact, InProcess]
    public async Task Stopping_the_exchange_is_a_normal_closure()
    {
        Listener alice = await WatchBook();

        Task stopped = Exchange.Server.DisposeAsync().AsTask();

        await alice.HearsClose(WebSocketCloseStatus.NormalClosure);
        await stopped.WaitAsync(TestExchange.Deadline);
    }

    [Fact, InProcess]
    public async Task On_a_real_clock_a_seconds_ticker_changes_come_as_one_frame()
    {
        await StartAgain(manualClock: false);
        Listener alice = await Listen("ticker");
        await Bob.Bids(1, at: 0.40m);
        await Bob.Bids(1, at: 0.41m);
        await alice.HearsNothing();

        WallClock.Advance(TimeSpan.FromSeconds(1));

        await alice.Hears("ticker", """ "yes_bid_dollars": "0.4100" """);
        await alice.HearsNothing();
    }

    [Fact]
    public async Task An_order_says_why_it_last_changed()
    {
        Listener alice = await Listen("user_orders");
        string order = await Alice.Bids(10, at: 0.40m);
        await Alice.PostAsync($"{V2}/{order}/decrease", """{ "reduce_by": "1" }""").ShouldBe(200);
        await Alice.PostAsync($"{V2}/{order}/amend", Order(""" "price": "0.41" """)).ShouldBe(200);
        await Bob.Asks(1, at: 0.41m);
        await Exchange.Server.CloseMarketAsync(Heat);

        (await alice.Hears("user_order")).ShouldLack("last_update_reason");
        foreach (string reason in new[] { "Decrease", "Amend", "Trade", "CloseCancel" })
        {
            await alice.Hears("user_order", $""" "last_update_reason": "{reason}" """);
        }
    }

    [Fact]
    public async Task A_member_may_await_20_000_markets_in_all_and_has_room_again_when_one_is_listed_or_dropped()
    {
        string tickers = string.Join(',', Enumerable.Range(0, 19_999).Select(number => $"\"T{number}\""));
        Listener first = await Listen("fill", $""" "market_tickers": [{tickers}], "skip_ticker_ack": true """);
        Listener second = await Listen("trade", """ "market_ticker": "LAST" """);

        await second.Updates("add_markets", $""" "market_tickers": ["{Rain}", "MORE"] """);
        await second.HearsError(26);
        await second.Updates("add_markets", InHeat);
        await second.Hears("ok", $""" "market_tickers": ["{Heat}", "LAST"] """);
        await Listen("trade", """ "market_ticker": "MORE" """, account: "bob");

        await Exchange.Server.AddScenarioAsync("""{ "markets": [{ "ticker": "T7" }] }""");
        await second.Updates("add_markets", """ "market_ticker": "MORE" """);
        await second.Hears("ok");
        await second.AsksFor("ticker", """ "market_ticker": "MORE" """);
        await second.HearsError(26);

        await first.Sends("unsubscribe", """ "sids": [1] """);
        await first.Hears("unsubscribed");
        await second.Subscribes("ticker", """ "market_ticker": "MORE" """);
    }
}
