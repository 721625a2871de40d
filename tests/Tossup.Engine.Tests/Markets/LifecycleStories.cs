namespace Tossup.Engine.Tests;

public abstract class LifecycleStories(Rulebook rules) : Story(rules)
{
    public sealed class Classic() : LifecycleStories(Rulebooks.Classic);
    public sealed class November() : LifecycleStories(Rulebooks.November);

    [Fact]
    public void The_clock_opens_a_market_and_closes_it_and_closing_expires_its_orders()
    {
        MarketId snow = Lists(
            new MarketListing("SNOW", "SNOW") { OpensAt = Exchange.Now + Seconds(10) },
            new MarketPhase(MarketStatus.Initialized, ClosesAt: Exchange.Now + Seconds(70)));
        Maya.Bids(1, at: 0.40m, In(snow)).ShouldBeRejected(Rejection.MarketInactive);

        Exchange.Advance(seconds: 10);
        var bid = Maya.Bids(1, at: 0.40m, In(snow));
        Exchange.Advance(seconds: 59.999999m);
        bid.ShouldBeResting();
        Exchange.Advance(seconds: 0.000001m);

        bid.ShouldBeCanceled(CancelReason.MarketClosed);
        bid.Cancel().ShouldBeRejected(Rejection.MarketClosed);
        Maya.Bids(1, at: 0.40m, In(snow)).ShouldBeRejected(Rejection.MarketClosed);
    }

    [Fact]
    public void A_paused_market_freezes_its_orders_and_cancels_them_when_it_resumes()
    {
        var bid = Maya.Bids(2, at: 0.40m, CancelOnPause);

        Changes(Rain, MarketAction.Pause).ShouldSucceed();
        Assert.All(
            [Tom.Asks(1, at: 0.40m), bid.Amend(count: 1), bid.Cancel()],
            outcome => outcome.ShouldBeRejected(Rejection.MarketInactive));
        bid.ShouldBeResting();

        Changes(Rain, MarketAction.Resume).ShouldSucceed();
        bid.ShouldBeCanceled(CancelReason.MarketReactivated);
        Maya.Bids(1, at: 0.40m).ShouldBeResting();
    }

    [Fact]
    public void Determining_an_open_market_closes_it_and_the_timer_pays_it_even_after_a_restart()
    {
        MarketId snow = ListsWithSettlementTimer(seconds: 60);
        Takes(Maya, 10, at: 0.40m, snow);
        var bid = Tom.Bids(1, at: 0.10m, In(snow));

        Determines(snow, MarketResult.Yes).ShouldSucceed();
        bid.ShouldBeCanceled(CancelReason.MarketClosed);
        Assert.Equal(Exchange.Now, this[snow].Phase.ClosesAt);
        Exchange.Restart();
        Exchange.Advance(seconds: 59);
        Assert.Equal((MarketStatus.Determined, 96), (this[snow].Phase.Status, Maya.Cash));

        Exchange.Advance(seconds: 1);
        Assert.Equal((MarketStatus.Finalized, 106), (this[snow].Phase.Status, Maya.Cash));
        Maya.Bids(1, at: 0.40m, In(snow)).ShouldBeRejected(Rejection.MarketSettled);
    }

    [Fact]
    public void A_dispute_stops_the_timer_and_a_new_result_starts_it_again()
    {
        MarketId snow = ListsWithSettlementTimer(seconds: 60);
        Takes(Maya, -10, at: 0.40m, snow);
        Determines(snow, MarketResult.Yes);
        Determines(snow, MarketResult.No).ShouldBeRejected(Rejection.WrongMarketStatus);

        Changes(snow, MarketAction.Dispute).ShouldSucceed();
        Assert.Empty(Exchange.Advance(seconds: 600).Events);
        Determines(snow, MarketResult.No).ShouldSucceed();
        Exchange.Advance(seconds: 59);
        Assert.Equal(MarketStatus.Amended, this[snow].Phase.Status);

        Exchange.Advance(seconds: 1);
        Assert.Equal(104, Maya.Cash);
    }

    [Theory]
    [InlineData(MarketResult.Yes, 10.25, 0, 10.25, 0)]
    [InlineData(MarketResult.No, 0, 10.25, 0, 10.25)]
    [InlineData(MarketResult.Scalar, 3.80, 6.44, 3.8037, 6.4462)]
    public void Settlement_pays_each_side_its_value_rounded_down(
        MarketResult result, decimal toYes, decimal toNo, decimal toYesInNovember, decimal toNoInNovember)
    {
        if (this is November) (toYes, toNo) = (toYesInNovember, toNoInNovember);
        Maya.Bids(10.25m, at: 0.40m);
        Tom.Asks(10.25m, at: 0.40m);

        PositionSettled[] settled = [.. Settles(Rain, result, value: 0.3711m).Notices<PositionSettled>()];

        Assert.Equal([toYes, toNo], settled.Select(position => position.Payout.ToDecimal()));
        Assert.Equal(10.25m, settled.Sum(position => (position.Payout + position.Fee).ToDecimal()));
        Assert.Equal((95.90m + toYes, 93.85m + toNo), (Maya.Cash, Tom.Cash));
        Assert.Empty(Maya.Account.Positions);
    }

