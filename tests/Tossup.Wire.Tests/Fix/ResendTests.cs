using Tossup.Fix;
using Tossup.Venue;

namespace Tossup.Wire.Tests.Fix;

/// <summary>KalshiRT: what the exchange keeps for a client, and sends again.</summary>
public sealed class ResendTests : FixStory
{
    [Fact]
    public async Task A_fill_and_an_expiry_while_the_client_was_away_are_numbered_and_wait_for_it()
    {
        (FixTrader alice, FixTrader bob) = (await Begin("alice"), await LogOn("bob"));
        await alice.Buys("a", 10, at: 40, ExpiresIn(TimeSpan.FromHours(1))).Hears("34=2|150=0");
        await alice.Sends("35=5").IsLoggedOut();

        await bob.Sells("hit", 4, at: 40).Hears("150=F");
        await Exchange.Server.AdvanceClockAsync(TimeSpan.FromHours(2));

        await Resume("alice", seqNum: 5).Sends("35=2|7=5|16=0").Hears(
            "35=A|34=7|141=", "34=5|43=Y|150=F|32=4.00", "34=6|43=Y|150=4|14=4.00", "35=4|34=7|43=Y|123=Y|36=8");
    }

    [Fact]
    public async Task Every_answer_is_resent_as_it_was_and_session_messages_are_skipped_by_gap_fills()
    {
        FixTrader alice = await Begin("alice", flags: "");
        FixReply[] first = await alice
            .Buys("a", 1, at: 40).Buys("a", 1, at: 40).Buys("dear", 1, at: 100).ReplacesBuy("a", "b", 2).CancelsBuy("nobody", "c")
            .Sends("35=UOG|20131=1|20132=5").Sends($"35=UOG|20131=2|20130={UnknownId}").Sends("35=q|11=all|530=6").Sends("35=ZZ")
            .HearsAll();
        await alice.Sends("35=1|112=ping").Buys("last", 1, at: 40).Hears("35=0", "150=A", "150=0");

        FixReply[] again = await alice.Sends("35=2|7=1|16=0").HearsAll();

        Assert.Equal("8 8 8 8 8 8 8 8 8 9 UOH j r 3", string.Join(' ', first.Select(each => each[35])));
        again[0].ShouldHave("35=4|34=1|36=2");
        Assert.Equal(first.Select(each => each.Content), again[1..15].Select(each => each.Content));
        Assert.Equal(["4:16:18", "8:18:", "8:19:", "4:20:21"], again[15..].Select(each => $"{each[35]}:{each[34]}:{each[36]}"));
        Assert.All(again, each => Assert.InRange(each.ShouldHave("43=Y")[122], "2", each[52]));
    }

    [Theory]
    [InlineData("7=3|16=3", "34=3|150=0|11=a")]
    [InlineData("7=3|16=4", "34=3|150=0|11=a", "34=4|150=A|11=b")]
    [InlineData("7=5|16=999999", "34=5|150=0|11=b", "34=6|35=4|36=7")]
    [InlineData("7=1|16=1", "34=1|35=4|36=2")]
    [InlineData("7=0|16=0", "35=3|371=7|373=5")]
    [InlineData("7=7|16=0", "35=3|371=7|373=5")]
    [InlineData("7=99999999999999999999|16=0", "35=3|371=7|373=5")]
    [InlineData("7=4|16=3", "35=3|371=16|373=5")]
    public async Task A_resend_covers_the_range_that_was_asked_for(string range, params string[] answer)
    {
        FixTrader alice = await Begin("alice", flags: "");
        await alice.Buys("a", 1, at: 40).Buys("b", 1, at: 40).HearsAll();

        await alice.Sends($"35=2|{range}").Hears(answer);
    }

    [Fact]
    public async Task A_message_keeps_the_flags_of_the_logon_that_it_was_made_under()
    {
        FixTrader alice = await Begin("alice", flags: "21005=Y");
        await alice.Buys("a", 1, at: 0.40m).Hears("150=A", "150=0");
        await alice.Sends("35=5").IsLoggedOut();

        await Resume("alice", seqNum: 5).Buys("b", 1, at: 41).Sends("35=2|7=2|16=0").Hears(
            "35=A", "150=0|44=41", "150=A|44=0.4000", "150=0|44=0.4000", "35=4|34=4|36=7", "34=7|150=0|44=41");
    }

