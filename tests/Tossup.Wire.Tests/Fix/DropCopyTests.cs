using Tossup.Fix;

namespace Tossup.Wire.Tests.Fix;

public sealed class DropCopyTests : FixStory
{
    [Fact]
    public async Task The_reports_of_a_range_come_again_under_new_numbers_without_pending_ones_and_rejects()
    {
        (FixTrader alice, FixTrader bob) = await AliceAndBob(alicesFlags: "");
        FixTrader copy = await LogOn("alice", flags: "", key: 1, FixService.KalshiDC);
        await bob.Sells("x", 1, at: 40).Sells("y", 1, at: 41).HearsAll();
        FixReply[] live = await alice.Buys("a", 5, at: 41).Buys("a", 1, at: 1).CancelsBuy("a", "b").Hears(
            "150=A", "150=F", "150=F", "150=A", "150=8", "150=6", "150=4");
        (string first, string second, string cancel) = (live[1][17], live[2][17], live[6][17]);

        await copy.AsksForReports($"21001={first}").Hears(
            $"34=2|43=|17={first}|31=40|1704={live[1][1704]}", $"17={second}", $"17={cancel}|11=b|41=a", "35=U2|45=2|21003=3");
        await copy.AsksForReports($"21001={second};0|21002={second};0").Hears($"17={second}", "35=U2|21003=1");
        await copy.AsksForReports($"21001=0;0|21002={first}").Hears($"17={first}", "35=U2|21003=1");
    }

    [Theory]
    [InlineData("21001=99999;0", "35=U2|45=2|21003=0")]
    [InlineData("21001=1;0|21002=99999999999999999999;0", "35=U3|45=2|21004=4")]
    [InlineData("21001=1", "35=3|371=21001|373=6")]
    [InlineData("21001=-1;-1", "35=3|371=21001|373=6")]
    [InlineData("21001=1;0|21002=2;0;0;0", "35=3|371=21002|373=6")]
    [InlineData("21001=2;0|21002=1;9", "35=3|371=21002|373=5")]
    [InlineData("21001=1;0|21002=2;0;1", "35=3|371=21002|373=5")]
    [InlineData("21002=2;0", "35=3|371=21001|373=1")]
    public async Task A_range_that_is_empty_or_impossible_is_told_so(string range, string answer) =>
        await (await LogOn("alice", service: FixService.KalshiDC)).AsksForReports(range).Hears(answer);

    [Fact]
    public async Task Reports_are_kept_for_three_hours()
    {
        FixTrader alice = await LogOn("alice");
        string id = (await alice.Buys("a", 1, at: 40).Hears("150=0"))[0][17];

        await Exchange.Server.AdvanceClockAsync(TimeSpan.FromHours(3));
        await alice.AsksForReports($"21001={id}").Hears("11=a", "35=U2");
        await Exchange.Server.AdvanceClockAsync(TimeSpan.FromSeconds(1));
        await alice.AsksForReports($"21001={id}").Hears("35=U3|21004=3");
    }

    [Fact]
    public async Task Each_kind_of_session_refuses_what_belongs_on_another()
    {
        await (await LogOn("alice", service: FixService.KalshiDC)).Buys("a", 1, at: 40).Hears("35=j|372=D|380=3");
        await (await Begin("bob")).AsksForReports("21001=1;0").Hears("35=j|372=U1|380=3");
        await Connect("alice", 1, FixService.KalshiDC).LogsOn($"{LogonFields}|{Listener}").IsLoggedOut("is only for KalshiNR");
        await Connect("alice", 1, FixService.KalshiDC).LogsOn($"{LogonFields}|8013=Y").IsLoggedOut("cannot trade");
        await Connect("alice", 3, FixService.KalshiDC).LogsOn(LogonFields).IsLoggedOut("does not have write scope");
    }
}

public sealed class November2026DropCopyTests() : FixStory(dialect: "2026-11")
{
    [Fact]
    public async Task A_range_is_on_one_shard_and_reaches_back_a_day()
    {
        await List("FAR", """ "exchange_index": 1 """);
        await Admit("carol", """ "balance_dollars": "10", "shards": { "1": "10" } """);
        FixTrader carol = await LogOn("carol");
        await carol.Buys("near", 1, at: 40).Sends("35=D|11=far|38=1|40=2|44=40|54=1|55=FAR").Hears("150=0", "150=0");
        await Exchange.Server.AdvanceClockAsync(TimeSpan.FromHours(24));

        await carol.AsksForReports("21001=1;0;1").Hears("11=far|30=1", "35=U2|21003=1");
        await carol.AsksForReports("21001=1;0;0").Hears("11=near|30=0", "35=U2|21003=1");
    }
}
