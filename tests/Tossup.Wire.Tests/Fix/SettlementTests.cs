using Tossup.Fix;
using Tossup.Hosting;
using Tossup.Venue;

namespace Tossup.Wire.Tests.Fix;

public sealed class SettlementTests : FixStory
{
    private const FixService PostTrade = FixService.KalshiPT;

    [Fact]
    public async Task The_winner_and_the_loser_each_get_a_report_of_their_own_position_and_nothing_of_orders()
    {
        (FixTrader winner, FixTrader loser) = (await Reader("alice"), await Reader("bob"));
        await AliceBuysFromBob(100);

        await Exchange.Server.SettleMarketAsync(Market, MarketOutcome.Yes);

        Guid alice = Exchange.Server.Accounts["alice"].UserId;
        await winner.Hears(
            $"35=UMS|55={Market}|715=20261102|20106=1|20107=yes|730=100.00|20108=1|20109={alice}"
            + "|20110=24|704=100.00|705=0.00|1703=1|1704=100.0000|1705=PAYOUT|136=1|137=0.0000|138=USD|139=4|891=0|893=Y");
        await loser.Hears("20108=1|704=0.00|705=100.00|1704=0.0000");
    }

    [Fact]
    public async Task A_scalar_result_comes_when_the_timer_pays_it_less_its_rounding_fee()
    {
        FixTrader reader = await Reader("alice");
        await AliceBuysFromBob(1);

        await Exchange.Server.DetermineMarketAsync(Market, MarketOutcome.Scalar(0.306m));
        await reader.Hears();
        await Exchange.Server.AdvanceClockAsync(TimeSpan.FromHours(1));

        await reader.Hears("20107=scalar|730=30.60|1704=0.3000|137=0.0060");
    }

    [Theory]
    [InlineData(FixService.KalshiNR, "20127=Y", 1)]
    [InlineData(FixService.KalshiNR, "20127=Y|" + Listener, 1)]
    [InlineData(FixService.KalshiRT, "20127=Y", 1)]
    [InlineData(FixService.KalshiNR, "", 0)]
    [InlineData(FixService.KalshiRT, "", 0)]
    [InlineData(FixService.KalshiPT, "20127=N", 0)]
    public async Task The_Logon_flag_decides_who_hears(FixService service, string flags, int reports)
    {
        await AliceBuysFromBob(1);
        FixTrader reader = await LogOn("alice", flags, key: 1, service);

        await Exchange.Server.SettleMarketAsync(Market, MarketOutcome.No);

        await reader.Hears([.. Enumerable.Repeat("35=UMS|20107=no|730=0.00", reports)]);
    }

    [Fact]
    public async Task A_key_that_is_restricted_to_a_subaccount_hears_only_of_that()
    {
        await Exchange.Server.AddScenarioAsync("""
            { "accounts": [{ "name": "desk", "balance_dollars": "10", "subaccounts": { "1": "10" },
                             "keys": [{ "type": "ed25519" }, { "type": "ed25519", "subaccount": 1 }] }] }
            """);
        await (await LogOn("bob")).Sells("offer", 5, at: 40).Hears("150=0");
        (FixTrader whole, FixTrader part) = (await LogOn("desk", $"{SkipPending}|20127=Y"), await Reader("desk"));
        await whole.Buys("a", 2, at: 40).Buys("b", 3, at: 40, "79=1").Hears("150=F", "150=F");

        await Exchange.Server.SettleMarketAsync(Market, MarketOutcome.Yes);

        await whole.Hears("20108=2");
        await part.Hears("20108=1|704=3.00");
    }

    [Fact]
    public async Task A_brokers_customers_come_a_hundred_to_a_page()
    {
        string[] customers = [.. Enumerable.Range(0, 101).Select(number => $"00000000-0000-4000-8000-{number:D12}")];
        string cash = string.Join(',', customers.Select(id => $"\"{id}\": \"5\""));
        await Admit("fcm", $$""" "fcm": true, "customers": { {{cash}} } """);
        await (await LogOn("bob")).Sells("offer", customers.Length, at: 40).Hears("150=0");
        FixTrader broker = await LogOn("fcm", $"{SkipPending}|20127=Y");
        foreach (string customer in customers) broker.Buys(customer, 1, at: 40, Party(customer));
        await broker.HearsAll();

        await Exchange.Server.SettleMarketAsync(Market, MarketOutcome.Yes);

        FixReply[] pages = await broker.Hears("20106=2|20108=100|893=N", "20106=2|20108=1|893=Y");
        Assert.NotEqual(pages[0][20105], pages[1][20105]);
        Assert.Equal(customers, pages.SelectMany(page => page.Entries(20109)).Select(party => party[20109]).Order());
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task What_settled_while_away_is_resent_after_a_restart_apart_from_the_keys_KalshiRT_session(bool crashes)
    {
        using var folders = new TemporaryFolder();
        await Exchange.DisposeAsync();
        Exchange = await TestExchange.StartAsync(dataFolder: folders["data"]);
        await (await Reader("alice")).Sends("35=5").IsLoggedOut();
        FixTrader trader = await Begin("alice", key: 1);
        await trader.Hears();
        await trader.Sends("35=5").IsLoggedOut();
        await AliceBuysFromBob(3);
        await Exchange.Server.SettleMarketAsync(Market, MarketOutcome.Yes);

        DataFolder.Backup(folders["data"], folders["crashed"]);
        await Exchange.DisposeAsync();
        Exchange = await TestExchange.StartAsync(dataFolder: folders[crashes ? "crashed" : "data"]);

        FixTrader back = Resume("alice", seqNum: 3, flags: "", key: 1, PostTrade);
        await back.Sends("35=2|7=1|16=3").Hears("35=A|34=4", "35=4|36=3", "35=UMS|34=3|43=Y|1704=3.0000");
        await back.Sends("35=5").IsLoggedOut();
        await Resume("alice", seqNum: 4, key: 1).Hears("35=A|34=4");

        await Exchange.DisposeAsync();
        Exchange = await TestExchange.StartAsync();
    }

    [Fact]
    public async Task KalshiPT_takes_no_orders_and_no_key_that_cannot_trade()
    {
        await (await Reader("alice")).Buys("a", 1, at: 40).Hears("35=j|380=3|379=a");
        await Connect("alice", key: 3, PostTrade).LogsOn(LogonFields).IsLoggedOut("API key does not have write scope");
    }

    private Task<FixTrader> Reader(string account) => LogOn(account, flags: "", key: 1, PostTrade);

    private async Task AliceBuysFromBob(decimal contracts)
    {
        (FixTrader alice, FixTrader bob) = await AliceAndBob();
        await bob.Sells("offer", contracts, at: 40).Hears("150=0");
        await alice.Buys("lift", contracts, at: 40).Hears("150=F");
    }
}

public sealed class November2026SettlementTests() : FixStory(dialect: "2026-11")
{
    [Fact]
    public async Task Kalshis_worked_example_of_a_scalar_result_comes_out_the_same()
    {
        (FixTrader alice, FixTrader bob) = await AliceAndBob($"{SkipPending}|20127=Y");
        await bob.Sells("offer", 100.01m, at: 40).Hears("150=0");
        await alice.Buys("lift", 100.01m, at: 40).Hears("150=F");

        await Exchange.Server.SettleMarketAsync(Market, MarketOutcome.Scalar(0.306m));

        await alice.Hears("35=UMS|20107=scalar|730=30.60|704=100.01|1704=30.6030|1705=PAYOUT|137=0.00006");
    }
}
