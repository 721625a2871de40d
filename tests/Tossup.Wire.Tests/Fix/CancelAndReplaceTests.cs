namespace Tossup.Wire.Tests.Fix;

public sealed class CancelAndReplaceTests : FixStory
{
    [Fact]
    public async Task A_live_order_in_a_paused_market_is_not_said_to_have_filled()
    {
        FixTrader alice = await LogOn("alice");
        await alice.Buys("a", 1, at: 40).Hears("150=0");

        await Exchange.Server.PauseMarketAsync(Market);

        await alice.CancelsBuy("a", "b").ReplacesBuy("a", "c", 2).Hears(
            "35=9|39=0|434=1|102=99|58=MARKET_INACTIVE", "35=9|39=0|434=2|102=99|58=MARKET_INACTIVE");
    }

    [Fact]
    public async Task A_cancel_is_pending_and_then_canceled_under_the_requests_id()
    {
        (FixTrader alice, FixTrader bob) = await AliceAndBob(alicesFlags: "");
        string order = (await alice.Buys("a", 10, at: 40).HearsAll())[1][37];
        await bob.Sells("s", 4, at: 40).HearsAll();

        await alice.CancelsBuy("a", "b", $"37={order}").Hears(
            "150=F",
            $"150=6|39=6|11=b|41=a|17=-1;-1|37={order}|14=4.00|151=6.00",
            $"150=4|39=4|11=b|41=a|37={order}|38=4.00|14=4.00|151=0.00|6=40|58=");
    }

    [Fact]
    public async Task A_replace_is_pending_then_replaced_and_then_trades()
    {
        (FixTrader alice, FixTrader bob) = await AliceAndBob(alicesFlags: "");
        string order = (await alice.Buys("a", 10, at: 40).HearsAll())[1][37];
        await bob.Sells("s", 4, at: 42).HearsAll();

        await alice.ReplacesBuy("a", "b", 12, "44=42|37=NONE").Hears(
            $"150=E|39=E|11=b|41=a|17=-1;-1|37={order}|38=10.00|44=40",
            $"150=5|39=0|11=b|41=a|37={order}|38=12.00|44=42|59=",
            "150=F|39=1|11=b|32=4.00|151=8.00|1057=Y");
        await alice.ReplacesBuy("b", "c", 9).Hears("150=E", "150=5|39=1|38=9.00|151=5.00|44=42");
    }

    [Theory]
    [InlineData(9, "b")]
    [InlineData(11, "second")]
    public async Task A_replace_keeps_its_queue_place_unless_it_grows(int quantity, string filledFirst)
    {
        (FixTrader alice, FixTrader bob) = await AliceAndBob();
        await alice.Buys("a", 10, at: 40).Buys("second", 10, at: 40).ReplacesBuy("a", "b", quantity).HearsAll();

        await bob.Sells("s", 1, at: 40).HearsAll();

        await alice.Hears($"150=F|11={filledFirst}");
    }

    [Fact]
    public async Task A_replace_to_the_filled_quantity_cancels_and_one_below_it_is_refused()
    {
        (FixTrader alice, FixTrader bob) = await AliceAndBob();
        await bob.Sells("s", 4, at: 40).HearsAll();
        await alice.Buys("a", 10, at: 40).HearsAll();

        await alice.ReplacesBuy("a", "b", 3).Hears("35=9|11=b|41=a|39=1|434=2|102=2|58=INVALID_AMEND_QTY_FOR_ORDER");
        await alice.ReplacesBuy("a", "c", 4).Hears("150=4|11=c|41=a|38=4.00");
    }

    [Fact]
    public async Task A_replace_can_change_the_expiry_and_keeps_it_otherwise()
    {
        FixTrader alice = await LogOn("alice");
        await alice.Buys("a", 10, at: 40).HearsAll();

        await alice.ReplacesBuy("a", "b", 10, ExpiresIn(TimeSpan.FromHours(1))).Hears("150=5|126=20261102-16:00:00.000");
        await alice.ReplacesBuy("b", "c", 9).Hears("150=5|126=20261102-16:00:00.000");
        await alice.ReplacesBuy("c", "d", 9, "59=0").Hears("150=5|126=20261103-04:59:59.999");
        await alice.ReplacesBuy("d", "e", 9, "59=1").Hears("150=5|126=");
    }

