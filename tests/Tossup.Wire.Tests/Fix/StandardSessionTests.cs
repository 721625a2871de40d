using System.Text;
using Microsoft.Extensions.Time.Testing;
using Tossup.Fix;

namespace Tossup.Wire.Tests.Fix;

/// <summary>
/// The FIX standard's session test cases for an acceptor, under their numbers. Cases 17 and 14n are about encryption, of
/// which there is none, and 1B is an initiator's. Where Kalshi documents another answer, the test has Kalshi's.
/// </summary>
[InProcess]
public sealed class StandardSessionTests() : FixStory("2026-11", new FakeTimeProvider(DateTimeOffset.UtcNow))
{
    private const string Order = $"35=D|11=a|38=10|40=2|44=40|54=1|55={Market}";
    private const int QuickKey = 2;

    [Fact]
    public async Task Case_1S_a_logon_is_answered_and_a_gap_before_it_is_asked_for() =>
        await Resume("alice", seqNum: 3, key: QuickKey).Resends(1, "35=4|123=Y|36=4").Hears("35=A|34=1", "35=2|7=1|16=0");

    [Fact]
    public async Task Case_1S_a_duplicate_unknown_or_invalid_logon_is_refused_and_the_first_session_goes_on()
    {
        FixTrader alice = await Alice(), stranger = Connect();
        stranger.SenderCompID = UnknownId;

        await Connect("alice", QuickKey, FixService.KalshiRT).LogsOn(LogonFields).IsLoggedOut("already exists");
        await stranger.LogsOn(LogonFields).IsLoggedOut("API key not found");
        await Connect().LogsOn("98=0|141=Y|1137=9").IsLoggedOut("HeartBtInt<108>");
        await alice.Sends(Order).Hears("34=2|150=0");
    }

    [Fact]
    public Task Case_2S_a_first_message_that_is_no_logon_ends_the_connection() =>
        Connect().Sends("35=0").IsLoggedOut("must be Logon");

    [Fact]
    public async Task Case_2abc_a_number_is_accepted_in_turn_asked_for_if_high_and_fatal_if_low()
    {
        FixTrader alice = await Alice();
        alice.NextSeqNum = 3;
        await alice.Sends(Order).Resends(2, "35=0").Hears("35=2|7=2|16=0", "150=0");

        alice.NextSeqNum = 2;
        await alice.Sends("35=0").IsLoggedOut("MsgSeqNum too low, expecting 5 but received 2");
    }

    [Theory]
    [InlineData("44=40", "44=41")]
    [InlineData("\u00019=", "\u00019=1")]
    [InlineData("35=D\u000134=2", "34=2\u000135=D")]
    [InlineData("\u000110=", "\u000110=0")]
    [InlineData("8=FIXT", "FIXT")]
    public async Task Cases_2dmt_and_3_a_garbled_message_is_ignored(string sound, string damaged)
    {
        FixTrader alice = await Alice();
        byte[] order = alice.Frame(Order);
        string garbled = Encoding.ASCII.GetString(order).Replace(sound, damaged, StringComparison.Ordinal);

        await alice.SendsBytes(Encoding.ASCII.GetBytes(garbled)).Sends("35=0").Resends(2, Order).Hears("35=2|7=2", "150=0|44=40");
    }

    [Fact]
    public async Task Case_2efg_a_possible_duplicate_runs_once_and_needs_an_earlier_first_time()
    {
        FixTrader alice = await Alice();

        await alice.Sends(Order).Resends(2, Order).Sends("35=0|43=Y").Hears("150=0", "35=3|45=3|371=122|373=1");
        (await alice.Sends("35=0|43=Y|122=20990101-00:00:00").HearsNext()).ShouldHave("35=3|373=10");
        await alice.IsLoggedOut("OrigSendingTime<122>");
    }

    [Fact]
    public async Task Case_2i_another_begin_string_ends_the_session()
    {
        FixTrader alice = await Alice();

        await alice.SendsBytes(alice.Frame("35=0", version: "FIX.4.4")).IsLoggedOut("BeginString<8>");
    }

    [Fact]
    public async Task Case_2k_another_comp_id_is_rejected_and_ends_the_session()
    {
        FixTrader alice = await Alice();
        alice.TargetCompID = "Elsewhere";

        (await alice.Sends(Order).HearsNext()).ShouldHave("35=3|371=56|373=9");
        await alice.IsLoggedOut("CompID problem");
    }

    [Theory]
    [InlineData(31)]
    [InlineData(-31)]
    public async Task Case_2no_a_sending_time_out_of_range_is_rejected_and_ends_the_session(int seconds)
    {
        FixTrader alice = await Alice();
        alice.ClockError = TimeSpan.FromSeconds(29 * Math.Sign(seconds));
        await alice.Hears();
        alice.ClockError = TimeSpan.FromSeconds(seconds);

        (await alice.Sends(Order).HearsNext()).ShouldHave("35=3|45=3|371=52|373=10");
        await alice.IsLoggedOut("SendingTime accuracy problem");
        await Resume("alice", seqNum: 4, key: QuickKey).Hears("35=A");
    }

