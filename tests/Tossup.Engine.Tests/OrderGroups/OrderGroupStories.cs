namespace Tossup.Engine.Tests;

public abstract class OrderGroupStories(Rulebook rules) : Story(rules)
{
    public sealed class Classic() : OrderGroupStories(Rulebooks.Classic);
    public sealed class November() : OrderGroupStories(Rulebooks.November);

    [Fact]
    public void Too_many_fills_in_fifteen_seconds_pull_the_makers_other_quotes()
    {
        var group = Maya.CreatesOrderGroup(limit: 10);
        var bid = Maya.Bids(12, at: 0.40m, In(group));
        var deeperBid = Maya.Bids(20, at: 0.38m, In(group));
        var ungrouped = Maya.Bids(20, at: 0.38m);

        Tom.Asks(6, at: 0.40m);
        deeperBid.ShouldBeResting();
        Exchange.Advance(seconds: 14.999999m);
        Tom.Asks(5, at: 0.40m);

        bid.ShouldBeCanceled(CancelReason.OrderGroup, filled: 11);
        deeperBid.ShouldBeCanceled(CancelReason.OrderGroup);
        ungrouped.ShouldBeResting();
        Maya.Bids(1, at: 0.38m, In(group)).ShouldBeRejected(Rejection.OrderGroupTriggered);
    }

    [Fact]
    public void A_fill_stops_counting_when_it_is_fifteen_seconds_old()
    {
        var group = Maya.CreatesOrderGroup(limit: 10);
        Maya.Bids(20, at: 0.40m, In(group));
        Tom.Asks(6, at: 0.40m);

        Exchange.Advance(seconds: 15);
        Tom.Asks(5, at: 0.40m);

        Assert.Equal((5, false), (group.Volume, group.IsTriggered));
    }

    [Fact]
    public void Reaching_the_limit_trips_a_group_under_the_classic_rules_and_only_passing_it_does_in_november()
    {
        var group = Maya.CreatesOrderGroup(limit: 10);
        Maya.Bids(20, at: 0.40m, In(group));

        Tom.Asks(9.99m, at: 0.40m);
        Assert.False(group.IsTriggered);
        Tom.Asks(0.01m, at: 0.40m);
        Assert.Equal(IsClassic, group.IsTriggered);
        Tom.Asks(0.01m, at: 0.40m);
        Assert.True(group.IsTriggered);
    }

    [Fact]
    public void Volume_is_every_fill_of_the_group_as_maker_or_taker_in_any_market()
    {
        (MarketId snow, Group group) = (Lists("SNOW"), Maya.CreatesOrderGroup(limit: 100));
        Maya.Bids(3, at: 0.40m, In(group));
        Tom.Asks(3, at: 0.40m);
        Tom.Bids(4, at: 0.40m, In(snow));
        Maya.Asks(4, at: 0.40m, In(snow), In(group));
        Takes(Maya, 50, at: 0.10m);

        Assert.Equal(7, group.Volume);
    }

    [Fact]
    public void The_tripping_fill_stands_whole_and_the_sweep_passes_over_the_groups_other_orders()
    {
        var group = Maya.CreatesOrderGroup(limit: 5);
        Maya.Asks(8, at: 0.40m, In(group));
        var pulled = Maya.Asks(8, at: 0.41m, In(group));
        House.Asks(8, at: 0.42m);

        var sweep = Tom.Bids(20, at: 0.42m);

        sweep.ShouldHaveTraded((8, 0.40m), (8, 0.42m));
        sweep.ShouldBeResting(left: 4);
        pulled.ShouldBeCanceled(CancelReason.OrderGroup);
        Assert.Equal(
            "OrderAccepted OrderFilled OrderFilled Notice OrderCanceled OrderFilled OrderFilled",
            string.Join(' ', sweep.Events.Select(happened => happened.Kind)));
    }

    [Fact]
    public void A_taker_that_trips_its_own_group_takes_nothing_more()
    {
        var group = Tom.CreatesOrderGroup(limit: 5);
        Maya.Asks(6, at: 0.40m);
        var next = Maya.Asks(6, at: 0.40m);

        Tom.Bids(12, at: 0.40m, In(group)).ShouldBeCanceled(CancelReason.OrderGroup, filled: 6);

        next.ShouldBeResting();
    }

    [Fact]
    public void The_house_trading_with_itself_counts_both_sides_and_stops_when_either_trips_the_group()
    {
        var group = House.CreatesOrderGroup(limit: 5);
        House.Asks(3, at: 0.40m, In(group));
        var next = Maya.Asks(3, at: 0.40m);

        House.Bids(6, at: 0.40m, In(group)).ShouldBeCanceled(CancelReason.OrderGroup, filled: 3);

        next.ShouldBeResting();
    }

    [Fact]
    public void Fill_or_kill_does_not_count_orders_that_a_trigger_would_cancel_on_the_way()
    {
        var group = Maya.CreatesOrderGroup(limit: 5);
        Maya.Asks(6, at: 0.40m, In(group));
        Maya.Asks(6, at: 0.41m, In(group));

        Tom.Bids(12, at: 0.41m, Fok).ShouldBeCanceled(CancelReason.FillOrKill);

        Assert.Equal((0, false), (group.Volume, group.IsTriggered));
    }

