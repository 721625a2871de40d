namespace Tossup.Engine.Tests;

public abstract class CancelStories(Rulebook rules) : Story(rules)
{
    public sealed class Classic() : CancelStories(Rulebooks.Classic);
    public sealed class November() : CancelStories(Rulebooks.November);

    [Fact]
    public void A_late_cancel_hears_that_the_order_filled_and_a_second_cancel_finds_nothing()
    {
        var filled = Maya.Bids(1, at: 0.41m);
        var resting = Maya.Bids(1, at: 0.40m);
        Tom.Asks(1, at: 0.41m);

        filled.Cancel().ShouldBeRejected(Rejection.OrderAlreadyFilled);
        filled.Amend(count: 5).ShouldBeRejected(Rejection.OrderAlreadyFilled);
        resting.Cancel().ShouldSucceed();
        resting.Cancel().ShouldBeRejected(Rejection.OrderNotFound);
    }

    [Fact]
    public void Whatever_a_cancel_says_about_its_order_must_be_true()
    {
        MarketId snow = Lists("SNOW");
        var bid = Maya.Bids(1, at: 0.40m, Named("a"));

        Cancel(bid.Ref with { Account = Tom.Ref }).ShouldBeRejected(Rejection.OrderNotFound);
        Cancel(bid.Ref with { Account = Maya.OpensSubaccount(dollars: 1).Ref }).ShouldBeRejected(Rejection.OrderNotFound);
        Cancel(bid.Ref with { Id = OrderId.Unknown, ClientId = ClientId("a") }).ShouldBeRejected(Rejection.OrderNotFound);
        Cancel(bid.Ref with { ClientId = ClientId("b") }).ShouldBeRejected(Rejection.ClientOrderIdMismatch);
        Cancel(bid.Ref with { Market = snow }).ShouldBeRejected(Rejection.OrderMarketMismatch);
        Cancel(bid.Ref with { Market = default(MarketId) }).ShouldBeRejected(Rejection.MarketNotFound);
        Cancel(bid.Ref with { Side = Side.Sell }).ShouldBeRejected(Rejection.OrderSideMismatch);
        Cancel(new OrderRef { Account = Maya.Ref, ClientId = ClientId("a") }).ShouldSucceed();
    }

    [Fact]
    public void A_client_id_is_unique_among_the_open_orders_of_one_account()
    {
        Maya.Bids(1, at: 0.40m, Named("a"));
        var other = Maya.Bids(1, at: 0.40m, Named("b"));

        Maya.Bids(1, at: 0.30m, Named("a")).ShouldBeRejected(Rejection.DuplicateClientOrderId);
        Exchange.Run(new CancelOrder(other.Ref, ClientId("a"))).ShouldBeRejected(Rejection.DuplicateClientOrderId);
        Exchange.Run(new AmendOrder { Order = other.Ref, Quantity = Contracts(2), NewClientId = ClientId("a") })
            .ShouldBeRejected(Rejection.DuplicateClientOrderId);
        Tom.Bids(1, at: 0.30m, Named("a")).ShouldBeResting();
        Maya.OpensSubaccount(dollars: 1).Bids(1, at: 0.30m, Named("a")).ShouldBeResting();
    }

    [Fact]
    public void A_finished_orders_client_id_is_free_again_only_under_the_classic_rules()
    {
        var filled = Maya.Bids(1, at: 0.40m, Named("a"));
        Tom.Asks(1, at: 0.40m);

        var namesake = Maya.Bids(1, at: 0.30m, Named("a"));

        Assert.Equal(IsClassic ? Rejection.None : Rejection.DuplicateClientOrderId, namesake.Rejection);
        Cancel(filled.Ref with { ClientId = ClientId("a") }).ShouldBeRejected(Rejection.OrderAlreadyFilled);
    }

    [Fact]
    public void A_finished_order_is_forgotten_after_32768_more()
    {
        var filled = Maya.Bids(1, at: 0.40m, Named("a"));
        House.Asks(1, at: 0.40m);
        for (int later = 1; later < 32_768; later++) Tom.Bids(1, at: 0.01m, Ioc);
        filled.Cancel().ShouldBeRejected(Rejection.OrderAlreadyFilled);

        Tom.Bids(1, at: 0.01m, Ioc);

        filled.Cancel().ShouldBeRejected(Rejection.OrderNotFound);
        Maya.Bids(1, at: 0.40m, Named("a")).ShouldBeResting();
    }

    [Fact]
    public void A_sessions_mass_cancel_reaches_only_the_orders_placed_over_its_key()
    {
        (KeyId first, KeyId second) = (Maya.RegistersKey().Id, Maya.RegistersKey().Id);
        var own = Maya.Bids(1, at: 0.40m, Over(first));
        Ticket[] others = [Maya.Bids(1, at: 0.40m, Over(second)), Maya.Bids(1, at: 0.40m)];

        Exchange.Run(new CancelSessionOrders(first)).ShouldSucceed();

        own.ShouldBeCanceled(CancelReason.MassCancel);
        Assert.All(others, order => order.ShouldBeResting());
    }

    [Fact]
    public void Cancel_on_disconnect_survives_a_restart_and_works_in_an_exchange_pause()
    {
        KeyId session = Maya.RegistersKey().Id;
        Exchange.Run(new CancelOnDisconnect(session));
        var bid = Maya.Bids(1, at: 0.40m, Over(session));
        Pauses(PauseKind.Exchange);
        Exchange.Restart();
        Assert.Equal([session], Exchange.State.Members.CancelingOnDisconnect);

        Exchange.Run(new CancelSessionOrders(session)).ShouldBeRejected(Rejection.ExchangePaused);
        Exchange.Run(new CancelSessionOrders(session, Disconnected: true)).ShouldSucceed();

        bid.ShouldBeCanceled(CancelReason.Disconnected);
        Assert.Empty(Exchange.State.Members.CancelingOnDisconnect);
    }

    [Fact]
    public void A_members_mass_cancel_can_be_narrowed_to_a_market_or_a_subaccount()
    {
        (MarketId snow, Trader desk) = (Lists("SNOW"), Maya.OpensSubaccount(dollars: 5));
        var (inSnow, primary, ofDesk) = (desk.Bids(1, at: 0.40m, In(snow)), Maya.Bids(1, at: 0.40m), desk.Bids(1, at: 0.40m));
        var toms = Tom.Bids(1, at: 0.40m, In(snow));

        Assert.Equal([inSnow.Id], CanceledBy(new CancelMemberOrders(Maya.Ref, snow)));
        Assert.Equal([ofDesk.Id], CanceledBy(new CancelMemberOrders(Maya.Ref with { RestrictedTo = 1 }, Market: null)));
        Assert.Equal([primary.Id], CanceledBy(new CancelMemberOrders(Maya.Ref, Market: null)));
        toms.ShouldBeResting();
    }

    private Outcome Cancel(OrderRef order) => Exchange.Run(new CancelOrder(order));

    private OrderId[] CanceledBy(ICommand command) =>
        [.. Exchange.Run(command).Events.Select(happened => happened.Canceled.Order.Id)];
}