    [Theory]
    [InlineData("", 24)]
    [InlineData("20200=72", 72)]
    [InlineData("20200=1", 1)]
    public async Task A_message_is_kept_for_the_retention_period(string flag, int hours)
    {
        FixTrader alice = await Begin("alice", $"{SkipPending}|{flag}");
        await alice.Buys("old", 1, at: 40).Hears("34=2");

        await Exchange.Server.AdvanceClockAsync(TimeSpan.FromHours(hours));
        await alice.Buys("new", 1, at: 40).Sends("35=2|7=2|16=2").Hears("34=4", "11=old");
        await Exchange.Server.AdvanceClockAsync(TimeSpan.FromSeconds(1));
        await alice.Sends("35=2|7=2|16=4").Sends("35=2|7=4|16=4").Hears("35=3|372=2|371=7|373=5", "11=new");
    }

    [Theory]
    [InlineData(0)]
    [InlineData(73)]
    public Task Retention_is_from_1_to_72_hours(int hours) =>
        Resume("alice", seqNum: 1, $"20200={hours}").IsLoggedOut("must be from 1 to 72 hours");

    [Fact]
    public async Task A_reset_starts_both_sides_from_1_and_forgets_the_messages()
    {
        FixTrader alice = await Begin("alice");
        await alice.Buys("a", 1, at: 40).Hears("150=0");
        await alice.Sends("35=5").IsLoggedOut();

        await (await Begin("alice")).CancelsBuy("a", "b").Sends("35=2|7=1|16=0").Hears("34=2|150=4", "35=4|36=2", "34=2|150=4");
    }

    [Fact]
    public async Task Orders_of_the_same_key_on_the_other_kind_of_session_are_reported_but_not_their_replies()
    {
        await (await Begin("alice")).Sends("35=5").IsLoggedOut();
        FixTrader plain = await LogOn("alice", flags: "");
        await plain.Buys("a", 1, at: 40).Buys("a", 1, at: 40).Hears("150=A", "150=0", "150=A", "150=8");

        await Resume("alice", seqNum: 3).IsLoggedOut("already exists");
        await plain.Sends("35=5").IsLoggedOut();

        await Resume("alice", seqNum: 3).Sends("35=2|7=3|16=3").Hears("35=A|34=4", "34=3|150=0|11=a");
    }

    [Fact]
    public async Task Mass_cancel_is_refused_and_leaves_the_orders()
    {
        FixTrader alice = await Begin("alice");

        await alice.Buys("a", 1, at: 40).Sends("35=q|11=b|530=6").Sends($"35=q|11=c|530=1|55={Market}").CancelsBuy("a", "d")
            .Hears("150=0", "35=r|11=b|531=0|532=99", "35=r|11=c|531=0", "150=4|11=d");
    }

    [Fact, InProcess]
    public async Task Nothing_is_sent_that_the_journal_cannot_number()
    {
        FixTrader alice = await Begin("alice");

        await Exchange.Venue.DisposeAsync();

        await alice.Buys("a", 1, at: 40).IsDisconnected();
        await Resume("alice", seqNum: 3).IsDisconnected();
    }

    [Fact]
    public async Task Deleting_a_key_ends_its_session()
    {
        FixTrader alice = await Begin("alice", key: 1);

        await Exchange.Rest("alice").DeleteAsync($"/api_keys/{alice.SenderCompID}");

        await alice.IsLoggedOut("API key was deleted");
    }

    [Theory, InProcess]
    [InlineData(FixService.KalshiNR)]
    [InlineData(FixService.KalshiRT)]
    public async Task A_revert_logs_a_client_out_and_its_session_starts_again_from_1(FixService service)
    {
        FixTrader alice = await LogOn("alice", service: service);
        await alice.Buys("a", 1, at: 40).Hears("150=0");
        VenueSeat seat = Exchange.Server.Running.Seat;

        await seat.RevertAsync(await seat.CheckpointAsync());

        await alice.IsLoggedOut("Service shutting down");
        await Resume("alice", seqNum: 1).CancelsBuy("a", "b").Sends("35=2|7=2|16=0").Hears(
            "35=A|34=1", "34=2|150=4", "34=2|43=Y");
    }
}
