namespace Tossup.Wire.Tests.Fix;

/// <summary>When an id may be used again, and what becomes of a request that is sent again with PossResend (97).</summary>
public sealed class ClOrdIDTests : FixStory
{
    private const string Duplicate = "150=8|58=ORDER_ALREADY_EXISTS|103=6";
    private const string Again = "97=Y";

    [Theory]
    [InlineData("", "79=1")]
    [InlineData("79=1", "")]
    [InlineData("79=1", "79=1")]
    public async Task An_id_is_open_once_in_all_of_a_members_accounts(string first, string second)
    {
        FixTrader alice = await LogOn("alice");

        await alice.Buys("a", 1, at: 40, first).Buys("a", 1, at: 40, second).Hears("150=0", Duplicate);
        await alice.Buys("b", 1, at: 40, second).ReplacesBuy("b", "a", 2, second).Hears("150=0", "35=9|102=6");
        await alice.ReplacesBuy("a", "c", 2, first).Buys("c", 1, at: 40, second).Buys("a", 1, at: 40, second)
            .Hears("150=5", Duplicate, "150=0");
        await alice.CancelsBuy("c", "x", first).Buys("c", 1, at: 40, second).Hears("150=4", "150=0");
    }

    [Fact]
    public async Task A_customers_id_is_taken_for_its_broker_and_not_for_another_member()
    {
        FixTrader broker = await LogOn("broker");

        await broker.Buys("a", 1, at: 40, Party(Customer)).Buys("a", 1, at: 40).Hears("150=0", Duplicate);
        await (await LogOn("alice")).Buys("a", 1, at: 40, "79=1").Hears("150=0");
    }

    [Fact]
    public async Task A_replace_needs_a_new_id() =>
        await (await LogOn("alice")).Buys("a", 1, at: 40).ReplacesBuy("a", "a", 2).CancelsBuy("a", "b")
            .Hears("150=0", "35=9|39=0|434=2|102=6|58=ORDER_ALREADY_EXISTS", "150=4");

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_request_that_was_had_does_nothing_when_resent_and_one_that_was_not_runs_once(bool retransmits)
    {
        (FixTrader alice, FixTrader bob) = (await (retransmits ? Begin("alice", "") : LogOn("alice", "")), await LogOn("bob"));
        await bob.Sells("offer", 5, at: 40).Hears("150=0");
        string[] requests =
        [
            alice.Order("fills", 1, 1, 40), alice.Order("rests", 1, 1, 30), alice.Order("dear", 1, 1, 100),
            $"35=G|11=grown|41=rests|38=2|40=2|54=1|55={Market}", $"35=G|11=odd|41=grown|38=2|40=1|54=1|55={Market}",
            $"35=F|11=gone|41=grown|54=1|55={Market}", "35=q|11=all|530=6",
        ];

        // In one write, so that each first copy is still on its way to the journal.
        alice.SendsBytes([.. requests.SelectMany(each => alice.Frame($"{each}|{Again}").Concat(alice.Frame($"{each}|{Again}")))]);

        await alice.Hears(
            "150=A", "150=F", "150=A", "150=0", "150=A", "150=8", "150=E", "150=5", "150=E", "35=9", "150=6", "150=4", "35=r");
        await bob.Hears("150=F|151=4.00");
    }

    [Fact]
    public async Task Ids_belong_to_a_key_and_outlast_its_connection()
    {
        FixTrader alice = await LogOn("alice");
        await alice.Buys("a", 1, at: 40, "59=3").Hears("150=4");
        await alice.Sends("35=5").IsLoggedOut();

        await (await LogOn("alice")).Buys("a", 1, at: 40, Again).Buys("a", 1, at: 41, "97=N").Hears("150=0|44=41");
        await (await LogOn("bob")).Buys("a", 1, at: 40, Again).Hears("150=0");
    }

    [Fact]
    public async Task A_revert_keeps_the_ids_from_before_its_checkpoint_and_forgets_those_since()
    {
        FixTrader alice = await LogOn("alice");
        await alice.Buys("before", 1, at: 40).Hears("150=0");
        string checkpoint = await Exchange.Server.CheckpointAsync();
        await alice.Buys("since", 1, at: 40).Hears("150=0");

        await Exchange.Server.RevertAsync(checkpoint);

        await (await LogOn("alice")).Buys("before", 1, at: 40, Again).Buys("since", 1, at: 40, Again).Hears("150=0|11=since");
    }

    [Fact]
    public async Task A_request_that_was_malformed_was_not_had() =>
        await (await LogOn("alice")).Buys("a", 1, at: 40, "79=99").Buys("a", 1, at: 40, Again).Hears("35=3", "150=0");
}
