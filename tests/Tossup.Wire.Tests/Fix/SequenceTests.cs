using System.Text;

namespace Tossup.Wire.Tests.Fix;

/// <summary>KalshiRT: what the FIX session protocol asks of an acceptor when the client's numbers are out of line.</summary>
public sealed class SequenceTests : FixStory
{
    [Fact]
    public async Task A_gap_is_asked_for_once_and_what_came_early_runs_in_turn_and_once()
    {
        FixTrader alice = await Begin("alice");
        alice.NextSeqNum = 3;

        (await alice.Buys("b", 1, at: 40).Buys("c", 1, at: 40).HearsNext()).ShouldHave("35=2|7=2|16=0");

        await alice.Resends(2, alice.Order("a", 1, 1, 40)).Resends(3, alice.Order("b", 1, 1, 40)).Hears(
            "150=0|11=a", "150=0|11=b", "150=0|11=c");
    }

    [Fact]
    public async Task An_early_order_that_the_client_then_skips_never_runs()
    {
        FixTrader alice = await Begin("alice");
        alice.NextSeqNum = 4;

        await alice.Buys("stale", 1, at: 40).Resends(2, "35=4|123=Y|36=5").Hears("35=2|7=2");
    }

    [Fact]
    public async Task What_came_early_and_found_no_room_runs_when_it_is_resent()
    {
        FixTrader alice = await Begin("alice");
        alice.NextSeqNum = 3;
        string filler = $"57={new string('x', 60_000)}", bulky = $"35=0|{filler}", order = alice.Order("a", 1, 1, 40, filler);
        for (int sent = 0; sent < 20; sent++) alice.Sends(bulky);
        alice.Sends(order).Resends(2, "35=0");
        for (int seqNum = 3; seqNum < 23; seqNum++) alice.Resends(seqNum, bulky);

        await alice.Resends(23, order).Hears("35=2|7=2", "150=0|11=a");
    }

    [Fact]
    public async Task A_garbled_message_leaves_a_gap_that_the_next_one_reveals()
    {
        FixTrader alice = await Begin("alice");
        string order = alice.Order("a", 1, 1, 40);
        string garbled = Encoding.ASCII.GetString(alice.Frame(order)).Replace("44=40", "44=41", StringComparison.Ordinal);

        (await alice.SendsBytes(Encoding.ASCII.GetBytes(garbled)).Sends("35=0").HearsNext()).ShouldHave("35=2|7=2");

        await alice.Resends(2, order).Hears("150=0|44=40");
    }

    [Theory]
    [InlineData(5)]
    [InlineData(6)]
    public async Task A_logon_that_is_too_high_is_accepted_and_the_gap_may_be_filled_up_to_it_or_past_it(int newSeqNo) =>
        await Resume("alice", seqNum: 5).Resends(1, $"35=4|123=Y|36={newSeqNo}").Buys("a", 1, at: 40).Hears(
            "35=A|34=1", "35=2|7=1|16=0", "150=0");

    [Fact]
    public async Task A_logon_that_is_too_low_is_refused_and_costs_the_session_no_number()
    {
        await (await Begin("alice")).Sends("35=0").Sends("35=5").IsLoggedOut();

        await Resume("alice", seqNum: 3).IsLoggedOut("MsgSeqNum too low, expecting 4 but received 3");
        await Resume("alice", seqNum: 4, "141=Y").IsLoggedOut("MsgSeqNum too high, expecting 1 but received 4");
        await Resume("alice", seqNum: 4).Hears("35=A|34=3");
    }

    [Fact]
    public async Task When_both_sides_have_a_gap_the_exchange_fills_its_own_first()
    {
        FixTrader alice = await Begin("alice");
        await alice.Buys("a", 1, at: 40).Hears("150=0");
        alice.NextSeqNum = 6;

        await alice.Sends("35=2|7=2|16=2").Resends(4, "35=4|123=Y|36=6").Hears("34=2|43=Y|11=a", "35=2|7=4");
    }

    [Fact]
    public async Task A_logout_that_is_too_high_is_answered_and_the_gap_is_asked_for_next_time()
    {
        FixTrader alice = await Begin("alice");
        alice.NextSeqNum = 4;

        await alice.Sends("35=5").IsLoggedOut();

        await Resume("alice", seqNum: 5).Resends(2, "35=4|123=Y|36=6").Hears("35=A", "35=2|7=2");
    }

    [Theory]
    [InlineData("35=0")]
    [InlineData("35=4|123=Y|36=9")]
    [InlineData("35=2|7=1|16=0")]
    public async Task A_number_that_is_too_low_ends_the_session_unless_it_is_a_possible_duplicate(string message)
    {
        FixTrader alice = await Begin("alice");

        await alice.Resends(1, message).Hears();
        alice.NextSeqNum = 1;
        await alice.Sends(message).IsLoggedOut("MsgSeqNum too low, expecting 3 but received 1");
    }

    [Fact]
    public async Task A_possible_duplicate_must_say_when_it_was_first_sent_and_that_cannot_be_later()
    {
        FixTrader alice = await Begin("alice");

        alice.NextSeqNum = 1;
        await alice.Sends("35=0|43=Y").Hears("35=3|45=1|371=122|373=1");
        (await alice.Sends("35=0|43=Y|122=20990101-00:00:00").HearsNext()).ShouldHave("35=3|371=122|373=10");
        await alice.IsLoggedOut("OrigSendingTime<122>");
    }

    [Theory]
    [InlineData(2, "123=Y|36=10", 10)]
    [InlineData(2, "123=Y|36=2", 3, "35=3|371=36|373=5")]
    [InlineData(2, "36=10", 10)]
    [InlineData(1, "36=10", 10)]
    [InlineData(50, "123=N|36=10", 10)]
    [InlineData(0, "36=2", 2)]
    [InlineData(2, "36=1", 2, "35=3|371=36|373=5")]
    [InlineData(2, "36=9223372036854775807", 2, "35=3|371=36|373=5")]
    public async Task A_sequence_reset_only_moves_forward(int seqNum, string fields, int next, params string[] answer)
    {
        FixTrader alice = await Begin("alice");

        alice.NextSeqNum = seqNum;
        alice.Sends($"35=4|{fields}").NextSeqNum = next;

        await alice.Hears(answer);
    }

    [Fact]
    public async Task A_rejected_message_has_used_its_number_for_good()
    {
        FixTrader alice = await Begin("alice");
        alice.TargetCompID = "KalshiNR";

        (await alice.Sends("35=0").HearsNext()).ShouldHave("35=3|371=56|373=9");
        await alice.IsLoggedOut("CompID problem");

        await Resume("alice", seqNum: 3).Hears("35=A|34=4");
    }
}
