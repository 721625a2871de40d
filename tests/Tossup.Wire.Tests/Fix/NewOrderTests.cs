namespace Tossup.Wire.Tests.Fix;

public sealed class NewOrderTests : FixStory
{
    [Fact]
    public async Task An_order_that_rests_is_pending_and_then_new()
    {
        FixTrader alice = await LogOn("alice", flags: "");

        FixReply[] reports = await alice.Buys("a", 2.5m, at: 40).Hears(
            "150=A|39=A|11=a|17=-1;-1|37=NONE|38=2.50|14=0.00|151=2.50|44=40",
            $"150=0|39=0|11=a|6=0|38=2.50|14=0.00|151=2.50|44=40|54=1|55={Market}|60=20261102-15:00:00.000|126=|79=|41=");

        Assert.Matches(@"^\d+;0$", reports[1][17]);
        Assert.True(Guid.TryParse(reports[1][37], out _));
    }

    [Fact]
    public async Task A_refusal_by_the_engine_has_an_exec_id_and_one_by_the_gateway_has_none()
    {
        FixTrader alice = await LogOn("alice", flags: "");

        FixReply[] reports = await alice.Buys("a", 1_000_000, at: 40).Buys("b", 1, at: 100).Hears(
            "150=A", "150=8|39=8|11=a|37=NONE|38=0.00|151=0.00|103=3", "150=A", "150=8|11=b|103=11");

        Assert.Matches(@"^\d+;0$", reports[1][17]);
    }

    [Fact]
    public async Task A_sweep_has_one_trade_per_fill_at_the_resting_prices_in_price_and_time_order()
    {
        (FixTrader alice, FixTrader bob) = await AliceAndBob();
        await bob.Sells("dear", 5, at: 43).Sells("early", 2, at: 40).Sells("late", 3, at: 40).HearsAll();

        await alice.Buys("a", 12, at: 45).Hears(
            "150=F|39=1|31=40|32=2.00|14=2.00|151=10.00|6=40|44=45",
            "150=F|39=1|31=40|32=3.00|14=5.00|151=7.00|6=40",
            "150=F|39=1|31=43|32=5.00|14=10.00|151=2.00|6=41.5");
        await bob.Hears("150=F|39=2|11=early|54=2|31=40", "150=F|11=late", "150=F|11=dear|31=43|6=43");
    }

    [Theory]
    [InlineData(10, 0, "", "58=INVALID_ORDER|103=11")]
    [InlineData(10, 100, "", "58=INVALID_ORDER|103=11")]
    [InlineData(10, -5, "", "58=INVALID_ORDER|103=11")]
    [InlineData(10, 40.5, "", "58=INVALID_ORDER|103=11")]
    [InlineData(10, 1e25, "", "58=INVALID_ORDER|103=11")]
    [InlineData(10, 40, "59=2", "58=INVALID_ORDER|103=11")]
    [InlineData(10, 40, "18=G", "58=INVALID_ORDER|103=11")]
    [InlineData(10, 40, "18=E", "58=INVALID_ORDER|103=11")]
    [InlineData(10, 40, "18=6|59=3", "58=INVALID_ORDER|103=11")]
    [InlineData(10, 40, "126=20270101-00:00:00", "58=INVALID_ORDER|103=11")]
    [InlineData(10, 40, "21009=-1", "58=INVALID_ORDER|103=11")]
    [InlineData(0, 40, "", "58=INVALID_ORDER_SIZE|103=13")]
    [InlineData(-1, 40, "", "58=INVALID_ORDER_SIZE|103=13")]
    [InlineData(0.001, 40, "", "58=INVALID_ORDER_SIZE|103=13")]
    [InlineData(1e15, 40, "", "58=INVALID_ORDER_SIZE|103=13")]
    [InlineData(1e25, 40, "", "58=INVALID_ORDER_SIZE|103=13")]
    public async Task Unsupported_terms_are_rejected(double quantity, double price, string more, string why)
    {
        FixTrader alice = await LogOn("alice");

        await alice.Buys("a", (decimal)quantity, (decimal)price, more).Hears($"150=8|{why}");
        await alice.Buys("a", 1, at: 40).Hears("150=0");
    }

