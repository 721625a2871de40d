namespace Tossup.Engine.Tests;

public abstract class AmendStories(Rulebook rules) : Story(rules)
{
    public sealed class Classic() : AmendStories(Rulebooks.Classic);
    public sealed class November() : AmendStories(Rulebooks.November);

    [Fact]
    public void An_amends_quantity_is_the_new_total_with_fills_included()
    {
        var bid = Maya.Bids(10, at: 0.40m);
        Tom.Asks(4, at: 0.40m);

        bid.Amend(count: 3.99m).ShouldBeRejected(Rejection.InvalidAmendQuantity);
        bid.Amend(count: 7).ShouldSucceed();
        bid.ShouldBeResting(left: 3);
        Assert.Equal(10, bid.State.InitialQuantity.ToDecimal());

        bid.Amend(count: 4).ShouldSucceed();
        bid.ShouldBeCanceled(CancelReason.Requested, filled: 4);
    }

    [Fact]
    public void Only_a_smaller_order_at_the_same_price_keeps_its_place_in_the_queue()
    {
        var mayas = Maya.Bids(10, at: 0.40m);
        var toms = Tom.Bids(5, at: 0.40m);

        mayas.Amend(count: 8);
        Assert.Equal(0, mayas.ContractsAhead);
        mayas.Amend(count: 9);
        Assert.Equal(5, mayas.ContractsAhead);

        toms.Amend(at: 0.41m);
        toms.Amend(at: 0.40m);
        Assert.Equal(9, toms.ContractsAhead);
    }

    [Fact]
    public void An_amend_may_cross_and_trade_as_a_taker()
    {
        var bid = Maya.Bids(10, at: 0.40m);
        Tom.Asks(4, at: 0.44m);

        bid.Amend(at: 0.45m).ShouldSucceed();

        bid.ShouldHaveTraded((4, 0.44m));
        Assert.True(bid.Fills[0].IsTaker);
        bid.ShouldBeResting(left: 6);
    }

    [Fact]
    public void A_refused_amend_leaves_the_order_as_it_was_and_reports_it()
    {
        var bid = Maya.Bids(10, at: 0.40m, PostOnly);
        Tom.Bids(1, at: 0.40m);
        Tom.Asks(4, at: 0.44m);

        bid.Amend(at: 0.44m).ShouldBeRejected(Rejection.PostOnlyCross);
        bid.Amend(at: 0.405m).ShouldBeRejected(Rejection.InvalidPrice);
        Outcome refused = bid.Amend(count: 251);

        Assert.Equal(new CommandRefused(Rejection.InsufficientBalance, bid.State), refused.Events[0].Refused);
        Assert.Equal((0, 4), (bid.ContractsAhead, Maya.Held));
    }

    [Fact]
    public void An_amend_may_spend_what_its_own_order_held()
    {
        var bid = Maya.Bids(200, at: 0.50m);

        bid.Amend(count: 400, at: 0.25m).ShouldSucceed();

        Assert.Equal(100, Maya.Held);
    }

    [Fact]
    public void An_amend_must_change_something_and_its_gateway_says_whether_a_new_name_does()
    {
        var bid = Maya.Bids(10, at: 0.40m, Named("old"));
        var renaming = new AmendOrder { Order = bid.Ref, NewClientId = ClientId("new") };

        bid.Amend(count: 10, at: 0.40m).ShouldBeRejected(Rejection.AmendChangesNothing);
        Exchange.Run(renaming).ShouldBeRejected(Rejection.AmendChangesNothing);
        OrderAmended renamed = Exchange.Run(renaming with { RenamingIsAChange = true }).Events[0].Amended;

        Assert.Equal((ClientId("old"), ClientId("new")), (renamed.PreviousClientId, renamed.Order.ClientId));
        Maya.Bids(1, at: 0.40m, Named("new")).ShouldBeRejected(Rejection.DuplicateClientOrderId);
        Maya.Bids(1, at: 0.40m, Named("old")).ShouldBeResting();
    }

    [Fact]
    public void A_decrease_keeps_the_queue_place_and_cancels_at_zero()
    {
        var bid = Maya.Bids(10, at: 0.40m);
        House.Bids(5, at: 0.40m);
        Tom.Asks(2, at: 0.40m);

        bid.Decrease(DecreaseMode.By, 1).ShouldSucceed();
        bid.ShouldBeResting(left: 7);
        bid.Decrease(DecreaseMode.To, 3).ShouldSucceed();
        bid.Decrease(DecreaseMode.To, 3).ShouldBeRejected(Rejection.AmendChangesNothing);
        bid.Decrease(DecreaseMode.To, 4).ShouldBeRejected(Rejection.InvalidAmendQuantity);
        bid.Decrease(DecreaseMode.By, -1).ShouldBeRejected(Rejection.InvalidAmendQuantity);
        Assert.Equal((0, 1.20m), (bid.ContractsAhead, Maya.Held));

        bid.Decrease(DecreaseMode.By, 50).ShouldSucceed();
        bid.ShouldBeCanceled(CancelReason.Requested, filled: 2);
    }
}
