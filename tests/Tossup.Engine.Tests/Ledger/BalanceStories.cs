namespace Tossup.Engine.Tests;

public abstract class BalanceStories(Rulebook rules) : Story(rules)
{
    public sealed class Classic() : BalanceStories(Rulebooks.Classic);
    public sealed class November() : BalanceStories(Rulebooks.November);

    [Fact]
    public void Buying_yes_costs_its_price_and_selling_it_costs_the_rest_of_the_dollar()
    {
        Maya.Bids(10, at: 0.35m);
        Tom.Asks(10, at: 0.35m);

        Assert.Equal((96.50m, 93.50m), (Maya.Cash, Tom.Cash));
        Assert.Equal((Contracts(10), Contracts(-10)), (Maya.PositionIn(Rain).Net, Tom.PositionIn(Rain).Net));
        Assert.Equal(Contracts(10), this[Rain].OpenInterest);
    }

    [Fact]
    public void Each_contract_closed_returns_a_dollar_at_once_and_realizes_its_profit_on_the_average_cost()
    {
        Takes(Maya, 5, at: 0.30m);
        Takes(Maya, 5, at: 0.40m);

        Fill sale = Takes(Maya, -14, at: 0.60m);

        Assert.Equal((Dollars(5.60m), Dollars(10), Dollars(4.40m)), (sale.Cost, sale.ClosingReturn, sale.BalanceChange));
        PositionTotals position = Maya.PositionIn(Rain);
        Assert.Equal((Contracts(-4), Dollars(1.60m), Dollars(2.50m)), (position.Net, position.Cost, position.RealizedProfit));
        Assert.Equal(100.90m, Maya.Cash);
    }

    [Fact]
    public void Resting_orders_hold_cash_and_do_not_lower_it()
    {
        var bid = Maya.Bids(100, at: 0.40m);
        Maya.Asks(200, at: 0.70m);

        Assert.Equal((100, 100), (Maya.Cash, Maya.Held));
        Maya.Bids(0.01m, at: 0.01m, In(Lists("SNOW"))).ShouldBeRejected(Rejection.InsufficientBalance);
        bid.Cancel();
        Assert.Equal(60, Maya.Held);
    }

    [Fact]
    public void A_hold_includes_the_maker_fee()
    {
        MarketId snow = Lists("SNOW", FeeSchedule.Standard with { Type = FeeType.QuadraticWithMakerFees });

        Maya.Bids(100, at: 0.50m, In(snow));

        Assert.Equal(50.4375m, Maya.Held);
    }

    [Fact]
    public void A_side_holds_a_dollar_less_for_each_contract_that_it_would_close()
    {
        Takes(Maya, 200, at: 0.50m);
        Assert.Equal(0, Maya.Cash);

        Maya.Asks(200, at: 0.60m).ShouldBeResting();
        Maya.Asks(300, at: 0.60m).ShouldBeResting();
        Maya.Asks(0.01m, at: 0.60m).ShouldBeRejected(Rejection.InsufficientBalance);
        Maya.Bids(0.01m, at: 0.01m).ShouldBeRejected(Rejection.InsufficientBalance);
    }

    [Fact]
    public void The_crossing_part_of_an_order_is_priced_exactly_and_not_at_its_limit()
    {
        House.Asks(1001, at: 0.10m);

        Maya.Bids(1001, at: 0.99m).ShouldBeRejected(Rejection.InsufficientBalance);
        Maya.Bids(1000, at: 0.99m).ShouldBeFilled();
    }

    [Fact]
    public void What_an_immediate_order_leaves_unfilled_counts_at_its_limit()
    {
        House.Asks(10, at: 0.10m);

        Maya.Bids(209, at: 0.50m, Ioc).ShouldBeRejected(Rejection.InsufficientBalance);
        Maya.Bids(209, at: 0.50m, Fok).ShouldBeRejected(Rejection.InsufficientBalance);
        Maya.Bids(208, at: 0.50m, Ioc).ShouldBeCanceled(CancelReason.ImmediateOrCancel, filled: 10);
    }

