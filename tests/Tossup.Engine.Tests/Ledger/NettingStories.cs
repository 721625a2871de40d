namespace Tossup.Engine.Tests;

public abstract class NettingStories(Rulebook rules) : Story(rules)
{
    public sealed class Classic() : NettingStories(Rulebooks.Classic);
    public sealed class November() : NettingStories(Rulebooks.November);

    [Fact]
    public void No_in_two_exclusive_markets_returns_a_dollar_early()
    {
        MarketId[] race = NettedEvent(NettingType.MutuallyExclusive, 1, 2, 3);

        Assert.Equal(Money.Zero, Takes(Maya, -1, at: 0.40m, race[0]).NettingReturn);
        Fill second = Takes(Maya, -1, at: 0.30m, race[1]);

        Assert.Equal((Dollars(1), Dollars(0.30m)), (second.NettingReturn, second.BalanceChange));
        Assert.Equal(99.70m, Maya.Cash);
    }

    [Fact]
    public void Yes_in_every_exclusive_market_returns_nothing_since_all_may_resolve_no()
    {
        foreach (MarketId market in NettedEvent(NettingType.MutuallyExclusive, 1, 2)) Takes(Maya, 1, at: 0.50m, market);

        Assert.Equal(99, Maya.Cash);
    }

    [Fact]
    public void Yes_above_a_low_strike_and_no_above_a_higher_one_return_a_dollar_and_the_reverse_does_not()
    {
        MarketId[] above = NettedEvent(NettingType.Directional, 80, 70);
        Tom.SwitchesNetting(on: true);
        Takes(Maya, 1, at: 0.60m, above[1]);
        Takes(Tom, -1, at: 0.60m, above[1]);

        Assert.Equal(Dollars(1), Takes(Maya, -1, at: 0.30m, above[0]).NettingReturn);
        Assert.Equal(Money.Zero, Takes(Tom, 1, at: 0.30m, above[0]).NettingReturn);
    }

    [Fact]
    public void Nothing_is_returned_in_an_event_with_no_netting_type()
    {
        foreach (MarketId market in NettedEvent(NettingType.None, 1, 2)) Takes(Maya, -1, at: 0.50m, market);

        Assert.Equal(99, Maya.Cash);
    }

    [Fact]
    public void Closing_one_leg_takes_the_return_back_and_is_refused_if_the_cash_is_gone()
    {
        MarketId[] race = MayaHoldsNoInTwoOfThree();
        Maya.Withdraws(Maya.Cash).ShouldSucceed();
        House.Asks(10, at: 0.40m, In(race[0]));

        Maya.Bids(10, at: 0.40m, In(race[0])).ShouldBeRejected(Rejection.InsufficientBalance);
        Maya.Deposits(4);
        Fill closing = Assert.Single(Maya.Bids(10, at: 0.40m, In(race[0])).Fills);

        Assert.Equal((Dollars(10), Dollars(-10), 0), (closing.ClosingReturn, closing.NettingReturn, Maya.Cash));
    }

    [Fact]
    public void A_resting_order_that_would_take_back_more_than_there_is_is_canceled()
    {
        MarketId[] race = MayaHoldsNoInTwoOfThree();
        var closing = Maya.Bids(10, at: 0.40m, In(race[0]));
        Maya.Withdraws(Maya.Cash).ShouldSucceed();

        Tom.Asks(10, at: 0.40m, In(race[0])).ShouldBeResting();

        closing.ShouldBeCanceled(CancelReason.InsufficientBalance);
    }

    [Fact]
    public void Switching_netting_moves_the_cash_at_once_for_one_subaccount_and_must_leave_the_holds_covered()
    {
        MayaHoldsNoInTwoOfThree();
        Assert.False(Maya.OpensSubaccount(dollars: 1).Account.IsNetting);
        var bid = Maya.Bids(176, at: 0.50m);

        Maya.SwitchesNetting(on: false).ShouldBeRejected(Rejection.InsufficientBalance);
        bid.Amend(count: 174);
        Maya.SwitchesNetting(on: false).ShouldSucceed();
        Assert.Equal(87, Maya.Cash);

        Maya.SwitchesNetting(on: true).ShouldSucceed();
        Assert.Equal(97, Maya.Cash);
    }

