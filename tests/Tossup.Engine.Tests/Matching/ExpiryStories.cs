namespace Tossup.Engine.Tests;

public abstract class ExpiryStories(Rulebook rules) : Story(rules)
{
    public sealed class Classic() : ExpiryStories(Rulebooks.Classic);
    public sealed class November() : ExpiryStories(Rulebooks.November);

    [Theory]
    [InlineData("2026-11-02T15:00:00Z", "2026-11-03T04:59:59.999Z")]
    [InlineData("2026-11-03T04:59:59Z", "2026-11-03T04:59:59.999Z")]
    [InlineData("2026-11-03T05:00:00Z", "2026-11-04T04:59:59.999Z")]
    [InlineData("2027-03-14T04:30:00Z", "2027-03-14T04:59:59.999Z")] // The evening before clocks go forward.
    [InlineData("2027-03-14T05:00:00Z", "2027-03-15T03:59:59.999Z")] // A day of 23 hours.
    [InlineData("2027-11-07T03:30:00Z", "2027-11-07T03:59:59.999Z")] // The evening before they go back.
    [InlineData("2027-11-07T04:00:00Z", "2027-11-08T04:59:59.999Z")] // A day of 25 hours.
    public void A_day_order_ends_with_the_day_in_New_York(string placedAt, string endsAt)
    {
        Exchange.AdvanceTo(Time(placedAt));
        var bid = Maya.Bids(1, at: 0.40m, In(Lists("SNOW")), ForTheDay);

        Exchange.AdvanceTo(Time(endsAt) - Seconds(0.000001m));
        bid.ShouldBeResting();
        Exchange.AdvanceTo(Time(endsAt));
        bid.ShouldBeCanceled(CancelReason.Expired);
    }

    [Fact]
    public void An_order_with_no_time_in_force_outlives_the_day()
    {
        var bid = Maya.Bids(1, at: 0.40m);

        Exchange.Advance(seconds: 300 * 86_400);

        bid.ShouldBeResting();
    }

    [Fact]
    public void Timers_fire_in_order_each_at_its_own_time_even_after_a_restart()
    {
        (Timestamp sooner, Timestamp later) = (Exchange.Now + Seconds(10), Exchange.Now + Seconds(20));
        var (second, first) = (Maya.Bids(1, at: 0.40m, Until(later)), Maya.Bids(1, at: 0.40m, Until(sooner)));
        Exchange.Restart();

        var ended = Exchange.Advance(seconds: 60).Events.Select(happened => (happened.Order.Id, happened.Order.UpdatedAt));

        Assert.Equal([(first.Id, sooner), (second.Id, later)], ended);
    }

    [Fact]
    public void A_past_expiry_is_refused_or_makes_the_order_immediate_as_its_gateway_asks()
    {
        Tom.Asks(2, at: 0.40m);

        Maya.Bids(5, at: 0.40m, Until(Exchange.Now)).ShouldBeRejected(Rejection.ExpiryInThePast);
        Maya.Bids(5, at: 0.40m, Until(Exchange.Now), order => order with { PastExpiryIsImmediate = true })
            .ShouldBeCanceled(CancelReason.ImmediateOrCancel, filled: 2);
    }

    [Fact]
    public void An_amend_moves_the_expiry_and_keeps_the_queue_place()
    {
        var bid = Maya.Bids(1, at: 0.40m, Until(Exchange.Now + Seconds(10)));
        Tom.Bids(1, at: 0.40m);
        var amend = new AmendOrder { Order = bid.Ref, TimeInForce = TimeInForce.GoodTillDate, ExpiresAt = Exchange.Now };

        Exchange.Run(amend).ShouldBeRejected(Rejection.ExpiryInThePast);
        Exchange.Run(amend with { ExpiresAt = Exchange.Now + Seconds(30) }).ShouldSucceed();
        Exchange.Advance(seconds: 29);
        Assert.Equal(0, bid.ContractsAhead);

        Exchange.Advance(seconds: 1);
        bid.ShouldBeCanceled(CancelReason.Expired);
    }

    [Fact]
    public void An_expiry_is_not_lost_among_thousands_that_no_longer_apply()
    {
        var bid = Maya.Bids(1, at: 0.40m, Until(Exchange.Now + Seconds(10)));
        for (int quote = 0; quote < 3000; quote++) House.Bids(1, at: 0.30m, Until(Exchange.Now + Seconds(5))).Cancel();

        Assert.Equal(bid.Id, Assert.Single(Exchange.Advance(seconds: 10).Events).Canceled.Order.Id);
    }
}
