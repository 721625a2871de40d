using Tossup.Fix;
using Tossup.Hosting;

namespace Tossup.Wire.Tests.Fix.MarketData;

public sealed class MarketDataTests() : MarketDataStory("classic")
{
    [Fact]
    public async Task A_snapshot_has_each_side_best_first_in_dollars_and_no_update_follows()
    {
        (FixTrader bob, FixTrader watcher) = (await LogOn("bob"), await Watcher());
        await bob.Buys("a", 4, at: 30).Buys("b", 10, at: 35).Buys("c", 2.5m, at: 35).Sells("d", 5, at: 65).HearsAll();

        FixReply snapshot = await Sees(
            watcher.Sends(Request(0, Market)),
            "W",
            "269=0|270=0.3500|271=12.50|272=20261102|273=15:00:00.000", "269=0|270=0.3000|271=4.00", "269=1|270=0.6500|271=5.00");
        snapshot.ShouldHave($"55={Market}");

        await bob.Buys("e", 1, at: 36).HearsAll();
        await watcher.Hears();
    }

    [Fact]
    public async Task A_sweep_is_one_update_with_its_trades_then_the_levels_that_went_then_the_rest()
    {
        ((FixTrader alice, FixTrader bob), FixTrader watcher) = (await AliceAndBob(), await Watcher());
        await Sees(watcher.Sends(Request(1, Market)), "W");

        await bob.Sells("a", 3, at: 60).HearsAll();
        await Sees(watcher, "X", $"279=0|55={Market}|269=1|270=0.6000|271=3.00");
        await bob.Sells("b", 2, at: 60).HearsAll();
        await Sees(watcher, "X", "279=1|269=1|271=5.00");

        await alice.Buys("c", 9, at: 61).HearsAll();
        FixReply update = await Sees(
            watcher,
            "X",
            "279=0|269=2|270=0.6000|271=3.00|2446=1", "279=0|269=2|271=2.00|2446=1",
            "279=2|269=1|270=0.6000|271=0.00|2446=", "279=0|269=0|270=0.6100|271=4.00");
        update.ShouldHave("11=|79=|1003=|21046=");
    }

    [Fact]
    public async Task Entry_types_pick_a_side_or_trades_alone()
    {
        (FixTrader alice, FixTrader bob) = await AliceAndBob();
        await bob.Buys("a", 5, at: 40).Sells("b", 5, at: 60).HearsAll();
        (FixTrader offers, FixTrader trades) = (await Watcher(), await Watcher("bob"));
        await Sees(offers.Sends($"{Request(1, Market)}|267=1|269=1"), "W", "269=1");
        await trades.Sends($"{Request(1, Market)}|267=1|269=2").Hears();

        await alice.Sells("c", 1, at: 40).HearsAll();

        await offers.Hears();
        await Sees(trades, "X", "269=2|2446=2");
    }

    [Fact]
    public async Task Unsubscribing_takes_the_named_symbols_or_all()
    {
        (FixTrader bob, FixTrader watcher) = (await LogOn("bob"), await Watcher());
        await watcher.Sends(Request(1, Market, OtherMarket, Market)).Hears($"55={Market}", $"55={OtherMarket}");

        await watcher.Sends(Request(2, OtherMarket)).Hears();
        await bob.Buys("a", 1, at: 40).HearsAll();
        bob.Symbol = OtherMarket;
        await bob.Buys("b", 1, at: 40).HearsAll();
        await Sees(watcher, "X", $"55={Market}");

        await watcher.Sends("35=V|263=2").Hears();
        await bob.Sends("35=q|11=all|530=6").HearsAll();
        await watcher.Hears();
    }

    [Fact]
    public async Task An_unknown_symbol_has_an_empty_book_that_fills_once_it_is_listed()
    {
        (FixTrader bob, FixTrader watcher) = (await LogOn("bob"), await Watcher());
        await Sees(watcher.Sends(Request(1, "LATER")), "W");

        await List(bob.Symbol = "LATER");
        await bob.Buys("a", 1, at: 40).HearsAll();

        await Sees(watcher, "X", "279=0|55=LATER|271=1.00");
    }