    [Theory]
    [InlineData("35=ZZ", "35=3|372=ZZ|373=11")]
    [InlineData("35=*", "35=3|372=*|373=11")]
    [InlineData($"35=H|11=a|54=1|55={Market}", "35=j|372=H|379=a|380=3")]
    [InlineData("35=AF|584=all|585=7", "35=j|372=AF|380=3")]
    [InlineData("35=B|148=News|33=1|58=Hello", "35=j|372=B|380=3")]
    [InlineData($"35=V|263=0|146=1|55={Market}", "35=j|372=V|380=3|58=Send MarketDataRequest on KalshiMD")]
    public async Task Case_2qr_an_unknown_type_and_an_unsupported_one_have_different_rejects(string message, string answer) =>
        await (await Alice()).Sends(message).Sends(Order).Hears($"45=2|{answer}", "150=0");

    [Fact]
    public async Task Cases_4_to_6_heartbeats_and_test_requests_keep_a_session_alive_and_silence_ends_it()
    {
        FixTrader alice = await Alice();
        await alice.Sends("35=0").Sends("35=1|112=ping").Hears("35=0|112=ping");

        (await After(seconds: 30, alice)).ShouldHave("35=0|112=");
        await alice.Sends($"35=0|112={(await After(seconds: 15, alice)).ShouldHave("35=1")[112]}").Hears();
        (await After(seconds: 30, alice)).ShouldHave("35=0");
        (await After(seconds: 15, alice)).ShouldHave("35=1");
        (await After(seconds: 15, alice)).ShouldHave("35=5");
    }

    [Fact]
    public async Task Case_7_a_reject_uses_a_number_and_has_no_answer() =>
        await (await Alice()).Sends("35=3|45=1").Sends("35=j|45=1|372=8|380=3").Sends(Order).Hears("150=0");

    [Fact]
    public async Task Case_8_a_resend_repeats_reports_and_skips_session_messages()
    {
        FixTrader alice = await Alice();
        await alice.Sends(Order).Hears("150=0");

        await alice.Sends("35=2|7=1|16=0").Hears("35=4|34=1|123=Y|36=2", "34=2|43=Y|150=0", "35=4|34=3|123=Y|36=4");
    }

    [Theory]
    [InlineData(FixService.KalshiNR)]
    [InlineData(FixService.KalshiRT)]
    public async Task Case_9_a_logon_in_mid_session_resets_the_numbers_and_nothing_else(FixService service)
    {
        FixTrader alice = await LogOn("alice", $"{SkipPending}|8013=Y", QuickKey, service);
        await alice.Sends("35=0").Sends(Order).Hears("150=0");

        await alice.Resets(LogonFields).ReplacesBuy("a", "b", 5).Hears("35=A|34=1|141=Y", "34=2|150=5");
        if (service == FixService.KalshiRT) await alice.Sends("35=2|7=2|16=2").Hears("34=2|43=Y|150=5");
        (await alice.Sends("35=5").HearsNext()).ShouldHave("150=4|11=b");
    }

    [Theory]
    [InlineData(LogonFields + "|21005=Y", "UseDollars<21005> cannot change")]
    [InlineData(LogonFields + "|20200=5", "MessageRetentionPeriod<20200> cannot change")]
    [InlineData("98=0|108=1|141=Y|1137=9", "Invalid HeartBtInt")]
    public async Task Case_9_a_reset_is_checked_as_a_logon_is(string fields, string cause) =>
        await (await Alice()).Resets(fields).IsLoggedOut(cause);

    [Fact]
    public async Task Case_9_a_reset_must_be_signed()
    {
        FixTrader alice = await Alice();
        alice.NextSeqNum = 1;

        await alice.Sends($"35=A|{LogonFields}").IsLoggedOut("RawData<96> is required");
    }

    [Fact]
    public async Task Case_10_a_gap_fill_moves_forward_only_in_its_turn()
    {
        FixTrader alice = await Alice();
        alice.NextSeqNum = 3;
        (await alice.Sends("35=4|123=Y|36=10").HearsNext()).ShouldHave("35=2|7=2");
        alice.Resends(2, "35=4|123=Y|36=3").NextSeqNum = 10;

        await alice.Resends(4, "35=4|123=Y|36=99").Sends("35=4|123=Y|36=10").Hears("35=3|45=10|371=36|373=5");
        alice.NextSeqNum = 4;
        await alice.Sends("35=4|123=Y|36=99").IsLoggedOut("too low, expecting 12");
    }

    [Theory]
    [InlineData(9, 9)]
    [InlineData(2, 2)]
    [InlineData(1, 2, "35=3|371=36|373=5")]
    public async Task Case_11_a_sequence_reset_ignores_its_own_number(int newSeqNo, int next, params string[] answer)
    {
        FixTrader alice = await Alice();
        alice.NextSeqNum = 50;
        alice.Sends($"35=4|36={newSeqNo}").NextSeqNum = next;

        await alice.Hears(answer);
    }

