using System.Net.WebSockets;
using Tossup.Wire.Tests.Rest;
using static Tossup.Wire.Tests.Rest.Trading;

namespace Tossup.Wire.Tests.WebSocket;

public sealed class CommandTests : SocketStory
{
    private const string Nowhere = "00000000-0000-4000-8000-000000000000";

    [Fact]
    public async Task Each_channel_gets_its_own_sid_and_a_sid_is_never_used_again()
    {
        Listener alice = await Connect();
        await alice.Sends("subscribe", """ "channels": ["trade", "fill", "trade"] """);
        await alice.Hears("subscribed", """ "channel": "trade", "sid": 1 """, """ "id": 1 """);
        await alice.Hears("subscribed", """ "channel": "fill", "sid": 2 """, """ "id": 1 """);

        await alice.Sends("unsubscribe", """ "sids": [9, 1] """);
        await alice.Hears("unsubscribed", top: """ "id": 2, "sid": 1, "seq": 1 """);
        await alice.HearsError(7, """ "id": 2 """);
        await Bob.Bids(1, at: 0.43m, Rain);
        await alice.Subscribes("trade");

        await alice.Sends("list_subscriptions");
        await alice.Hears("ok", top: """ "msg": [{ "channel": "fill", "sid": 2 }, { "channel": "trade", "sid": 3 }] """);

        await alice.SendsText("""{ "id": 0, "cmd": "unsubscribe", "params": { "sids": [2] } }""");
        (await alice.HearsNext()).ShouldHave("""{ "type": "unsubscribed" }""").ShouldLack("id");
    }

    [Fact]
    public async Task A_second_subscribe_merges_and_sends_snapshots_of_the_new_markets_only()
    {
        Listener alice = await WatchBook();

        await alice.AsksFor(Book, $""" "market_tickers": ["{Rain}", "{Heat}", "{Euro}"] """);

        await alice.Hears("ok", $""" "market_tickers": ["{Euro}", "{Heat}", "{Rain}"] """, """ "id": 2, "sid": 1, "seq": 2 """);
        await alice.Hears("orderbook_snapshot", InRain, """ "seq": 3 """);
        await alice.Hears("orderbook_snapshot", InEuro, """ "seq": 4 """);
        await alice.HearsNothing();
    }

    [Fact]
    public async Task Markets_are_added_and_deleted_and_an_emptied_filter_gets_nothing()
    {
        Listener alice = await Listen("trade", InHeat);
        await alice.Sends("update_subscription", $""" "sid": 1, "action": "add_markets", {InRain} """);
        await alice.Hears("ok", $""" "market_tickers": ["{Heat}", "{Rain}"] """);
        await Bob.Bids(1, at: 0.43m, Rain);
        await alice.Hears("trade", InRain, """ "seq": 2 """);

        await alice.Updates("delete_markets", $""" "market_tickers": ["{Heat}", "{Rain}"] """);
        await alice.Hears("ok", """ "market_tickers": [] """);
        await Bob.Bids(1, at: 0.43m, Rain);
        await alice.HearsNothing();
    }

    [Fact]
    public async Task Merging_with_every_market_gives_every_market_once()
    {
        Listener alice = await Listen("trade", InRain);
        await alice.AsksFor("trade");
        (await alice.Hears("ok")).ShouldLack("market_tickers");
        await alice.Updates("add_markets", InRain);
        await alice.Hears("ok");

        await Bob.Bids(1, at: 0.43m, Rain);
        await Bob.Bids(1, at: 0.81m, "SNOW-WINTER-T100");
        Assert.Equal(2, (await alice.CatchesUp()).Count);

        await alice.Updates("delete_markets", InRain);
        await alice.HearsError(13);
    }

    [Fact]
    public async Task With_skip_ticker_ack_an_ok_has_no_list()
    {
        Listener alice = await Listen("trade", $""" {InHeat}, "skip_ticker_ack": true """);
        await alice.Updates("add_markets", InRain);
        (await alice.Hears("ok")).ShouldLack("market_tickers");
    }

