using Tossup.Fix;

namespace Tossup.Wire.Tests.Fix;

/// <summary>What classic accepts with a finding, and 2026-11 refuses.</summary>
public sealed class LeniencyTests : FixStory
{
    private const string Order = $"35=D|11=b|38=1|40=2|44=40|54=1|55={Market}";
    private const string Cancel = $"35=F|11=b|41=a|54=1|55={Market}";
    private const string Replace = $"35=G|11=b|41=a|38=2|40=2|54=1|55={Market}";

    [Theory]
    [InlineData(Order + "|1=desk|15=USD|167=EVENT|207=KLSH|528=P", "150=0", "371=1|373=2", "Account<1>")]
    [InlineData(Cancel + "|40=2|44=40", "150=4", "371=40|373=2", "Account<1>")]
    [InlineData(Replace + $"|18=6|526={AlicesGroup}", "150=5", "371=18|373=2", "Account<1>")]
    [InlineData(Order + "|50=ann", "150=0", "371=50|373=14", "header field after the body")]
    [InlineData($"35=F|11=b.1|41=a|54=1|55={Market}", "150=4", "371=11|373=5", "ClOrdID<11>")]
    public async Task A_request_is_accepted_with_a_finding_or_rejected(string request, string report, string reject, string found)
    {
        await (await WithOrder()).SendsAsWritten(request).Hears(report);
        Assert.Contains(found, Assert.Single(await Exchange.ToleratedAsync()), StringComparison.Ordinal);

        await BecomeStrict();

        await (await WithOrder()).SendsAsWritten(request).Hears($"35=3|{reject}");
        Assert.Empty(await Exchange.ToleratedAsync());

        async Task<FixTrader> WithOrder()
        {
            FixTrader alice = await LogOn("alice");
            await alice.Buys("a", 1, at: 40, $"18=6|526={AlicesGroup}").Hears("150=0");
            return alice;
        }
    }

    [Theory]
    [InlineData($"448={Customer}|452=24", "371=453|373=1", "without NoPartyIDs<453>")]
    [InlineData($"448={Customer}|452=24|453=1", "371=448|373=15", "repeating group")]
    [InlineData($"453=1|452=24|448={Customer}", "371=452|373=15", "repeating group")]
    public async Task A_party_needs_its_count_and_its_order_only_in_november(string party, string reject, string found)
    {
        await (await LogOn("broker")).Buys("a", 1, at: 40, party).CancelsBuy("a", "b", party).Hears(
            $"150=0|453=1|448={Customer}|452=24", "150=4");
        Assert.Contains(await Exchange.ToleratedAsync(), each => each.Contains(found, StringComparison.Ordinal));
        Assert.Contains(await Exchange.ToleratedAsync(), each => each.Contains("UUID alone", StringComparison.Ordinal));

        await BecomeStrict();

        await (await LogOn("broker")).Buys("a", 1, at: 40, party).Hears($"35=3|{reject}");
    }

    [Theory]
    [InlineData("18=6")]
    [InlineData("18=G")]
    [InlineData($"526={AlicesGroup}")]
    public async Task A_replace_cannot_change_an_orders_instruction_or_group(string change) =>
        await (await LogOn("alice")).Buys("a", 1, at: 40).ReplacesBuy("a", "b", 2, change).CancelsBuy("a", "c")
            .Hears("150=0", "35=9|39=0|102=99|58=INVALID_ORDER", "150=4");

    [Fact]
    public async Task A_session_that_kalshi_would_refuse_or_end_goes_on()
    {
        await Admit("carol", """ "tier": "expert" """);

        FixTrader carol = await LogOn("carol", "20200=5", service: FixService.KalshiRFQ);
        await carol.SendsBytes(carol.Frame("35=0", time: "20230809-12:34:56.789")).Hears("35=3|373=10");

        string found = string.Join('\n', await Exchange.ToleratedAsync());
        Assert.All(["below premier", "<20200>", "<52>"], each => Assert.Contains(each, found, StringComparison.Ordinal));
    }

    private async Task BecomeStrict()
    {
        ForgetTraders();
        await Exchange.DisposeAsync();
        Exchange = await TestExchange.StartAsync(dialect: "2026-11");
    }
}