    [Theory]
    [InlineData("b", 10, "44=40", "58=AMEND_ORDER_NO_OP|102=99")]
    [InlineData("b", 10, "44=45", "58=POST_ONLY_CROSS|102=99")]
    [InlineData("b", 10, "44=100", "58=INVALID_ORDER|102=99")]
    [InlineData("b", 10, "59=3", "58=INVALID_ORDER|102=99")]
    [InlineData("b", 10, "59=6|126=19700101-00:00:00", "58=EXPIRED_TIMESTAMP|102=99")]
    [InlineData("b", 0.001, "", "58=INVALID_ORDER_SIZE|102=99")]
    [InlineData("b", 1_000_000, "", "58=AVAILABLE_BALANCE_TOO_LOW|102=99")]
    [InlineData("taken", 9, "", "58=ORDER_ALREADY_EXISTS|102=6")]
    public async Task A_refused_replace_leaves_the_order_as_it_was(string id, double quantity, string more, string why)
    {
        (FixTrader alice, FixTrader bob) = await AliceAndBob();
        await bob.Sells("s", 1, at: 45).HearsAll();
        string order = (await alice.Buys("a", 10, at: 40, "18=6").Buys("taken", 1, at: 1).HearsAll())[0][37];

        await alice.ReplacesBuy("a", id, (decimal)quantity, more).Hears($"35=9|434=2|37={order}|39=0|{why}");

        await bob.Sells("hit", 20, at: 40).HearsAll();
        await alice.Hears("150=F|11=a|31=40|32=10.00");
    }

    [Fact]
    public async Task A_replace_that_would_reach_an_own_order_is_refused_whole()
    {
        (FixTrader alice, FixTrader bob) = await AliceAndBob();
        await bob.Sells("s", 1, at: 44).HearsAll();
        await alice.Buys("a", 10, at: 40).Sells("own", 1, at: 45).HearsAll();

        await alice.ReplacesBuy("a", "b", 10, "44=45").Hears("35=9|58=SELF_CROSS_ATTEMPT|102=18");
        await bob.Hears();
    }

    [Theory]
    [InlineData($"41=nobody|54=1|55={Market}", "58=NOT_FOUND|102=1|37=NONE|39=8")]
    [InlineData($"41=a|54=1|55={Market}|79=1", "58=NOT_FOUND|102=1")]
    [InlineData($"41=a|54=1|55={Market}|37={UnknownId}", "58=NOT_FOUND|102=1")]
    [InlineData($"41=a|54=2|55={Market}", "58=ORDER_SIDE_MISMATCH|102=1|39=0")]
    [InlineData($"41=a|54=1|55={OtherMarket}", "58=ORDER_TICKER_MISMATCH|102=1")]
    [InlineData("41=a|54=1|55=NOWHERE", "58=MARKET_NOT_FOUND|102=99")]
    public async Task A_cancel_or_replace_must_match_its_order(string names, string why)
    {
        FixTrader alice = await LogOn("alice");
        await alice.Buys("a", 10, at: 40).HearsAll();

        await alice.Sends($"35=F|11=b|{names}").Hears($"35=9|434=1|{why}");
        await alice.Sends($"35=G|11=b|38=5|40=2|{names}").Hears($"35=9|434=2|{why}");
    }

    [Fact]
    public async Task An_order_id_must_be_the_members_own_and_agree_with_the_client_id()
    {
        (FixTrader alice, FixTrader bob) = await AliceAndBob();
        string order = (await alice.Buys("a", 10, at: 40).HearsAll())[0][37];

        await alice.CancelsBuy("other", "b", $"37={order}").Hears("35=9|58=ORDER_ID_CLIENT_ORDER_ID_MISMATCH|102=1");
        await bob.CancelsBuy("a", "b", $"37={order}").Hears("35=9|58=NOT_FOUND|37=NONE");
    }

    [Fact]
    public async Task A_filled_order_can_be_neither_canceled_nor_replaced()
    {
        (FixTrader alice, FixTrader bob) = await AliceAndBob();
        await bob.Sells("s", 4, at: 40).HearsAll();
        await alice.Buys("a", 4, at: 40).HearsAll();

        await alice.CancelsBuy("a", "b").Hears("35=9|39=2|102=0|58=CANNOT_UPDATE_FILLED_ORDER");
        await alice.ReplacesBuy("a", "c", 8).Hears("35=9|39=2|102=2|58=CANNOT_UPDATE_FILLED_ORDER");
    }

