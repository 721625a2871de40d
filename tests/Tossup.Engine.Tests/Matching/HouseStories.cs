namespace Tossup.Engine.Tests;

public abstract class HouseStories(Rulebook rules) : Story(rules)
{
    public sealed class Classic() : HouseStories(Rulebooks.Classic);
    public sealed class November() : HouseStories(Rulebooks.November);

    [Fact]
    public void A_new_book_replaces_only_the_houses_orders_and_trades_with_a_member_in_its_way()
    {
        var old = House.Bids(5, at: 0.30m);
        var bid = Maya.Bids(10, at: 0.40m);

        SetsBook(Rain, Quote(Side.Sell, 4, 0.39m), Quote(Side.Buy, 7, 0.20m)).ShouldSucceed();

        old.ShouldBeCanceled(CancelReason.Requested);
        bid.ShouldHaveTraded((4, 0.40m));
        Assert.Equal(Contracts(7), this[Rain].Book[Side.Buy].At(PriceOf(0.20m))!.Quantity);
        Assert.Null(this[Rain].Book[Side.Buy].At(PriceOf(0.30m)));
        Assert.Null(this[Rain].Book[Side.Buy].At(PriceOf(0.205m)));
    }

    [Fact]
    public void A_book_with_one_bad_quote_leaves_the_old_one_standing()
    {
        var old = House.Bids(5, at: 0.30m);
        HouseQuote good = Quote(Side.Buy, 1, 0.50m);

        SetsBook(Rain, good, Quote(Side.Sell, 1, 0.605m)).ShouldBeRejected(Rejection.InvalidPrice);
        SetsBook(Rain, good, Quote(Side.Sell, 0, 0.60m)).ShouldBeRejected(Rejection.InvalidQuantity);
        SetsBook(Rain, good, Quote(Side.Sell, 1, 0.50m)).ShouldBeRejected(Rejection.PostOnlyCross);
        SetsBook(Rain, [.. Enumerable.Repeat(Quote(Side.Buy, 1_000_000_000, 0.01m), 600)])
            .ShouldBeRejected(Rejection.AmountTooLarge);
        old.ShouldBeResting();
    }

    [Fact]
    public void The_house_is_paid_in_whatever_it_needs_on_any_shard()
    {
        MarketId far = Lists(new MarketListing("FAR", "FAR") { Shard = 3 });

        for (int order = 0; order < 5; order++)
        {
            Exchange.Run(new PlaceHouseOrder(far, Quote(Side.Buy, 1_000_000_000, 0.99m))).ShouldSucceed();
        }

        Assert.Equal(4_950_000_000, House.OnShard(3).Held);
    }

    [Fact]
    public void Filling_an_order_fills_those_ahead_of_it_and_none_behind()
    {
        var (better, earlier) = (Tom.Bids(2, at: 0.41m), Tom.Bids(3, at: 0.40m));
        var (target, later) = (Maya.Bids(10, at: 0.40m), Tom.Bids(3, at: 0.40m));

        Fills(target, count: 4).ShouldSucceed();
        better.ShouldBeFilled();
        earlier.ShouldBeFilled();
        target.ShouldBeResting(left: 6);

        Fills(target, count: 7).ShouldBeRejected(Rejection.InvalidQuantity);
        Fills(target, count: null).ShouldSucceed();
        Fills(target, count: null).ShouldBeRejected(Rejection.OrderAlreadyFilled);
        later.ShouldBeResting();
    }

    [Fact]
    public void A_group_that_trips_on_the_way_does_not_make_the_fill_larger()
    {
        var group = Tom.CreatesOrderGroup(limit: 1);
        Tom.Asks(2, at: 0.58m, In(group));
        var pulled = Tom.Asks(20, at: 0.59m, In(group));
        var target = Maya.Asks(30, at: 0.60m);

        Fills(target, count: 3).ShouldSucceed();

        pulled.ShouldBeCanceled(CancelReason.OrderGroup);
        target.ShouldHaveTraded((3, 0.60m));
    }

    [Fact]
    public void An_order_that_its_own_group_would_pull_first_is_not_filled_and_nor_is_anything_else()
    {
        var group = Maya.CreatesOrderGroup(limit: 1);
        var first = Maya.Asks(2, at: 0.58m, In(group));

        Fills(Maya.Asks(2, at: 0.60m, In(group)), count: 1).ShouldBeRejected(Rejection.OrderGroupTriggered);

        first.ShouldBeResting();
    }

    [Fact]
    public void A_brief_is_kept_with_its_market()
    {
        Exchange.Run(new BriefHouse(Rain, "keep still")).ShouldSucceed();

        Assert.Equal("keep still", this[Rain].HouseBrief);
    }

    private static HouseQuote Quote(Side side, decimal count, decimal at) => new(side, PriceOf(at), Contracts(count));

    private Outcome SetsBook(MarketId market, params HouseQuote[] quotes) => Exchange.Run(new SetHouseBook(market, quotes));

    private Outcome Fills(Ticket order, decimal? count) =>
        Exchange.Run(new FillOrder(order.Id, count is decimal some ? Contracts(some) : null));
}
