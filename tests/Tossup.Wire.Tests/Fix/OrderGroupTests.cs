namespace Tossup.Wire.Tests.Fix;

public sealed class OrderGroupTests : FixStory
{
    private const string Reset = "35=UOG|20131=2", Delete = "35=UOG|20131=3";
    private const string Trigger = "35=UOG|20131=4", Update = "35=UOG|20131=5";
    private const string NotFound = "35=j|372=UOG|380=1|58=ORDER_GROUP_NOT_FOUND";
    private const string Triggered = "150=8|58=EXCEEDED_ORDER_GROUP_RISK_LIMIT|103=3";

    [Fact]
    public async Task The_fill_that_reaches_the_limit_stands_and_the_rest_of_the_group_is_pulled_until_a_reset()
    {
        (FixTrader alice, FixTrader bob) = await AliceAndBob();
        string group = await CreateGroup(alice, limit: 10);
        await alice.Buys("best", 10, at: 40, $"526={group}").Buys("deeper", 20, at: 38, $"526={group}").HearsAll();

        await bob.Sells("s", 25, at: 38, "59=3").Hears("150=F|32=10.00", "150=4");
        await alice.Hears("150=F|11=best", "150=4|11=deeper|41=deeper|58=ORDER_GROUP_CANCEL");

        await Exchange.Server.AdvanceClockAsync(TimeSpan.FromMinutes(1));
        await alice.Sends($"{Update}|20130={group}|20132=500").Buys("a", 1, at: 30, $"526={group}").Hears("35=UOH", Triggered);
        await alice.Sends($"{Reset}|20130={group}").Buys("a", 1, at: 30, $"526={group}").Hears("35=UOH|20132=", "150=0");
    }

    [Theory]
    [InlineData(14.999, "150=4")]
    [InlineData(15, "150=F")]
    public async Task Only_fills_of_the_last_fifteen_seconds_count(double seconds, string lastReport)
    {
        (FixTrader alice, FixTrader bob) = await AliceAndBob();
        await alice.Buys("a", 30, at: 40, $"526={await CreateGroup(alice, limit: 10)}").HearsAll();
        await bob.Sells("s1", 6, at: 40).HearsAll();

        await Exchange.Server.AdvanceClockAsync(TimeSpan.FromSeconds(seconds));
        await bob.Sells("s2", 6, at: 40).HearsAll();

        (await alice.HearsAll())[^1].ShouldHave(lastReport);
    }

    [Theory]
    [InlineData(Trigger, "20132=", Triggered)]
    [InlineData(Delete, "20132=", "150=8|58=ORDER_GROUP_NOT_FOUND|103=11")]
    [InlineData(Update + "|20132=4", "20132=4", Triggered)]
    public async Task The_response_comes_before_the_cancels_that_an_action_causes(string action, string limit, string afterwards)
    {
        (FixTrader alice, FixTrader bob) = await AliceAndBob();
        await bob.Sells("s", 4, at: 40).HearsAll();
        await alice.Buys("a", 10, at: 40, $"526={AlicesGroup}").Buys("b", 10, at: 39, $"20130={AlicesGroup}").HearsAll();

        await alice.Sends($"{action}|20130={AlicesGroup}").Hears(
            $"35=UOH|20130={AlicesGroup}|79=0|{limit}", "150=4|11=a|58=ORDER_GROUP_CANCEL", "150=4|11=b|58=ORDER_GROUP_CANCEL");
        await alice.Buys("c", 1, at: 30, $"526={AlicesGroup}").Hears(afterwards);
    }

    [Theory]
    [InlineData(Reset)]
    [InlineData(Delete)]
    [InlineData(Trigger)]
    [InlineData(Update + "|20132=7")]
    public async Task A_group_exists_only_for_the_subaccount_that_owns_it(string action)
    {
        (FixTrader alice, FixTrader bob) = await AliceAndBob();
        string group = await CreateGroup(alice, limit: 10, "79=2");

        await alice.Sends($"{action}|20130={group}").Hears($"{NotFound}|45=4|379={group}");
        await alice.Sends($"{action}|20130={group}|79=1").Hears(NotFound);
        await bob.Sends($"{action}|20130={group}|79=2").Hears(NotFound);
        await alice.Buys("a", 1, at: 40, $"526={group}").Hears("150=8|58=ORDER_GROUP_NOT_FOUND");
        await alice.Sends($"{action}|20130={group}|79=2").Hears($"35=UOH|20130={group}|79=2");
    }

    [Theory]
    [InlineData("20131=1|20132=1000000", "35=UOH|20132=1000000|79=0")]
    [InlineData("20131=1|20132=1|79=0", "35=UOH|20132=1|79=0")]
    [InlineData("20131=1|20132=5|79=32", "35=j|372=UOG|380=1|58=CUSTOMER_ACCOUNT_NOT_FOUND")]
    [InlineData($"20131=2|20130={UnknownId}", NotFound)]
    [InlineData("20132=5", "35=3|373=1|371=20131")]
    [InlineData("20131=1", "35=3|373=1|371=20132")]
    [InlineData("20131=3", "35=3|373=1|371=20130")]
    [InlineData($"20131=5|20130={AlicesGroup}", "35=3|373=1|371=20132")]
    [InlineData($"20131=1|20132=5|20130={AlicesGroup}", "35=3|373=2|371=20130")]
    [InlineData("20131=6", "35=3|373=5|371=20131")]
    [InlineData("20131=1|20132=0", "35=3|373=5|371=20132")]
    [InlineData("20131=1|20132=1000001", "35=3|373=5|371=20132")]
    [InlineData("20131=1|20132=5|79=33", "35=3|373=5|371=79")]
    [InlineData("20131=2|20130=not-a-uuid", "35=3|373=6|371=20130")]
    [InlineData("20131=one", "35=3|373=6|371=20131")]
    [InlineData("20131=1|20132=lots", "35=3|373=6|371=20132")]
    public async Task Each_group_request_has_its_answer(string fields, string answer) =>
        await (await LogOn("alice", flags: "")).Sends($"35=UOG|{fields}").Hears(answer);
}