    [Fact]
    public void Markets_that_settle_one_by_one_pay_net_of_what_was_returned()
    {
        MarketId[] race = MayaHoldsNoInTwoOfThree();

        PositionSettled first = MayasPartIn(Settles(race[0], MarketResult.No));
        PositionSettled second = MayasPartIn(Settles(race[1], MarketResult.No));

        Assert.Equal((Money.Zero, Dollars(-10), Dollars(10)), (first.Payout, first.NettingReturn, second.Payout));
        Assert.Equal(107, Maya.Cash);
    }

    [Fact]
    public void What_was_returned_early_still_counts_in_a_settled_markets_profit()
    {
        MarketId[] race = MayaHoldsNoInTwoOfThree();

        PositionTotals settled = MayasPartIn(Settles(race[0], MarketResult.No)).FinalPosition;

        Assert.Equal((Quantity.Zero, Money.Zero, Dollars(4)), (settled.Net, settled.Cost, settled.RealizedProfit));
    }

    [Fact]
    public void A_result_elsewhere_in_the_event_pays_early_what_it_made_sure()
    {
        MarketId[] race = MayaHoldsNoInTwoOfThree();

        PositionSettled settled = MayasPartIn(Settles(race[2], MarketResult.Yes));
        Assert.Equal((Quantity.Zero, Dollars(10)), (settled.Position.Net, settled.Payout));

        Assert.All(race[..2], market => Assert.Equal(Money.Zero, MayasPartIn(Settles(market, MarketResult.No)).Payout));
        Assert.Equal(107, Maya.Cash);
    }

    [Fact]
    public void Exclusive_results_may_not_add_up_to_more_than_a_dollar()
    {
        MarketId[] race = NettedEvent(NettingType.MutuallyExclusive, 1, 2);
        Settles(race[0], MarketResult.Scalar, 0.30m).ShouldSucceed();

        Settles(race[1], MarketResult.Yes).ShouldBeRejected(Rejection.ContradictoryResult);
        Settles(race[1], MarketResult.Scalar, 0.7001m).ShouldBeRejected(Rejection.ContradictoryResult);
        Settles(race[1], MarketResult.Scalar, 0.70m).ShouldSucceed();
    }

    [Fact]
    public void Directional_results_may_not_rise_with_the_strike()
    {
        MarketId[] above = NettedEvent(NettingType.Directional, 70, 80, 90);
        Settles(above[1], MarketResult.Scalar, 0.50m).ShouldSucceed();

        Settles(above[0], MarketResult.No).ShouldBeRejected(Rejection.ContradictoryResult);
        Settles(above[2], MarketResult.Yes).ShouldBeRejected(Rejection.ContradictoryResult);
        Settles(above[0], MarketResult.Yes).ShouldSucceed();
    }

    [Fact]
    public void A_disputed_result_rules_nothing_out_and_must_fit_the_others_when_it_returns()
    {
        MarketSetup Runner(string name) => new(new MarketListing(name, "RACE") { SettlementDelay = Seconds(60) }, Open);
        var listing = new EventListing("RACE", "RACE") { Netting = NettingType.MutuallyExclusive };
        MarketId[] race = Lists(listing, fees: default, Runner("HARE"), Runner("TORTOISE"));
        Determines(race[0], MarketResult.Yes);

        Determines(race[1], MarketResult.Yes).ShouldBeRejected(Rejection.ContradictoryResult);
        Changes(race[0], MarketAction.Dispute);
        Determines(race[1], MarketResult.Yes).ShouldSucceed();
        Determines(race[0], MarketResult.Yes).ShouldBeRejected(Rejection.ContradictoryResult);
    }

    private MarketId[] NettedEvent(NettingType type, params decimal[] strikes)
    {
        Maya.SwitchesNetting(on: true).ShouldSucceed();
        return ListsEvent(type, strikes);
    }

    /// <summary>She pays $13 for ten of each, and has $10 returned.</summary>
    private MarketId[] MayaHoldsNoInTwoOfThree()
    {
        MarketId[] race = NettedEvent(NettingType.MutuallyExclusive, 1, 2, 3);
        Takes(Maya, -10, at: 0.40m, race[0]);
        Takes(Maya, -10, at: 0.30m, race[1]);
        return race;
    }

    private PositionSettled MayasPartIn(Outcome settlement) =>
        Assert.Single(settlement.Notices<PositionSettled>(), settled => settled.Account == Maya.Account.Id);
}