    [Fact]
    public void A_resting_order_whose_fill_would_overdraw_is_canceled_and_fill_or_kill_does_not_count_it()
    {
        // Each half costs half a cent, and a customer pays in whole cents.
        Trader ann = AdmitsBroker("broker", dollarsEach: 0.01m, "ann").Customer("ann");
        var (first, second) = (ann.Bids(0.01m, at: 0.50m), ann.Bids(0.01m, at: 0.50m));

        Tom.Asks(0.02m, at: 0.50m, Fok).ShouldBeCanceled(CancelReason.FillOrKill);
        Tom.Asks(0.02m, at: 0.50m).ShouldBeResting(left: 0.01m);

        first.ShouldBeFilled();
        second.ShouldBeCanceled(CancelReason.InsufficientBalance);
        Assert.Equal(0, ann.Cash);
    }

    [Fact]
    public void No_fill_of_a_sweep_may_overdraw_the_taker_even_if_a_later_one_would_make_it_good()
    {
        MarketId snow = Lists(new MarketListing("SNOW", "SNOW") { Grid = GridOf((0, 1, 0.001m))! }, fees: FeeSchedule.Standard);
        Takes(Maya, 20, at: 0.50m, snow);
        Maya.Withdraws(Maya.Cash);
        Tom.Bids(0.01m, at: 0.001m, In(snow));
        Tom.Bids(20, at: 0.001m, In(snow));

        // The first fill brings in $0.00001, and the classic rules round its fee up to $0.0001.
        var sale = Maya.Asks(20, at: 0.001m, In(snow));

        Assert.Equal(IsClassic ? Rejection.InsufficientBalance : Rejection.None, sale.Rejection);
    }

    [Fact]
    public void A_risk_limit_caps_the_cost_of_a_position_and_resting_orders_in_one_account()
    {
        MarketId snow = Lists(new MarketListing("SNOW", "SNOW") { RiskLimit = Dollars(10) });
        Takes(Maya, 10, at: 0.60m, snow);
        var bid = Maya.Bids(10, at: 0.40m, In(snow));

        Maya.Bids(0.01m, at: 0.01m, In(snow)).ShouldBeRejected(Rejection.RiskLimitExceeded);
        bid.Amend(at: 0.41m).ShouldBeRejected(Rejection.RiskLimitExceeded);
        Maya.Asks(10, at: 0.70m, In(snow)).ShouldBeResting();
        Maya.OpensSubaccount(dollars: 10).Bids(25, at: 0.40m, In(snow)).ShouldBeResting();
        House.Bids(1000, at: 0.40m, In(snow)).ShouldBeResting();
    }

    [Fact]
    public void An_account_that_fills_took_past_its_risk_limit_may_still_trade_down()
    {
        MarketId snow = Lists(new MarketListing("SNOW", "SNOW") { RiskLimit = Dollars(10) });
        Takes(Maya, 20, at: 0.10m, snow);
        Maya.Asks(20, at: 0.15m, In(snow));
        Maya.Asks(25, at: 0.56m, In(snow));
        House.Bids(44, at: 0.56m, In(snow));
        Assert.Equal(Dollars(10.56m), Maya.PositionIn(snow).Cost);

        Maya.Asks(1, at: 0.99m, In(snow)).ShouldBeRejected(Rejection.RiskLimitExceeded);
        Assert.Equal(Contracts(-23), Takes(Maya, 1, at: 0.50m, snow).Position);
    }

    [Fact]
    public void A_members_sell_floor_counts_its_resting_sells()
    {
        Trader carol = Admits(new MemberProfile("carol") { SellPositionFloor = Contracts(2) }, new AccountSetup(Dollars(100)));
        Takes(carol, 10, at: 0.40m);
        var ask = carol.Asks(5, at: 0.60m);

        carol.Asks(3.01m, at: 0.60m).ShouldBeRejected(Rejection.SellFloorExceeded);
        ask.Amend(count: 9).ShouldBeRejected(Rejection.SellFloorExceeded);
        carol.Asks(3, at: 0.60m).ShouldBeResting();
    }

    [Fact]
    public void An_order_can_ask_not_to_sell_short_on_either_side()
    {
        MarketId snow = Lists("SNOW");
        Takes(Maya, 5, at: 0.40m);
        Takes(Maya, -5, at: 0.40m, snow);

        Maya.Asks(6, at: 0.60m, NoShortSale).ShouldBeRejected(Rejection.SellFloorExceeded);
        Maya.Asks(5, at: 0.60m, NoShortSale).ShouldBeResting();
        Maya.Bids(6, at: 0.30m, In(snow), NoShortSale).ShouldBeRejected(Rejection.SellFloorExceeded);
        Maya.Bids(5, at: 0.30m, In(snow), NoShortSale).ShouldBeResting();
    }
}
