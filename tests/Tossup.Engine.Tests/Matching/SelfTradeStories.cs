namespace Tossup.Engine.Tests;

public abstract class SelfTradeStories(Rulebook rules) : Story(rules)
{
    public sealed class Classic() : SelfTradeStories(Rulebooks.Classic);
    public sealed class November() : SelfTradeStories(Rulebooks.November);

    [Fact]
    public void An_order_stops_at_its_traders_own_and_the_fills_ahead_of_that_stand()
    {
        Tom.Asks(3, at: 0.40m);
        var own = Maya.Asks(3, at: 0.41m);
        var behind = Tom.Asks(3, at: 0.42m);

        Maya.Bids(9, at: 0.42m).ShouldBeCanceled(CancelReason.SelfTradeTaker, filled: 3);

        own.ShouldBeResting();
        behind.ShouldBeResting();
    }

    [Fact]
    public void In_maker_mode_the_own_order_is_canceled_and_the_sweep_goes_on()
    {
        var own = Maya.Asks(3, at: 0.41m);
        Tom.Asks(3, at: 0.42m);
        var neverReached = Maya.Asks(3, at: 0.42m);

        Maya.Bids(3, at: 0.42m, CancelingOwnOrders).ShouldHaveTraded((3, 0.42m));

        own.ShouldBeCanceled(CancelReason.SelfTradeMaker);
        neverReached.ShouldBeResting();
    }

    [Fact]
    public void A_members_subaccounts_are_one_trader()
    {
        Maya.Asks(3, at: 0.40m);

        Maya.OpensSubaccount(dollars: 10).Bids(3, at: 0.40m).ShouldBeCanceled(CancelReason.SelfTradeTaker);
    }

    [Fact]
    public void Each_customer_of_a_broker_is_a_trader_of_its_own()
    {
        Trader broker = AdmitsBroker("broker", dollarsEach: 10, "ann", "ben");
        broker.Customer("ann").Asks(3, at: 0.40m);

        broker.Customer("ann").Bids(3, at: 0.40m).ShouldBeCanceled(CancelReason.SelfTradeTaker);
        broker.Customer("ben").Bids(3, at: 0.40m).ShouldBeFilled();
    }

    [Fact]
    public void The_house_trades_with_itself_for_the_price_of_the_fee()
    {
        (MarketId snow, decimal cash) = (Lists("SNOW", FeeSchedule.Standard), House.Cash);
        House.Asks(100, at: 0.50m, In(snow));

        House.Bids(100, at: 0.50m, In(snow)).ShouldBeFilled();

        Assert.Equal((cash - 1.75m, Quantity.Zero), (House.Cash, this[snow].OpenInterest));
    }

    [Fact]
    public void An_amend_that_would_reach_an_own_order_is_refused_whole()
    {
        var ahead = Tom.Asks(3, at: 0.41m);
        Maya.Asks(3, at: 0.42m);
        var bid = Maya.Bids(5, at: 0.40m);

        bid.Amend(at: 0.42m).ShouldBeRejected(Rejection.AmendWouldSelfTrade);
        ahead.ShouldBeResting();

        bid.Amend(count: 3, at: 0.42m).ShouldSucceed();
        bid.ShouldBeFilled();
    }

    [Fact]
    public void Fill_or_kill_counts_own_orders_as_volume_only_under_the_november_rules()
    {
        Tom.Asks(3, at: 0.40m);
        var own = Maya.Asks(3, at: 0.41m);

        Maya.Bids(7, at: 0.41m, Fok).ShouldBeCanceled(CancelReason.FillOrKill);
        var bid = Maya.Bids(6, at: 0.41m, Fok);

        if (IsClassic) bid.ShouldBeCanceled(CancelReason.FillOrKill);
        else bid.ShouldBeCanceled(CancelReason.SelfTradeTaker, filled: 3);
        own.ShouldBeResting();
    }

    [Fact]
    public void A_killed_order_in_maker_mode_cancels_nothing()
    {
        var own = Maya.Asks(3, at: 0.40m);

        Maya.Bids(4, at: 0.40m, Fok, CancelingOwnOrders).ShouldBeCanceled(CancelReason.FillOrKill);

        own.ShouldBeResting();
    }
}
