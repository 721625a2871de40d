using System.Net.Sockets;
using Tossup.Fix;
using Tossup.Wire.Tests.Fix;
using Tossup.Wire.Tests.Rest;
using Tossup.Wire.Tests.Traffic;

namespace Tossup.Wire.Tests.Faults;

public sealed class FixFaultTests : TrafficStory
{
    private const string Unavailable = "35=8|150=8|58=EXCHANGE_UNAVAILABLE";

    [Theory]
    [InlineData("fail", FixService.KalshiNR, Unavailable, 0)]
    [InlineData("fail", FixService.KalshiRT, Unavailable, 0)]
    [InlineData("lose_reply", FixService.KalshiNR, Unavailable, 1)]
    [InlineData("lose_reply", FixService.KalshiRT, Unavailable, 1)]
    [InlineData("rate_limit", FixService.KalshiNR, "35=j|380=8", 0)]
    public async Task A_reject_is_sent_whether_or_not_the_order_was_placed(
        string fault, FixService service, string reject, int placed)
    {
        FixTrader alice = await LogOn("alice", service: service);
        await Once("fix", fault, "D");

        await alice.Buys("a", 10, at: 40).Buys("b", 5, at: 30).Hears(reject, "11=b|150=0");

        Assert.Equal(placed + 1, await RestingOrdersOfAlice());
    }

    [Fact]
    public async Task A_lost_reply_hides_the_orders_trades_from_its_sender_alone_and_is_resent_as_it_was()
    {
        (FixTrader alice, FixTrader bob) = (await Begin("alice"), await LogOn("bob"));
        await bob.Sells("ask", 4, at: 40).Hears("150=0");
        await Once("fix", "lose_reply");

        await alice.Buys("a", 10, at: 40).Hears(Unavailable);

        await bob.Hears("11=ask|150=F");
        (await alice.Sends("35=2|7=2|16=2").HearsNext()).ShouldHave($"{Unavailable}|34=2|43=Y");
        await alice.Hears();
    }

    [Fact, InProcess]
    public async Task A_fill_overtakes_a_delayed_cancel_and_the_wait_is_not_taken_for_silence()
    {
        FixTrader alice = await LogOn("alice");
        await Once("fix", "delay", "F", TimeSpan.FromHours(1));
        await alice.Buys("a", 10, at: 40).Hears("150=0");
        alice.CancelsBuy("a", "c");
        await UntilFired();

        await Bob.Asks(10, at: 0.40m);
        (await alice.HearsNext()).ShouldHave("11=a|150=F");
        WallClock.Advance(70 * Second);
        await Server.AdvanceClockAsync(TimeSpan.FromHours(1));

        FixReply[] heard = await alice.HearsAll();
        Assert.Single(heard, reply => reply[35] != "0").ShouldHave("35=9|58=CANNOT_UPDATE_FILLED_ORDER");
    }

    [Theory]
    [InlineData("stall", "D")]
    [InlineData("delay", "8")]
    public async Task Held_messages_keep_their_order_and_those_before_them_go_out(string fault, string match)
    {
        FixTrader alice = await LogOn("alice");
        await Server.AddFaultAsync(new("fix", fault) { Match = match, After = 1, Times = 1, Duration = 5 * Second });

        alice.Buys("a", 1, at: 40).Buys("b", 1, at: 40).Buys("c", 1, at: 40);

        (await alice.HearsNext()).ShouldHave("11=a");
        Task<FixReply> next = alice.HearsNext();
        await Until(async () => await RestingOrdersOfAlice() == 3);
        Assert.False(next.IsCompleted);
        await Server.AdvanceClockAsync(5 * Second);
        (await next).ShouldHave("11=b");
        await alice.Hears("11=c");
    }

    [Theory]
    [InlineData("D", 0)]
    [InlineData("8", 1)]
    public async Task A_disconnect_is_a_TCP_reset_before_or_after_the_order_is_placed(string match, int placed)
    {
        FixTrader alice = await LogOn("alice");
        await Once("fix", "disconnect", match);

        var reset = await Assert.ThrowsAsync<SocketException>(alice.Buys("a", 10, at: 40).HearsNext);

        Assert.Equal(SocketError.ConnectionReset, reset.SocketErrorCode);
        Assert.Equal(placed, await RestingOrdersOfAlice());
    }

    [Fact]
    public async Task A_dropped_report_leaves_a_gap_that_is_a_finding_until_KalshiRT_is_asked_to_resend_it()
    {
        FixTrader alice = await Begin("alice");
        await Once("fix", "drop");

        (await alice.Buys("a", 1, at: 40).Buys("b", 2, at: 40).MissesOne().HearsNext()).ShouldHave("11=b|34=3");
        await alice.Buys("c", 3, at: 40).Hears("11=c");
        Assert.Equal("ignored_gap", await Findings());

        (await alice.Sends("35=2|7=2|16=2").HearsNext()).ShouldHave("11=a|34=2|43=Y");
        Assert.Equal("", await Findings());
    }

    [Fact]
    public async Task A_dropped_order_is_asked_for_again_by_KalshiRT()
    {
        FixTrader alice = await Begin("alice");
        await Once("fix", "drop", "D");

        (await alice.Buys("a", 1, at: 40).Buys("b", 2, at: 40).HearsNext()).ShouldHave("35=2|7=2");

        await alice.Resends(2, alice.Order("a", 1, 1, 40)).Hears("11=a|150=0", "11=b|150=0");
    }

    [Fact]
    public async Task A_Logon_fails_only_if_the_fault_names_it()
    {
        await Server.AddFaultAsync(new("fix", "fail"));
        await LogOn("alice");

        await Once("fix", "fail", "A");
        await Connect("bob").LogsOn(LogonFields).IsLoggedOut("EXCHANGE_UNAVAILABLE");
    }
}