    [Fact]
    public async Task Cases_12_and_13_either_side_may_log_out()
    {
        (FixTrader alice, FixTrader bob) = (await Alice(), await Begin("bob", key: QuickKey));

        await alice.Sends("35=5").IsLoggedOut();
        Task stopped = Exchange.Server.DisposeAsync().AsTask();
        await bob.IsLoggedOut("Service shutting down");
        ForgetTraders();
        await stopped;
    }

    [Theory]
    [InlineData("a", Order + "|4999=x", "371=4999|373=3")]
    [InlineData("a", Order + "|0=x", "373=0")]
    [InlineData("b", $"35=D|11=a|38=10|40=2|44=40|55={Market}", "371=54|373=1")]
    [InlineData("c", Order + "|112=x", "371=112|373=2")]
    [InlineData("c", Order + "|148=x", "371=148|373=2")]
    [InlineData("d", Order + "|59=", "371=59|373=4")]
    [InlineData("d", "35=", "371=35|373=4")]
    [InlineData("e", Order + "|2964=9", "371=2964|373=5")]
    [InlineData("f", Order + "|79=one", "371=79|373=6")]
    [InlineData("g", Order + "|97=N", "371=97|373=14")]
    [InlineData("g", Order + "|93=1|89=x|59=1", "371=59|373=14")]
    [InlineData("h", Order + "|44=41", "371=44|373=13")]
    [InlineData("i", Order + "|453=2|448=c|452=24", "371=453|373=16")]
    [InlineData("j", Order + "|453=1|452=24|448=c", "371=452|373=15")]
    [InlineData("j", Order + "|453=1|448=c|452=24|447=D", "371=447|373=15")]
    [InlineData("j", Order + "|453=1|448=c|59=1|452=24", "371=452|373=15")]
    [InlineData("k", "35=1|112=cut|in two", "371=112|373=17")]
    [InlineData("m", Order + "|59=6", "371=126|373=1")]
    public async Task Case_14_a_malformed_message_is_rejected_and_uses_its_number(string letter, string message, string reject)
    {
        FixTrader alice = await Alice();

        await alice.SendsAsWritten(message).Buys(letter, 1, at: 40).Hears($"35=3|45=2|{reject}", $"150=0|11={letter}");
    }

    [Fact]
    public async Task Case_14d_an_empty_comp_id_is_a_tag_without_a_value()
    {
        FixTrader alice = await Alice();
        alice.TargetCompID = "";
        alice.Sends(Order).TargetCompID = "KalshiRT";

        await alice.Sends(Order).Hears("35=3|371=56|373=4", "150=0");
    }

    [Fact]
    public async Task Case_14l_a_request_is_told_when_the_application_is_not_available()
    {
        FixTrader alice = await LogOn("alice", key: QuickKey);

        await Exchange.Venue.DisposeAsync();

        await alice.Sends("35=UOG|20131=1|20132=5").Hears("35=j|380=4");
    }

    [Fact]
    public async Task Cases_15_and_18_fields_keep_any_order_within_their_part_and_may_name_a_third_party() =>
        await (await Alice()).SendsAsWritten($"35=D|1128=9|128=hub|115=desk|55={Market}|54=1|44=40|40=2|38=10|11=a")
            .Hears("150=0");

    [Fact]
    public async Task Case_16_what_is_made_while_the_client_is_away_waits_for_it()
    {
        FixTrader alice = await Alice();
        (await alice.Sends(Order).Sends("35=5").HearsNext()).ShouldHave("150=0");
        await alice.IsLoggedOut();

        await (await LogOn("bob", key: QuickKey)).Sells("hit", 1, at: 40).Hears("150=F");

        await Resume("alice", seqNum: 4, key: QuickKey).Sends("35=2|7=4|16=4").Hears("35=A|34=5", "34=4|43=Y|150=F");
    }

    [Fact]
    public async Task Case_19_a_possible_resend_runs_only_if_it_is_new() =>
        await (await Alice()).Sends(Order).Sends(Order + "|97=Y").Buys("b", 1, at: 40, "97=Y").Hears("150=0|11=a", "150=0|11=b");

    [Fact]
    public async Task Case_20_a_resend_request_is_served_while_the_exchange_waits_for_its_own()
    {
        FixTrader alice = await Alice();
        alice.Sends(Order).NextSeqNum = 4;

        await alice.Sends("35=0").Sends("35=2|7=2|16=2").Resends(3, "35=4|123=Y|36=4").Hears(
            "150=0", "35=2|7=3", "34=2|43=Y|150=0");
    }

    private Task<FixTrader> Alice() => Begin("alice", key: QuickKey);

    private Task<FixReply> After(int seconds, FixTrader trader)
    {
        Exchange.FakeWallClock.Advance(TimeSpan.FromSeconds(seconds));
        return trader.HearsNext();
    }
}
