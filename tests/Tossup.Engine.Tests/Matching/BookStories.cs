namespace Tossup.Engine.Tests;

public abstract class BookStories(Rulebook rules) : Story(rules)
{
    public sealed class Classic() : BookStories(Rulebooks.Classic);
    public sealed class November() : BookStories(Rulebooks.November);

    [Fact]
    public void The_best_price_trades_first_then_the_oldest_order_each_at_its_own_price()
    {
        var dear = Maya.Asks(5, at: 0.45m);
        var first = Maya.Asks(5, at: 0.42m);
        var second = Maya.Asks(5, at: 0.42m);

        Tom.Bids(7.25m, at: 0.50m).ShouldHaveTraded((5, 0.42m), (2.25m, 0.42m));

        first.ShouldBeFilled();
        second.ShouldBeResting(left: 2.75m);
        Assert.Equal(2.75m, dear.ContractsAhead);
    }

    [Fact]
    public void A_seller_takes_the_highest_bids_down_to_its_limit_and_rests_the_rest()
    {
        Maya.Bids(1, at: 0.02m);
        Maya.Bids(2, at: 0.30m);
        Maya.Bids(3, at: 0.97m);

        var ask = Tom.Asks(10, at: 0.30m);

        ask.ShouldHaveTraded((3, 0.97m), (2, 0.30m));
        ask.ShouldBeResting(left: 5);
        Assert.Equal(3.51m, ask.State.FilledYesValue.ToDecimal());
        Assert.Equal(0.02m, this[Rain].Book[Side.Buy].Best!.Price.ToDecimal());
    }

    [Fact]
    public void Both_sides_of_a_trade_share_its_id_and_the_taker_is_told_first()
    {
        Maya.Asks(1, at: 0.40m);
        Maya.Asks(1, at: 0.41m);

        var fills = Tom.Bids(2, at: 0.41m).Events.Skip(1).Select(happened => happened.Filled.Fill);

        Assert.Equal([(1L, true), (1, false), (2, true), (2, false)], fills.Select(fill => (fill.Trade.Number, fill.IsTaker)));
    }

    [Fact]
    public void An_order_with_no_price_takes_the_worst_one_on_the_grid()
    {
        Maya.Asks(1, at: 0.99m);
        Tom.Bids(1, at: null, Ioc).ShouldHaveTraded((1, 0.99m));
        Maya.Bids(1, at: 0.01m);
        Tom.Asks(1, at: null, Ioc).ShouldHaveTraded((1, 0.01m));
    }

    [Fact]
    public void An_immediate_or_cancel_order_keeps_its_fills_and_never_rests()
    {
        Maya.Asks(4, at: 0.40m);

        Tom.Bids(10, at: 0.39m, Ioc).ShouldBeCanceled(CancelReason.ImmediateOrCancel);
        Tom.Bids(10, at: 0.40m, Ioc).ShouldBeCanceled(CancelReason.ImmediateOrCancel, filled: 4);
    }

    [Fact]
    public void A_fill_or_kill_order_trades_everything_or_nothing()
    {
        var near = Maya.Asks(4, at: 0.40m);
        Maya.Asks(4, at: 0.41m);
        Maya.Asks(4, at: 0.42m);

        Tom.Bids(8.01m, at: 0.41m, Fok).ShouldBeCanceled(CancelReason.FillOrKill);
        near.ShouldBeResting();
        Tom.Bids(8, at: 0.41m, Fok).ShouldBeFilled();
    }

    [Fact]
    public void A_maximum_cost_makes_an_order_all_or_nothing_with_its_fees_counted()
    {
        MarketId snow = Lists("SNOW", FeeSchedule.Standard);
        Maya.Asks(10, at: 0.50m, In(snow));

        Tom.Bids(11, at: 0.50m, In(snow), CostingAtMost(50)).ShouldBeCanceled(CancelReason.FillOrKill);
        Tom.Bids(10, at: 0.50m, In(snow), CostingAtMost(5.1749m)).ShouldBeCanceled(CancelReason.FillOrKill);
        Tom.Bids(10, at: 0.50m, In(snow), CostingAtMost(5.175m)).ShouldBeFilled();
    }

    [Fact]
    public void An_order_beyond_its_maximum_cost_is_killed_before_its_balance_is_looked_at()
    {
        House.Asks(1000, at: 0.50m);

        Tom.Bids(1000, at: 0.50m, CostingAtMost(20)).ShouldBeCanceled(CancelReason.FillOrKill);
        Tom.Bids(1000, at: 0.50m, CostingAtMost(500)).ShouldBeRejected(Rejection.InsufficientBalance);
    }

