namespace Tossup.Engine.Tests;

public abstract class ExecutionStories(Rulebook rules) : QuoteStory(rules)
{
    public sealed class Classic() : ExecutionStories(Rulebooks.Classic);
    public sealed class November() : ExecutionStories(Rulebooks.November);

    [Theory]
    [InlineData(NoBid, 10, 95.5, 94.5)]
    [InlineData(YesBid, -10, 94, 96)]
    public void Fifteen_seconds_after_the_confirmation_the_two_trade_at_the_bid(
        Side side, decimal position, decimal mayasCash, decimal tomsCash)
    {
        Guid rfq = Asks();
        Quote loser = Quotes(Ida, rfq, yes: 0.10m, no: 0.10m), quote = Agrees(Quotes(Tom, rfq), side);

        Assert.Empty(Exchange.Advance(14.999m).Events);
        Exchange.Restart();
        Exchange.Advance(0.001m);

        Assert.Equal((position, mayasCash, tomsCash), (Holding(Maya), Maya.Cash, Tom.Cash));
        Assert.Equal((Ending.Executed, Ending.Executed), (Now(rfq).Ending, Now(quote).Ending));
        Assert.Equal(Ending.RfqClosed, Now(loser).Ending);
        Assert.Equal(Dollars(100 - mayasCash), Exchange.State.Orders.Find(Now(quote).RequesterOrder)!.State.TakerCost);
        Assert.Equal(quote.MakerClientId(), Exchange.State.Orders.Find(Now(quote).MakerOrder)!.State.ClientId);
    }

    [Fact]
    public void In_november_a_volatile_market_has_three_seconds_to_confirm_and_one_to_execute()
    {
        Guid rfq = Asks(market: Lists("KXNBA-FINAL"));
        Accepts(Quotes(Tom, rfq)).ShouldSucceed();
        Assert.Equal(Exchange.Now + Seconds(IsClassic ? 30 : 3), Now(rfq).DueAt);

        Exchange.Advance(30);
        Agrees(Quotes(Tom, rfq));
        Assert.Equal(Exchange.Now + Seconds(IsClassic ? 15 : 1), Now(rfq).DueAt);
    }

    [Theory]
    [InlineData(false, 0)]
    [InlineData(true, 2.2)]
    public void A_better_order_in_the_book_goes_first_and_the_makers_remainder_rests_if_it_asked(bool rests, decimal held)
    {
        Agrees(Quotes(Offer(Tom, Asks()) with { RestsRemainder = rests }));
        Ida.Asks(4, at: 0.42m);

        Exchange.Advance(15);

        Assert.Equal((10m, -4m, -6m, held), (Holding(Maya), Holding(Ida), Holding(Tom), Tom.Held));
    }

    [Theory]
    [InlineData(RfqOptions.None, 0)]
    [InlineData(RfqOptions.RestRemainder, 1.8)]
    public void The_book_may_take_part_of_the_quote_and_the_requesters_remainder_rests_if_it_asked(RfqOptions asked, decimal held)
    {
        Agrees(Quotes(Tom, Asks(options: asked)));
        Ida.Bids(4, at: 0.47m);

        Exchange.Advance(15);

        Assert.Equal((6m, 4m, -10m, held), (Holding(Maya), Holding(Ida), Holding(Tom), Maya.Held));
    }

    [Fact]
    public void A_post_only_quote_that_would_cross_is_canceled_and_nothing_trades()
    {
        Quote quote = Agrees(Quotes(Offer(Tom, Asks()) with { IsPostOnly = true }));
        var bid = Ida.Bids(1, at: 0.45m);

        Exchange.Advance(15);

        Assert.Equal(Ending.PostOnlyCross, Now(quote).Ending);
        bid.ShouldBeResting(left: 1);
    }

    [Theory]
    [InlineData("requester")]
    [InlineData("maker")]
    [InlineData("pause")]
    public void If_either_order_cannot_go_in_then_neither_does(string obstacle)
    {
        Guid rfq = Asks();
        Quote quote = Agrees(Quotes(Tom, rfq));
        if (obstacle == "pause") Pauses(PauseKind.Trading);
        else (obstacle == "maker" ? Tom : Maya).Withdraws(99).ShouldSucceed();

        Assert.DoesNotContain(Exchange.Advance(15).Events, happened => happened.ChangesOrder);
        Assert.Equal((Ending.OrderRefused, RfqStage.Open), (Now(quote).Ending, Now(rfq).Stage));
    }

    [Fact]
    public void A_client_id_taken_meanwhile_pulls_the_makers_order_again()
    {
        Quote quote = Quotes(Offer(Tom, Asks()) with { RestsRemainder = true });
        Exchange.Run(Acceptance(quote) with { ClientId = ClientId("twice") }).ShouldSucceed();
        Confirms(quote).ShouldSucceed();
        Maya.Bids(1, at: 0.10m, order => order with { ClientId = ClientId("twice") }).ShouldSucceed();

        Exchange.Advance(15);

        Assert.Equal((Ending.OrderRefused, 0m, 0m), (Now(quote).Ending, Tom.Held, Holding(Tom)));
    }

    [Theory]
    [InlineData(RfqOptions.None, 19.32)]
    [InlineData(RfqOptions.CostExcludesFees, 20)]
    public void A_target_cost_buys_the_most_that_fits_with_or_without_the_taker_fee(RfqOptions options, decimal size)
    {
        MarketId market = Lists("SNOW", FeeSchedule.Standard);
        Guid rfq = Asks(new RequestQuotes(Maya.Ref, market, default, Dollars(10)) { Options = options });
        Agrees(Quotes(Tom, rfq, no: 0.50m));

        Exchange.Advance(15);

        Assert.Equal(Contracts(size), Maya.PositionIn(market).Net);
        Assert.Equal(options == RfqOptions.None, Maya.Cash >= 90);
    }

    [Fact]
    public void The_house_quotes_its_best_orders_confirms_at_once_and_stands_by_its_price()
    {
        Guid unanswered = Asks();
        Assert.Empty(Exchange.State.Rfqs.Quotes);
        Exchange.Run(new WithdrawRfq(Maya.Ref, unanswered)).ShouldSucceed();
        House.Bids(1, at: 0.40m);
        var ask = House.Asks(1, at: 0.43m);
        Ida.Bids(1, at: 0.41m);

        Asks(100);
        Quote quote = Assert.Single(Exchange.State.Rfqs.Quotes);
        Accepts(quote).ShouldSucceed();
        ask.Cancel();
        House.Bids(500, at: 0.50m);
        Exchange.Advance(15);

        Assert.Equal((PriceOf(0.40m), PriceOf(0.57m)), (quote.Yes.Price, quote.No.Price));
        Assert.Equal((100m, 57m), (Holding(Maya), Maya.Cash));
    }
}