    [Fact]
    public void A_flat_position_gets_no_settlement()
    {
        Takes(Maya, 10, at: 0.40m);
        Takes(Maya, -10, at: 0.50m);

        Assert.Empty(Settles(Rain, MarketResult.Yes).Notices<PositionSettled>());
        Assert.Empty(Maya.Account.Positions);
    }

    [Fact]
    public void A_step_that_the_status_does_not_allow_is_refused()
    {
        Changes(default, MarketAction.Close).ShouldBeRejected(Rejection.MarketNotFound);
        Changes(Rain, MarketAction.Resume).ShouldBeRejected(Rejection.WrongMarketStatus);
        Changes(Rain, MarketAction.Close).ShouldSucceed();
        Assert.All(Enum.GetValues<MarketAction>(), action => Changes(Rain, action).ShouldBeRejected(Rejection.WrongMarketStatus));

        Settles(Rain, MarketResult.No).ShouldSucceed();
        Settles(Rain, MarketResult.Yes).ShouldBeRejected(Rejection.MarketSettled);
    }

    [Fact]
    public void A_trading_pause_refuses_orders_and_amends_and_allows_cancels_and_decreases()
    {
        var bid = Maya.Bids(5, at: 0.40m);
        Pauses(PauseKind.Trading);

        Tom.Asks(1, at: 0.40m).ShouldBeRejected(Rejection.TradingPaused);
        bid.Amend(count: 4).ShouldBeRejected(Rejection.TradingPaused);
        bid.Decrease(DecreaseMode.By, 1).ShouldSucceed();
        bid.Cancel().ShouldSucceed();

        Resumes(PauseKind.Trading);
        Tom.Asks(1, at: 0.40m).ShouldBeResting();
    }

    [Fact]
    public void An_exchange_pause_refuses_everything_and_leaves_a_trading_pause_in_place_when_it_ends()
    {
        var (bid, group) = (Maya.Bids(5, at: 0.40m), Maya.CreatesOrderGroup(limit: 5));
        Pauses(PauseKind.Trading);
        Pauses(PauseKind.Exchange);

        Outcome[] outcomes =
        [
            Tom.Asks(1, at: 0.40m), bid.Amend(count: 4), bid.Decrease(DecreaseMode.By, 1), bid.Cancel(),
            Exchange.Run(new CancelMemberOrders(Maya.Ref, Market: null)), Exchange.Run(new CreateSubaccount(Maya.Member)),
            Maya.CreatesOrderGroup(limit: 5), Maya.Changes(group, OrderGroupAction.Trigger),
            Maya.Transfers(1, to: 1), Maya.MovesToShard(1, dollars: 1), Maya.SwitchesNetting(on: true),
        ];
        Assert.All(outcomes, outcome => outcome.ShouldBeRejected(Rejection.ExchangePaused));

        Resumes(PauseKind.Exchange);
        Tom.Asks(1, at: 0.40m).ShouldBeRejected(Rejection.TradingPaused);
    }

    [Theory]
    [InlineData(PauseKind.Trading)]
    [InlineData(PauseKind.Exchange)]
    public void Either_pause_cancels_the_orders_that_asked_for_it(PauseKind kind)
    {
        var (marked, plain) = (Maya.Bids(1, at: 0.40m, CancelOnPause), Maya.Bids(1, at: 0.40m));

        Pauses(kind);

        marked.ShouldBeCanceled(CancelReason.Paused);
        plain.ShouldBeResting();
    }

    [Fact]
    public void The_tape_knows_the_last_price_and_the_price_and_volume_of_the_last_day()
    {
        Takes(Maya, 3, at: 0.40m);
        Exchange.Advance(seconds: 3600);
        Takes(Maya, 4, at: 0.45m);
        Tape tape = this[Rain].Tape;
        Assert.Equal((Contracts(7), null), (tape.VolumeInDayBefore(Exchange.Now), tape.PriceADayBefore(Exchange.Now)));

        Exchange.Advance(seconds: 23 * 3600);

        Assert.Equal((Contracts(4), PriceOf(0.40m)), (tape.VolumeInDayBefore(Exchange.Now), tape.PriceADayBefore(Exchange.Now)));
        Assert.Equal((Contracts(7), PriceOf(0.45m)), (tape.Volume, tape.LastPrice));
    }

    private MarketId ListsWithSettlementTimer(decimal seconds) =>
        Lists(new MarketListing("SNOW", "SNOW") { SettlementDelay = Seconds(seconds) });
}
