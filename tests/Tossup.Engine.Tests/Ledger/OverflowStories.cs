namespace Tossup.Engine.Tests;

public abstract class OverflowStories(Rulebook rules) : Story(rules)
{
    public sealed class Classic() : OverflowStories(Rulebooks.Classic);
    public sealed class November() : OverflowStories(Rulebooks.November);

    private const decimal Billion = 1_000_000_000;

    private decimal RoomForDeposits => 1000 * Billion - Exchange.State.NetDeposits.ToDecimal();

    [Fact]
    public void Deposits_stop_at_a_trillion_dollars_in_all()
    {
        Maya.Deposits(RoomForDeposits).ShouldSucceed();

        Tom.Deposits(0.01m).ShouldBeRejected(Rejection.AmountTooLarge);
        Maya.Withdraws(0.01m).ShouldSucceed();
        Tom.Deposits(0.01m).ShouldSucceed();
    }

    [Fact]
    public void An_order_of_a_billion_contracts_trades_exactly_at_the_highest_fees_and_a_larger_one_is_refused()
    {
        MarketId snow = Lists("SNOW", new FeeSchedule(FeeType.QuadraticWithComboMakerFees, FeeSchedule.MaxMultiplier));
        Maya.Deposits(Billion);

        Maya.Bids(Billion + 0.01m, at: 0.01m, In(snow)).ShouldBeRejected(Rejection.InvalidQuantity);
        Assert.Equal(Dollars(175_000_000), Takes(Maya, Billion, at: 0.50m, snow).Fee);
        Settles(snow, MarketResult.Yes).ShouldSucceed();

        Assert.Equal(1_325_000_100, Maya.Cash);
    }

    [Fact]
    public void An_account_stops_at_a_trillion_contracts()
    {
        Maya.Deposits(20 * Billion);
        for (int order = 0; order < 1000; order++) Maya.Bids(Billion, at: 0.01m).ShouldSucceed();

        Maya.Bids(0.01m, at: 0.01m).ShouldBeRejected(Rejection.AmountTooLarge);
    }

    [Theory]
    [InlineData(long.MaxValue)]
    [InlineData(long.MinValue)]
    public void The_largest_numbers_there_are_get_a_refusal(long units)
    {
        var bid = Maya.Bids(1, at: 0.40m);
        Maya.OpensSubaccount(dollars: 1);
        (decimal dollars, decimal count) = (new Money(units).ToDecimal(), new Quantity(units).ToDecimal());

        Outcome[] outcomes =
        [
            Maya.Deposits(dollars), Maya.Withdraws(dollars), Maya.Transfers(dollars, to: 1), Maya.MovesToShard(1, dollars),
            Maya.Bids(count, at: 0.40m), bid.Amend(count), bid.Decrease(DecreaseMode.To, count), Maya.CreatesOrderGroup(count),
            bid.Decrease(DecreaseMode.By, -Math.Abs(count)),
        ];

        Assert.DoesNotContain(outcomes, outcome => outcome.Rejection == Rejection.None);
    }
}