    [Fact]
    public void Fill_or_kill_may_trip_its_own_group_only_with_its_last_fill()
    {
        var group = Tom.CreatesOrderGroup(limit: 5);
        Maya.Asks(6, at: 0.40m);
        Maya.Asks(6, at: 0.41m);

        Tom.Bids(7, at: 0.41m, Fok, In(group)).ShouldBeCanceled(CancelReason.FillOrKill);
        Assert.Equal((0, false), (group.Volume, group.IsTriggered));

        Tom.Bids(6, at: 0.41m, Fok, In(group)).ShouldBeFilled();
        Assert.True(group.IsTriggered);
    }

    [Fact]
    public void Neither_time_nor_a_higher_limit_clears_a_trigger()
    {
        var group = Maya.CreatesOrderGroup(limit: 5);
        var bid = Maya.Bids(1, at: 0.40m, In(group));
        Maya.Changes(group, OrderGroupAction.Trigger).ShouldSucceed();
        bid.ShouldBeCanceled(CancelReason.OrderGroup);

        Exchange.Advance(seconds: 60);
        Maya.Changes(group, OrderGroupAction.UpdateLimit, 1000).ShouldSucceed();

        Maya.Bids(1, at: 0.40m, In(group)).ShouldBeRejected(Rejection.OrderGroupTriggered);
    }

    [Fact]
    public void A_reset_clears_the_trigger_and_empties_the_window()
    {
        var group = Maya.CreatesOrderGroup(limit: 5);
        Maya.Bids(6, at: 0.40m, In(group));
        Tom.Asks(6, at: 0.40m);

        Maya.Changes(group, OrderGroupAction.Reset).ShouldSucceed();

        Assert.Equal(0, group.Volume);
        Maya.Bids(1, at: 0.40m, In(group)).ShouldBeResting();
    }

    [Fact]
    public void A_lower_limit_triggers_at_once_if_the_window_already_trips_it()
    {
        var group = Maya.CreatesOrderGroup(limit: 50);
        var bid = Maya.Bids(20, at: 0.40m, In(group));
        Tom.Asks(6, at: 0.40m);
        Exchange.Restart();

        Maya.Changes(group, OrderGroupAction.UpdateLimit, 7).ShouldSucceed();
        bid.ShouldBeResting(left: 14);
        Maya.Changes(group, OrderGroupAction.UpdateLimit, 5).ShouldSucceed();
        bid.ShouldBeCanceled(CancelReason.OrderGroup, filled: 6);
    }

    [Fact]
    public void Deleting_a_group_cancels_its_orders()
    {
        var group = Maya.CreatesOrderGroup(limit: 5);
        var bid = Maya.Bids(1, at: 0.40m, In(group));

        Maya.Changes(group, OrderGroupAction.Delete).ShouldSucceed();

        bid.ShouldBeCanceled(CancelReason.OrderGroup);
        Assert.False(group.Exists);
        Maya.Bids(1, at: 0.40m, In(group)).ShouldBeRejected(Rejection.OrderGroupNotFound);
    }

    [Theory]
    [InlineData(OrderGroupAction.Reset)]
    [InlineData(OrderGroupAction.Delete)]
    [InlineData(OrderGroupAction.Trigger)]
    [InlineData(OrderGroupAction.UpdateLimit)]
    public void A_group_does_not_exist_for_another_subaccount_or_member(OrderGroupAction action)
    {
        Trader desk = Maya.OpensSubaccount(dollars: 5);
        var group = desk.CreatesOrderGroup(limit: 5);

        Tom.Bids(1, at: 0.40m, In(group)).ShouldBeRejected(Rejection.OrderGroupNotFound);
        Maya.Bids(1, at: 0.40m, In(group))
            .ShouldBeRejected(IsClassic ? Rejection.OrderGroupNotFound : Rejection.OrderGroupOfOtherSubaccount);
        Assert.All(
            [Maya, Maya.Subaccount(9), Tom],
            other => other.Changes(group, action, 7).ShouldBeRejected(Rejection.OrderGroupNotFound));
        desk.Changes(group, action, 7).ShouldSucceed();
    }

    [Fact]
    public void A_group_needs_an_account_and_a_limit_from_one_to_a_million()
    {
        Maya.Subaccount(9).CreatesOrderGroup(limit: 5).ShouldBeRejected(Rejection.AccountNotFound);
        Maya.CreatesOrderGroup(limit: 0.99m).ShouldBeRejected(Rejection.InvalidOrderGroupLimit);
        Maya.CreatesOrderGroup(limit: 1_000_000.01m).ShouldBeRejected(Rejection.InvalidOrderGroupLimit);
        Maya.CreatesOrderGroup(limit: 1_000_000).ShouldSucceed();
        Maya.Changes(Maya.CreatesOrderGroup(limit: 1), OrderGroupAction.UpdateLimit, 0)
            .ShouldBeRejected(Rejection.InvalidOrderGroupLimit);
    }

    [Fact]
    public void A_member_has_a_limited_number_of_groups_and_the_house_has_not()
    {
        Assert.Equal(100_000, Exchange.Rules.MaxOrderGroups);
        Exchange.Restart(Exchange.Rules with { MaxOrderGroups = 1 });
        var first = Maya.CreatesOrderGroup(limit: 5);

        Maya.CreatesOrderGroup(limit: 5).ShouldBeRejected(Rejection.TooManyOrderGroups);
        Maya.Changes(first, OrderGroupAction.Delete);
        Assert.NotEqual(first.Id, Maya.CreatesOrderGroup(limit: 5).Id);
        Assert.All([1, 2], limit => House.CreatesOrderGroup(limit).ShouldSucceed());
    }
}