    [Fact]
    public async Task When_another_key_changes_an_order_both_hear_the_same_report_and_later_fills_go_to_the_first()
    {
        (FixTrader placer, FixTrader bob) = await AliceAndBob();
        FixTrader colleague = await LogOn("alice", flags: "", key: 1);
        await placer.Buys("a", 10, at: 40).HearsAll();

        FixReply replaced = (await colleague.ReplacesBuy("a", "b", 8).Hears("150=E", "150=5"))[1];
        await bob.Sells("s", 1, at: 40).HearsAll();

        await placer.Hears($"150=5|11=b|17={replaced[17]}", "150=F");
        await colleague.Hears();
    }

    [Fact]
    public async Task What_rest_does_to_a_fix_order_is_reported_to_the_key_that_placed_it()
    {
        FixTrader alice = await LogOn("alice", flags: "");
        string order = $"/portfolio/orders/{(await alice.Buys("a", 10, at: 40).HearsAll())[1][37]}";

        await Exchange.Rest("alice", key: 1).PostAsync($"{order}/amend", $$"""
            { "ticker": "{{Market}}", "side": "yes", "action": "buy", "count": 8, "yes_price": 41,
              "updated_client_order_id": "b" }
            """);
        await Exchange.Rest("alice").DeleteAsync(order);

        await alice.Hears("150=5|11=b|41=a|38=8.00|44=41", "150=4|11=b|41=b");
    }

    [Fact]
    public async Task An_order_placed_over_rest_is_out_of_the_sessions_reach_but_not_of_a_market_cancel()
    {
        FixTrader alice = await LogOn("alice");
        await Exchange.Rest("alice").PostAsync("/portfolio/orders", $$"""
            { "ticker": "{{Market}}", "side": "no", "action": "buy", "count": 8, "no_price": 30 }
            """);

        await alice.Sends("35=q|11=x|530=6").Hears("35=r");
        await alice.Sends($"35=q|11=y|530=1|55={Market}").Hears("35=r", "150=4|11=NONE|54=2|44=70");
    }

    [Fact]
    public async Task A_mass_cancel_for_the_session_reaches_only_the_orders_of_its_key()
    {
        (FixTrader alice, FixTrader colleague) = (await LogOn("alice"), await LogOn("alice", key: 1));
        await colleague.Buys("theirs", 1, at: 40).HearsAll();
        await alice.Buys("a", 1, at: 40).Buys("b", 1, at: 41, "79=2").HearsAll();

        FixReply[] replies = await alice.Sends("35=q|11=all|530=6").Sends("35=q|11=again|530=6")
            .Hears("35=r|11=all|531=6|532=", "150=4|11=a|41=a", "150=4|11=b|41=b|79=2", "35=r|11=again|531=6");

        Assert.NotEqual(Guid.Parse(replies[0][37]), Guid.Parse(replies[3][37]));
        await colleague.Hears();
    }

    [Fact]
    public async Task A_mass_cancel_for_a_market_reaches_every_order_of_the_member_there()
    {
        (FixTrader alice, FixTrader colleague) = (await LogOn("alice"), await LogOn("alice", key: 1));
        await colleague.Buys("theirs", 1, at: 40).HearsAll();
        await alice.Buys("sub", 1, at: 40, "79=1").Sends($"35=D|11=far|38=1|40=2|44=40|54=1|55={OtherMarket}").HearsAll();

        await alice.Sends($"35=q|11=x|530=1|55={Market}|79=1").Hears($"35=r|531=1|55={Market}", "150=4|11=sub");
        await alice.Sends($"35=q|11=y|530=1|55={Market}").Hears("35=r|531=1", "150=4|11=theirs");
        await colleague.Hears("150=4|11=theirs");
    }

    [Theory]
    [InlineData("530=7", "532=99")]
    [InlineData("530=1|55=NOWHERE", "532=1")]
    public async Task A_refused_mass_cancel_says_why(string scope, string reason) =>
        await (await LogOn("alice")).Sends($"35=q|11=x|{scope}").Hears($"35=r|11=x|531=0|{reason}");
}
