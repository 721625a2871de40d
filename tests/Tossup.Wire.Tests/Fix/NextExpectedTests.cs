namespace Tossup.Wire.Tests.Fix;

/// <summary>A Logon with NextExpectedMsgSeqNum (789) recovers both sides with no ResendRequest.</summary>
public sealed class NextExpectedTests : FixStory
{
    [Theory]
    [InlineData(6, "35=A|34=6|789=6")]
    [InlineData(5, "35=A|34=6|789=6", "34=5|43=Y|150=F", "35=4|34=6|123=Y|36=7")]
    [InlineData(2, "35=A|34=6", "34=2|43=Y|150=0", "35=4|34=3|36=5", "34=5|43=Y|150=F", "35=4|34=6|36=7")]
    public async Task What_the_client_has_missed_follows_the_logon(int expected, params string[] answer)
    {
        await MissAFill();

        await Resume("alice", seqNum: 5, $"789={expected}").Hears(answer);
    }

    [Fact]
    public async Task A_number_that_was_never_sent_is_refused()
    {
        await MissAFill();

        await Resume("alice", seqNum: 5, "789=7").IsLoggedOut("NextExpectedMsgSeqNum<789> must be from 1 to 6");
        await Resume("alice", seqNum: 5, "789=0").IsLoggedOut("NextExpectedMsgSeqNum<789>");
        await Connect().LogsOn($"{LogonFields}|789=2").IsLoggedOut("must be from 1 to 1");
        await Connect().LogsOn($"{LogonFields}|789=1").Hears("35=A|34=1|789=2");
    }

    [Fact]
    public async Task A_number_past_the_retention_period_ends_the_session()
    {
        await MissAFill();
        await Exchange.Server.AdvanceClockAsync(TimeSpan.FromHours(2));

        FixTrader alice = Resume("alice", seqNum: 5, "789=5|20200=1");

        (await alice.HearsNext()).ShouldHave("35=A");
        await alice.IsLoggedOut("past the retention period");
    }

    [Fact]
    public async Task The_answer_tells_the_client_where_to_resend_from()
    {
        await MissAFill();

        FixTrader alice = Resume("alice", seqNum: 6, $"789=6|{SkipPending}");

        await alice.Resends(5, alice.Order("lost", 1, 1, 30)).Resends(6, "35=4|123=Y|36=7").Hears("35=A|789=5", "150=0|11=lost");
    }

    private async Task MissAFill()
    {
        FixTrader alice = await Begin("alice");
        await alice.Buys("a", 10, at: 40).Hears("34=2|150=0");
        await alice.Sends("35=5").IsLoggedOut();
        await (await LogOn("bob")).Sells("hit", 4, at: 40).Hears("150=F");
    }
}