    [Fact]
    public async Task Only_limit_orders_are_taken() =>
        await (await LogOn("alice")).Sends($"35=D|11=a|38=1|40=1|44=40|54=1|55={Market}").Hears("150=8|58=INVALID_ORDER|103=11");

    [Fact]
    public async Task A_client_order_id_is_unique_among_open_orders()
    {
        FixTrader alice = await LogOn("alice");

        await alice.Buys("a", 1, at: 40).Buys("a", 1, at: 41).Hears("150=0", "150=8|58=ORDER_ALREADY_EXISTS|103=6");
        await alice.CancelsBuy("a", "b").Buys("a", 1, at: 41).Hears("150=4", "150=0");
    }

    [Fact]
    public async Task An_immediate_order_is_canceled_with_whatever_it_has_filled()
    {
        (FixTrader alice, FixTrader bob) = await AliceAndBob();
        await alice.Buys("a", 10, at: 40, "59=3").Hears("150=4|39=4|11=a|41=a|38=0.00|58=IMMEDIATE_OR_CANCELLED");

        await bob.Sells("s", 4, at: 40).HearsAll();

        await alice.Buys("b", 10, at: 40, "59=3").Hears("150=F|39=1|151=6.00", "150=4|38=4.00|14=4.00|58=IMMEDIATE_OR_CANCELLED");
    }

    [Fact]
    public async Task Fill_or_kill_trades_all_or_nothing_and_does_not_count_own_orders()
    {
        (FixTrader alice, FixTrader bob) = await AliceAndBob();
        await bob.Sells("s", 6, at: 40).HearsAll();
        await alice.Sells("own", 6, at: 41).HearsAll();

        await alice.Buys("a", 10, at: 41, "59=4").Hears("150=4|14=0.00|58=FOK_INSUFFICIENT_VOLUME");
        await alice.Buys("b", 6, at: 41, "59=4").Hears("150=F|39=2");
    }

    [Fact]
    public async Task A_maximum_cost_includes_the_fee()
    {
        (FixTrader alice, FixTrader bob) = await AliceAndBob();
        await bob.Sells("s", 10, at: 40).HearsAll();

        await alice.Buys("a", 10, at: 40, "21009=4.1679").Hears("150=4|14=0.00|58=FOK_INSUFFICIENT_VOLUME");
        await alice.Buys("b", 10, at: 40, "21009=4.168").Hears("150=F|39=2|1704=-4.1680");
    }

    [Fact]
    public async Task A_post_only_order_rests_or_is_rejected()
    {
        (FixTrader alice, FixTrader bob) = await AliceAndBob();
        await bob.Sells("s", 10, at: 40).HearsAll();

        await alice.Buys("a", 1, at: 40, "18=6").Buys("b", 1, at: 39, "18=6").Hears("150=8|58=POST_ONLY_CROSS|103=99", "150=0");
    }

    [Fact]
    public async Task A_reduce_only_order_is_cut_to_the_position()
    {
        (FixTrader alice, FixTrader bob) = await AliceAndBob();
        await bob.Sells("s", 4, at: 40).Buys("b", 10, at: 30).HearsAll();

        await alice.Sells("early", 10, at: 30, "18=E|59=3").Hears("150=4|58=REDUCE_ONLY");
        await alice.Buys("a", 4, at: 40).Sells("out", 10, at: 30, "18=E|59=3").Hears("150=F", "150=F|39=2|32=4.00|704=0.00");
    }

    [Fact]
    public async Task A_day_order_ends_at_midnight_in_new_york_and_one_with_no_time_in_force_never()
    {
        FixTrader alice = await LogOn("alice");
        await alice.Buys("day", 1, at: 40, "59=0").Buys("open", 1, at: 40).Hears("126=20261103-04:59:59.999", "150=0|126=");

        await Exchange.Server.AdvanceClockAsync(TimeSpan.FromDays(2));

        await alice.Hears("150=4|39=4|11=day|41=day|60=20261103-04:59:59.999");
    }