    [Fact]
    public async Task Each_bad_command_gets_its_error_and_changes_nothing()
    {
        Listener alice = await (await WatchBook()).Subscribes("market_lifecycle_v2");
        const string Trades = """ "channels": ["trade"] """;
        (int Code, string Command, string Parameters)[] cases =
        [
            (1, "subscribe", """ "channels": "trade" """),
            (1, "subscribe", $""" {Trades}, "market_tickers": [7] """),
            (1, "subscribe", $""" {Trades}, "use_yes_price": "true" """),
            (1, "subscribe", $""" {Trades}, "update_interval_ms": 100.0 """),
            (1, "subscribe", $""" {Trades}, "market_ticker": "\ud800" """),
            (1, "unsubscribe", """ "sids": [99999999999999999999] """),
            (3, "subscribe", ""),
            (3, "subscribe", """ "channels": [] """),
            (4, "unsubscribe", ""),
            (5, "dance", ""),
            (6, "subscribe", $""" "channels": ["{Book}"], {InRain}, "use_yes_price": true """),
            (7, "update_subscription", $""" "sid": 9, "action": "add_markets", {InRain} """),
            (8, "subscribe", """ "channels": ["trade", "ticker_v2"] """),
            (11, "subscribe", $""" {Trades}, {InRain}, "market_tickers": ["{Heat}"] """),
            (11, "subscribe", $""" {Trades}, "market_tickers": [""] """),
            (11, "subscribe", $""" {Trades}, "market_id": "{Nowhere}" """),
            (11, "subscribe", """ "channels": ["ticker"], "market_id": "7" """),
            (11, "subscribe", $""" "channels": ["ticker"], "market_id": "{Nowhere}", {InRain} """),
            (11, "subscribe", """ "channels": ["communications"], "user_filter": "others" """),
            (11, "subscribe", $""" "channels": ["{Book}"], {InRain}, "update_interval_ms": 100 """),
            (12, "update_subscription", """ "action": "add_markets" """),
            (12, "update_subscription", """ "sids": [1, 2], "action": "add_markets" """),
            (12, "update_subscription", """ "sid": 1, "sids": [1], "action": "add_markets" """),
            (13, "update_subscription", """ "sid": 1, "action": "dance" """),
            (13, "update_subscription", $""" "sid": 2, "action": "add_markets", {InRain} """),
            (14, "subscribe", $""" "channels": ["trade", "{Book}"] """),
            (14, "subscribe", $""" "channels": ["{Book}"], "market_id": "{Nowhere}" """),
            (14, "update_subscription", """ "sid": 1, "action": "add_markets" """),
            (14, "update_subscription", """ "sid": 1, "action": "get_snapshot" """),
            (15, "update_subscription", """ "sid": 1 """),
            (16, "subscribe", $""" {Trades}, "market_tickers": ["{Rain}", "NOPE"] """),
            (16, "subscribe", $""" "channels": ["ticker"], "market_ids": ["{Nowhere}"] """),
            (16, "update_subscription", $""" "sid": 1, "action": "add_markets", "market_tickers": ["{Rain}", "NOPE"] """),
            (19, "subscribe", """ "channels": ["communications"], "shard_factor": 0 """),
            (20, "subscribe", """ "channels": ["communications"], "shard_key": 0 """),
            (21, "subscribe", """ "channels": ["communications"], "shard_factor": 2, "shard_key": 2 """),
            (22, "subscribe", """ "channels": ["communications"], "shard_factor": 101 """),
            (29, "subscribe", $""" "channels": ["{Book}"], {InRain}, "update_interval_ms": 50 """),
        ];
        foreach ((int index, (int code, string command, string parameters)) in cases.Index())
        {
            await alice.Sends(command, parameters);
            await alice.HearsError(code, $""" "id": {index + 3} """);
        }

        await Bob.Bids(1, at: 0.43m, Rain);
        await alice.Sends("list_subscriptions");
        Assert.Equal(2, (await alice.Hears("ok")).GetArrayLength());
    }

    [Fact]
    public async Task An_error_names_its_cause_and_on_a_subscription_uses_up_a_seq()
    {
        Listener alice = await WatchBook();

        await alice.Updates("add_markets", """ "market_ticker": "NO\"PE" """);
        await alice.Hears("error", """ "code": 16, "market_ticker": "NO\"PE" """, """ "sid": 1, "seq": 2 """);
        await alice.SendsText("""{ "id": 5, "cmd": "subscribe" }""");
        await alice.HearsError(2, """ "id": 5 """);
        await alice.SendsText("""{ "id": "six", "cmd": "list_subscriptions" }""");
        await alice.Hears("error", """ "code": 1, "details": "id must be an integer" """);
        foreach (string text in new[] { "", "{", "[]", "null", new string('[', 10_000) })
        {
            await alice.SendsText(text);
            await alice.HearsError(1);
        }
    }

    [Fact]
    public async Task A_command_may_come_in_fragments()
    {
        Listener alice = await Connect();
        await alice.Socket.SendAsync("""{ "id": 4, "cmd": """u8.ToArray(), WebSocketMessageType.Text, false, default);
        await alice.SendsText(""" "list_subscriptions" }""");
        await alice.Hears("ok", top: """ "id": 4, "msg": [] """);
    }

    [Theory]
    [InlineData("cfbenchmarks_value", "indices", "index_ids", "indexlist", 24)]
    [InlineData("pyth_value", "underlyings", "underlying_tickers", "underlying_list", 28)]
    public async Task A_channel_of_outside_prices_can_be_used_and_has_nothing(
        string channel, string things, string field, string list, int missing)
    {
        Listener alice = await Listen(channel, $""" "{field}": ["A"] """);

        await alice.Updates($"subscribe_{things}", $""" "{field}": ["B"] """);
        await alice.Hears("ok", $""" "{field}": ["A", "B"] """);
        await alice.Updates($"unsubscribe_{things}", "");
        await alice.HearsError(missing);
        await alice.Updates(list, "");
        await alice.Hears($"{channel}_{list}", $""" "{field}": [] """);
    }

    [Theory]
    [InlineData("cfbenchmarks_value_5hz", "indices", "index_ids")]
    [InlineData("ebattle_scores", "matches", "match_ids")]
    public async Task So_can_those_that_Kalshi_added_later(string channel, string things, string field)
    {
        Listener alice = await Listen(channel, $""" "{field}": ["A"] """);

        await alice.Updates($"subscribe_{things}", $""" "{field}": ["B"] """);

        await alice.Hears("ok", $""" "{field}": ["A", "B"] """);
    }
}
