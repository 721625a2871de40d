namespace Tossup.Wire.Tests.Fix;

public sealed class AccountTests : FixStory
{
    private const string SecondCustomer = "9b2f6c1e-0c55-4a57-8a49-2f6f3f3f0a12";
    private const string Denied = "58=PERMISSION_DENIED_FOR_CUSTOMER_ACCOUNT";

    [Fact]
    public async Task A_subaccount_trades_on_its_own_cash_and_is_named_on_its_reports()
    {
        FixTrader alice = await LogOn("alice", flags: "");

        await alice.Buys("a", 3000, at: 40, "79=1").Hears("150=A|79=1", "150=8|79=1|58=INSUFFICIENT_BALANCE");
        await alice.Buys("a", 3000, at: 40, "79=0").Hears("150=A|79=", "150=0|79=");
    }

    [Fact]
    public async Task A_restricted_key_acts_for_its_subaccount_and_no_other()
    {
        await Admit("desk", """ "balance_dollars": "10", "subaccounts": { "1": "10", "2": "10" } """, """ "subaccount": 2 """);
        FixTrader desk = await LogOn("desk");

        await desk.Buys("a", 1, at: 40).Sends("35=UOG|20131=1|20132=5").Hears("150=0|79=2", "35=UOH|79=2");
        await desk.Buys("b", 1, at: 40, "79=0").Hears($"150=8|103=15|{Denied}");
        await desk.CancelsBuy("a", "c", "79=1").Hears($"35=9|{Denied}");
        await desk.Sends("35=UOG|20131=1|20132=5|79=1").Hears($"35=j|380=6|{Denied}");
        await desk.Sends($"35=q|11=d|530=1|55={Market}|79=1").Hears($"35=r|531=0|{Denied}");
        await desk.CancelsBuy("a", "e").Hears("150=4|79=2");
    }

    [Fact]
    public async Task A_member_with_a_tier_is_held_to_its_write_budget()
    {
        await Admit("basic", """ "balance_dollars": "100", "tier": "basic" """);
        FixTrader trader = await LogOn("basic");
        for (int order = 0; order < 10; order++) await trader.Buys($"o{order}", 1, at: 40).Hears("150=0");

        await trader.Buys("over", 1, at: 40).Hears("35=j|372=D|379=over|380=8");
        await Exchange.Server.AdvanceClockAsync(TimeSpan.FromMilliseconds(20));
        await trader.CancelsBuy("o0", "x").CancelsBuy("o1", "y").Hears("150=4", "35=j|372=F|380=8");
    }

    [Fact]
    public async Task A_member_with_a_tier_may_cancel_its_session_once_a_second()
    {
        await Admit("basic", """ "balance_dollars": "100", "tier": "basic" """);
        FixTrader trader = await LogOn("basic");

        await trader.Sends("35=q|11=a|530=6").Sends("35=q|11=b|530=6").Hears("35=r|531=6", "35=j|379=b|380=8");
        await trader.Sends($"35=q|11=c|530=1|55={Market}").Hears("35=r|531=1");
        await Exchange.Server.AdvanceClockAsync(TimeSpan.FromSeconds(1));
        await trader.Sends("35=q|11=d|530=6").Hears("35=r|531=6");
    }

    [Fact]
    public async Task A_member_with_a_tier_pays_for_logons_and_drop_copies_from_its_read_budget()
    {
        await Admit("basic", """ "balance_dollars": "100", "tier": "basic" """);
        FixTrader trader = await LogOn("basic");

        int paid = 0;
        while ((await trader.AsksForReports("21001=1;0").HearsNext())[35] == "U2") Assert.InRange(++paid, 1, 100);

        trader.Heard[^1].ShouldHave("35=U3|21004=1");
        await trader.Sends("35=5").IsLoggedOut();
        await Connect("basic").LogsOn(LogonFields).IsLoggedOut("rate limit exceeded");
        await Exchange.Server.AdvanceClockAsync(TimeSpan.FromSeconds(1));
        await LogOn("basic");
    }

    [Fact]
    public async Task An_fcm_names_its_customer_on_every_request_and_hears_it_on_every_report()
    {
        FixTrader broker = await LogOn("broker", flags: "");
        string party = Party(Customer);

        await broker.Buys("a", 10, at: 40, party).Hears($"150=A|{party}", $"150=0|{party}");
        await broker.CancelsBuy("a", "x", Party(SecondCustomer)).Hears("150=6", "35=9|102=1");
        await broker.ReplacesBuy("a", "x", 5).Hears("150=E", "35=9|102=1");
        await broker.ReplacesBuy("a", "b", 5, party).Hears($"150=E|{party}", $"150=5|{party}");
        await broker.CancelsBuy("b", "c", Party(Customer.ToUpperInvariant())).Hears("150=6", $"150=4|{party}");
    }

    [Fact]
    public async Task Two_customers_of_one_fcm_trade_with_each_other_in_whole_cents()
    {
        FixTrader broker = await LogOn("broker");
        await broker.Sells("s", 10, at: 40, Party(SecondCustomer)).HearsAll();

        await broker.Buys("a", 10, at: 40, Party(Customer))
            .Hears($"150=F|448={Customer}|137=0.1700|1704=-4.1700", $"150=F|448={SecondCustomer}");
    }

    [Fact]
    public async Task Only_its_own_fcm_may_name_a_customer()
    {
        await Admit("rival", """ "fcm": true """);

        await (await LogOn("alice")).Buys("a", 1, at: 40, Party(Customer)).Hears($"103=15|{Denied}");
        await (await LogOn("rival")).Buys("a", 1, at: 40, Party(Customer)).Hears($"103=15|{Denied}");
    }

    [Theory]
    [InlineData($"453=1|448={UnknownId}|452=24", "150=8|103=15|58=CUSTOMER_ACCOUNT_NOT_FOUND")]
    [InlineData($"453=1|448={Customer}", "35=3|371=452|373=1")]
    [InlineData($"448={Customer}|452=24", "150=0|453=1|448=" + Customer)]
    [InlineData($"453=1|448={Customer}|452=3", "35=3|371=452|373=5")]
    [InlineData("453=1|448=carol|452=24", "35=3|371=448|373=6")]
    [InlineData($"453=2|448={Customer}|452=24", "35=3|371=453|373=16")]
    [InlineData($"453=2|448={Customer}|452=24|448={SecondCustomer}|452=24", "35=3|371=453|373=5")]
    public async Task A_party_is_exactly_one_known_customer(string party, string answer) =>
        await (await LogOn("broker")).Buys("a", 1, at: 40, party).Hears(answer);
}