    [Fact]
    public async Task A_dated_order_expires_at_its_time_and_one_whose_time_has_passed_is_immediate()
    {
        FixTrader alice = await LogOn("alice");
        await alice.Buys("late", 1, at: 40, ExpiresIn(TimeSpan.FromSeconds(-1))).Hears("150=4|58=IMMEDIATE_OR_CANCELLED");
        await alice.Buys("far", 1, at: 40, "59=6|126=99991231-23:59:59.999").Hears("150=0");
        await alice.Buys("a", 1, at: 40, ExpiresIn(TimeSpan.FromMinutes(1))).Hears("150=0|126=20261102-15:01:00.000");

        await Exchange.Server.AdvanceClockAsync(TimeSpan.FromSeconds(59));
        await alice.Hears();
        await Exchange.Server.AdvanceClockAsync(TimeSpan.FromSeconds(1));
        await alice.Hears("150=4|11=a");
    }

    [Theory]
    [InlineData("", "SELF_CROSS_ATTEMPT_PARTIALLY_FILLED", "SELF_CROSS_ATTEMPT")]
    [InlineData("2964=1", "TAKER_CANCEL_FOR_SELF_TRADE_PREVENTION", "TAKER_CANCEL_FOR_SELF_TRADE_PREVENTION")]
    public async Task An_order_stops_at_its_members_own_and_earlier_fills_stand(string mode, string afterFill, string withoutFill)
    {
        (FixTrader alice, FixTrader bob) = await AliceAndBob();
        await bob.Sells("s", 2, at: 40).HearsAll();
        await alice.Sells("own", 5, at: 41, "79=1").HearsAll();

        await alice.Buys("a", 10, at: 41, mode).Hears("150=F|32=2.00", $"150=4|11=a|14=2.00|58={afterFill}");
        await alice.Buys("b", 10, at: 41, mode).Hears($"150=4|11=b|58={withoutFill}");
    }

    [Fact]
    public async Task Under_maker_prevention_the_resting_order_gives_way()
    {
        (FixTrader alice, FixTrader bob) = await AliceAndBob();
        await alice.Sells("own", 5, at: 40).HearsAll();
        await bob.Sells("s", 2, at: 41).HearsAll();

        await alice.Buys("a", 2, at: 41, "2964=2")
            .Hears("150=4|11=own|41=own|58=MAKER_CANCEL_FOR_SELF_TRADE_PREVENTION", "150=F|11=a|39=2");
    }

    [Fact]
    public async Task A_pause_cancels_the_marked_orders_and_only_an_exchange_pause_refuses_cancels()
    {
        FixTrader alice = await LogOn("alice");
        await alice.Buys("marked", 1, at: 40, "21006=Y").Buys("a", 1, at: 40).Buys("b", 1, at: 40).HearsAll();

        await Exchange.Server.PauseTradingAsync();
        await alice.Hears("150=4|11=marked|41=marked");
        await alice.Buys("c", 1, at: 40).ReplacesBuy("a", "a2", 2).CancelsBuy("a", "x")
            .Hears("150=8|58=TRADING_PAUSED|103=2", "35=9|58=TRADING_PAUSED|102=99|39=0", "150=4");

        await Exchange.Server.PauseExchangeAsync();
        await alice.CancelsBuy("b", "y").Sends("35=q|11=z|530=6").Sends("35=UOG|20131=1|20132=5")
            .Hears("35=9|58=EXCHANGE_PAUSED", "35=r|531=0|532=99|58=EXCHANGE_PAUSED", "35=j|380=0|58=EXCHANGE_PAUSED");
    }

    [Fact]
    public async Task Reactivating_a_market_cancels_its_resting_orders()
    {
        FixTrader alice = await LogOn("alice", $"{SkipPending}|21012=Y");
        await alice.Buys("a", 1, at: 40).HearsAll();

        await Exchange.Server.PauseMarketAsync(Market);
        await alice.CancelsBuy("a", "b").Hears("35=9|58=MARKET_INACTIVE|102=99");
        await Exchange.Server.ResumeMarketAsync(Market);

        await alice.Hears("150=4|11=a");
    }
}