    [Fact]
    public async Task Status_follows_a_market_from_its_halt_to_its_settlement()
    {
        (FixTrader watcher, FixTrader leaver) = (await Watcher(), await Watcher("bob"));
        await watcher.Sends($"35=e|263=1|55={Market}").Hears();
        await leaver.Sends($"35=e|263=1|55={Market}").Sends($"35=e|263=2|55={Market}").Hears();

        await Exchange.Server.PauseMarketAsync(OtherMarket);
        await Exchange.Server.PauseMarketAsync(Market);
        await Exchange.Server.ResumeMarketAsync(Market);
        await Exchange.Server.SettleMarketAsync(Market, MarketOutcome.Yes);

        await watcher.Hears($"35=f|55={Market}|326=2", "326=3", "326=100", "326=101");
        await leaver.Hears();
    }

    [Theory]
    [InlineData("35=V|263=7|146=1|55=A", "35=Y|281=4")]
    [InlineData("35=V|263=0|267=1|269=2|146=1|55=A", "35=Y|281=4")]
    [InlineData("35=V|263=1|267=1|269=9|146=1|55=A", "35=Y|281=8")]
    [InlineData("35=V|263=1", "35=3|371=146|373=1")]
    [InlineData("35=V|263=1|146=0", "35=3|371=55|373=1")]
    [InlineData("35=V|263=2|55=A", "35=3|371=146|373=1")]
    [InlineData("35=V|263=1|146=2|55=A", "35=3|371=146|373=16")]
    [InlineData("35=V|263=1|269=0|146=1|55=A", "35=3|371=267|373=16")]
    [InlineData("35=V|263=0|262=mine|264=0|265=1|146=1|55=A", "35=W|55=A")]
    [InlineData("35=e|263=0|55=A", "35=Y|281=4")]
    [InlineData("35=e|263=1|55=A|55=B", "35=3|371=55|373=13")]
    [InlineData("35=D|11=a|38=1|40=2|44=40|54=1|55=A", "35=j|380=3")]
    public async Task Each_odd_request_has_its_answer(string request, string answer) =>
        await (await Watcher()).Sends(request).Hears(answer);

    [Fact]
    public async Task A_request_may_name_a_thousand_symbols_and_a_session_a_hundred_thousand()
    {
        // Only the first 20,000 may be unlisted.
        IEnumerable<string> listed = Enumerable.Range(20_000, 80_001).Select(number => $$"""{ "ticker": "M{{number}}" }""");
        await Exchange.Server.AddScenarioAsync($"[{string.Join(',', listed)}]");
        FixTrader watcher = await Watcher();
        await watcher.Sends(Many(0, 1_001)).Hears("35=Y|281=2");

        for (int request = 0; request < 100; request++) watcher.Sends(Many(request * 1_000, 1_000));
        await watcher.Sends(Many(20_000, 1_000)).Hears();
        await watcher.Sends(Many(99_999, 2)).Hears("35=Y|281=2|58=A session may subscribe to 100000 symbols at most");

        static string Many(int first, int count) =>
            $"{Request(1, [.. Enumerable.Range(first, count).Select(number => $"M{number}")])}|267=1|269=2";
    }

    [Theory]
    [InlineData("98=0|108=30|1137=9", "ResetSeqNumFlag<141> must be Y")]
    [InlineData(LogonFields + "|20127=Y", "ReceiveSettlementReports<20127> is only for")]
    [InlineData(LogonFields + "|8013=Y", "must be N on a session that cannot trade")]
    public Task A_Logon_that_does_not_suit_it_is_refused(string fields, string cause) =>
        Connect(service: FixService.KalshiMD).LogsOn(fields).IsLoggedOut(cause);
}
