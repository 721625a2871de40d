using Tossup.Fix;

namespace Tossup.Wire.Tests.Fix;

/// <summary>SenderSubID (50) names who at a firm sent a request, and 2026-11 reports that as a party.</summary>
public sealed class OperatorTests() : FixStory("2026-11")
{
    private const string ByAnn = "453=1|448=ann|452=12";
    private const string ByJoe = "453=1|448=joe at desk 1234|452=12";

    [Fact]
    public async Task Fills_name_who_placed_the_order_and_acknowledgements_name_who_asked()
    {
        (FixTrader alice, FixTrader bob) = await AliceAndBob(alicesFlags: "");
        await alice.Buys("a", 10, at: 40, "50=ann").Hears($"150=A|{ByAnn}", $"150=0|{ByAnn}");
        await bob.Sells("s", 2, at: 41).HearsAll();

        await alice.ReplacesBuy("a", "b", 10, "44=41|50=joe at desk 1234")
            .Hears($"150=E|{ByJoe}", $"150=5|{ByJoe}", $"150=F|{ByAnn}");
        await bob.Sells("t", 1, at: 41, "50=bob").Hears("150=F|453=", "150=F|448=bob");
        await alice.CancelsBuy("b", "c").Hears($"150=F|{ByAnn}", "150=6|453=", $"150=4|{ByAnn}");

        await (await LogOn("alice", key: 1, service: FixService.KalshiDC)).AsksForReports("21001=1;0")
            .Hears(ByAnn, ByJoe, ByAnn, ByAnn, ByAnn, "35=U2");
    }

    [Fact]
    public async Task A_refused_order_and_a_cancel_name_their_sender_and_a_mass_cancel_does_not()
    {
        FixTrader alice = await LogOn("alice");
        await alice.Buys("a", 1, at: 100, "50=ann").Buys("b", 1, at: 1).Buys("c", 1, at: 1, "50=ann")
            .Hears($"150=8|{ByAnn}", "150=0|453=", ByAnn);

        await alice.CancelsBuy("b", "x", "50=joe at desk 1234").Sends("35=q|11=y|530=6|50=joe")
            .Hears($"150=4|{ByJoe}", "35=r", $"150=4|{ByAnn}");
    }

    [Fact]
    public async Task The_customer_comes_before_the_operator()
    {
        string customer = $"{Exchange.Server.Accounts["broker"].UserId}_c1";

        FixReply[] placed = await (await LogOn("broker")).Buys("a", 1, at: 40, $"50=ann|{Party(customer)}").Hears("453=2");

        Assert.Contains($"|453=2|448={customer}|452=24|448=ann|452=12|", placed[0].Text, StringComparison.Ordinal);
    }

    public sealed class InClassic : FixStory
    {
        [Fact]
        public async Task Reports_have_no_operator() =>
            await (await LogOn("alice", flags: "")).Buys("a", 1, at: 40, "50=ann").Hears("150=A|453=", "150=0|453=");
    }
}