    [Fact]
    public void A_post_only_order_that_would_cross_is_refused_or_canceled_as_its_gateway_asks()
    {
        var ask = Maya.Asks(5, at: 0.40m);

        Tom.Bids(5, at: 0.40m, PostOnly).ShouldBeRejected(Rejection.PostOnlyCross);
        Tom.Bids(5, at: 0.40m, PostOnly, order => order with { PostOnlyCrossCancels = true })
            .ShouldBeCanceled(CancelReason.PostOnlyCross);
        Tom.Bids(5, at: 0.39m, PostOnly).ShouldBeResting();
        ask.ShouldBeResting();
    }

    [Fact]
    public void A_post_only_order_must_be_able_to_rest()
    {
        Tom.Bids(5, at: 0.40m, PostOnly, Ioc).ShouldBeRejected(Rejection.PostOnlyCannotRest);
        Tom.Bids(5, at: 0.40m, PostOnly, Fok).ShouldBeRejected(Rejection.PostOnlyCannotRest);
        Tom.Bids(5, at: 0.40m, PostOnly, CostingAtMost(9)).ShouldBeRejected(Rejection.PostOnlyCannotRest);
    }

    [Fact]
    public void A_reduce_only_order_is_cut_to_the_position_that_it_closes()
    {
        Takes(Maya, 6, at: 0.40m);
        Tom.Bids(20, at: 0.40m);

        Maya.Asks(10, at: 0.40m, ReduceOnly).ShouldBeRejected(Rejection.ReduceOnlyMustBeImmediate);
        Maya.Bids(10, at: 0.40m, ReduceOnly, Ioc).ShouldBeCanceled(CancelReason.NothingToReduce);
        Maya.Asks(10, at: 0.40m, ReduceOnly, Ioc).ShouldHaveTraded((6, 0.40m));
        Maya.Asks(10, at: 0.40m, ReduceOnly, Ioc).ShouldBeCanceled(CancelReason.NothingToReduce);
    }

    [Fact]
    public void An_order_needs_a_known_market_and_a_size_that_it_trades()
    {
        MarketId whole = Lists(new MarketListing("WHOLE", "WHOLE") { TradesFractions = false });

        Maya.Bids(1, at: 0.40m, In(default(MarketId))).ShouldBeRejected(Rejection.MarketNotFound);
        Maya.Bids(0, at: 0.40m).ShouldBeRejected(Rejection.InvalidQuantity);
        Maya.Bids(-1, at: 0.40m).ShouldBeRejected(Rejection.InvalidQuantity);
        Maya.Bids(1.5m, at: 0.40m, In(whole)).ShouldBeRejected(Rejection.InvalidQuantity);
        Maya.Bids(2, at: 0.40m, In(whole)).Amend(count: 1.5m).ShouldBeRejected(Rejection.InvalidAmendQuantity);
        Maya.Bids(2, at: 0.40m, In(whole)).Decrease(DecreaseMode.By, 0.5m).ShouldBeRejected(Rejection.InvalidAmendQuantity);
    }

    [Fact]
    public void A_member_has_a_limited_number_of_open_orders_across_its_subaccounts_and_the_house_has_not()
    {
        Assert.Equal(200_000, Exchange.Rules.MaxOpenOrders);
        Exchange.Restart(Exchange.Rules with { MaxOpenOrders = 2 });
        var first = Maya.Bids(1, at: 0.10m);
        Maya.OpensSubaccount(dollars: 5).Bids(1, at: 0.10m);

        Maya.Bids(1, at: 0.10m).ShouldBeRejected(Rejection.TooManyOpenOrders);
        first.Cancel();
        Maya.Bids(1, at: 0.10m).ShouldBeResting();
        Assert.All([1, 2, 3], count => House.Bids(count, at: 0.10m).ShouldBeResting());
    }

    [Fact]
    public void Each_shard_has_its_own_limit_on_open_orders()
    {
        MarketId far = Lists(new MarketListing("FAR", "FAR") { Shard = 1 });
        Maya.MovesToShard(1, dollars: 10).ShouldSucceed();
        Exchange.Restart(Exchange.Rules with { MaxOpenOrders = 1 });
        Maya.Bids(1, at: 0.10m);

        Maya.Bids(1, at: 0.10m, In(far)).ShouldBeResting();
        Maya.Bids(1, at: 0.10m, In(far)).ShouldBeRejected(Rejection.TooManyOpenOrders);
    }

    [Fact]
    public void A_members_open_orders_page_from_newest_to_oldest_even_past_one_that_has_ended()
    {
        Ticket[] bids = [.. Enumerable.Range(1, 4).Select(count => Maya.Bids(count, at: 0.10m))];
        bids[2].Cancel();

        IEnumerable<OrderId> Below(OrderId? limit) =>
            Exchange.State.Orders.OpenOrdersOf(Maya.Account.Member, limit).Select(order => order.State.Id);
        Assert.Equal([bids[3].Id, bids[1].Id, bids[0].Id], Below(null));
        Assert.Equal([bids[1].Id, bids[0].Id], Below(bids[2].Id));
        Assert.Equal([bids[0].Id], Below(bids[1].Id));
    }
}
