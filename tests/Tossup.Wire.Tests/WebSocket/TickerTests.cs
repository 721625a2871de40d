using Tossup.Hosting;
using Tossup.Wire.Tests.Rest;
using static Tossup.Wire.Tests.Rest.Trading;

namespace Tossup.Wire.Tests.WebSocket;

public sealed class TickerTests : SocketStory
{
    [Fact]
    public async Task Changes_that_Kalshi_refuses_work_and_are_reported()
    {
        Listener alice = await Listen("ticker");
        Listener bob = await Listen("trade", InHeat, "bob");
        await bob.AsksFor("trade", InEuro);
        await bob.Hears("ok");
        Assert.Empty(await Exchange.Server.GetReportAsync());

        await alice.Updates("add_markets", InHeat);
        await alice.HearsNext();
        await bob.AsksFor("trade");
        await bob.HearsNext();

        Assert.Equal(
            [
                "alice sent a change to a ticker subscription with no filter: Kalshi answers error 13",
                "bob sent a second subscribe to trade with no market: Kalshi answers error 14",
            ],
            (await Exchange.Server.GetReportAsync()).Select(found => $"{found.Account} {found.Message}").Order());
    }

    [Fact]
    public async Task A_ticker_is_sent_once_for_each_command_that_changes_it()
    {
        Listener alice = await Listen("ticker");

        await Bob.Bids(10, at: 0.40m);
        await alice.Hears("ticker", $"""
            {InHeat}, "price": 0, "yes_bid": 40, "yes_bid_size_fp": "10.00",
            "yes_ask_dollars": "1.0000", "yes_ask_size_fp": "0.00"
            """);
        await Bob.Bids(20, at: 0.39m);
        await alice.HearsNothing();

        await Alice.Asks(15, at: 0.39m);
        (await alice.HearsNext()).ShouldHave("""
            { "msg": { "price_dollars": "0.3900", "yes_bid": 39, "yes_bid_size_fp": "15.00", "last_trade_size_fp": "5.00",
                       "volume": 15, "open_interest_fp": "15.00", "dollar_volume": 7, "dollar_open_interest": 7 } }
            """).ShouldLack("seq");
        await alice.HearsNothing();
    }

    [Fact]
    public async Task An_initial_snapshot_is_sent_for_each_new_market_on_request()
    {
        await Bob.Bids(3, at: 0.43m, Rain);
        Listener alice = await Listen("ticker", $""" {InRain}, "send_initial_snapshot": true """);
        await alice.Hears("ticker", """ "price": 43, "yes_bid": 40, "yes_ask_size_fp": "97.00", "last_trade_size_fp": "3.00" """);

        await alice.Updates("add_markets", $""" "market_tickers": ["{Rain}", "{Heat}"], "send_initial_snapshot": true """);
        await alice.Hears("ok", top: """ "seq": 1 """);
        await alice.Hears("ticker", InHeat);
        await alice.Updates("add_markets", InEuro);
        await alice.Hears("ok");
        await alice.HearsNothing();
    }

    [Fact]
    public async Task A_market_can_be_named_by_the_id_that_its_frames_carry()
    {
        string id = (await (await Listen(Book, InHeat)).Hears("orderbook_snapshot")).Text("market_id");
        Listener alice = await Listen("ticker", $""" "market_id": "{id}" """);
        await Bob.Bids(1, at: 0.10m, Euro);
        await Bob.Bids(1, at: 0.10m);
        await alice.Hears("ticker", InHeat);

        await alice.Updates("add_markets", $""" "market_ids": ["{id}"] """);
        await alice.Hears("ok", $""" "market_tickers": ["{Heat}"], "market_ids": ["{id}"] """);
        await alice.Updates("delete_markets", $""" "market_ids": ["{id}"] """);
        await alice.Hears("ok", """ "market_ids": [] """);
    }

    [Fact]
    public async Task A_subscription_to_every_market_follows_a_new_one_from_listing_to_settlement()
    {
        Listener alice = await Listen("ticker");

        await Exchange.Server.AddScenarioAsync("""{ "markets": [{ "ticker": "FOG-1", "yes_ask_dollars": "0.25" }] }""");
        await alice.Hears("ticker", """ "market_ticker": "FOG-1", "yes_ask": 25 """);
        await Bob.Bids(4, at: 0.25m, "FOG-1");
        await alice.Hears("ticker", """ "open_interest": 4 """);
        await Exchange.Server.SettleMarketAsync("FOG-1", MarketOutcome.No);
        await alice.Hears("ticker", """ "open_interest": 0, "volume": 4, "yes_ask": 100 """);
    }
}
