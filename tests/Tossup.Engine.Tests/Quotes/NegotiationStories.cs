namespace Tossup.Engine.Tests;

public abstract class NegotiationStories(Rulebook rules) : QuoteStory(rules)
{
    public sealed class Classic() : NegotiationStories(Rulebooks.Classic);
    public sealed class November() : NegotiationStories(Rulebooks.November);

    [Fact]
    public void A_request_needs_one_size_and_a_market_that_trades()
    {
        Exchange.Run(new RequestQuotes(Maya.Ref, Rain, default)).ShouldBeRejected(Rejection.InvalidRfqSize);
        Exchange.Run(new RequestQuotes(Maya.Ref, Rain, Contracts(1), Dollars(1))).ShouldBeRejected(Rejection.InvalidRfqSize);
        Exchange.Run(new RequestQuotes(Maya.Ref, default, Contracts(1))).ShouldBeRejected(Rejection.MarketNotFound);
        Pauses(PauseKind.Trading);
        Exchange.Run(new RequestQuotes(Maya.Ref, Rain, Contracts(1))).ShouldBeRejected(Rejection.TradingPaused);
    }

    [Fact]
    public void A_second_request_in_a_market_must_replace_and_then_only_the_newest_stays_beside_it()
    {
        var again = new RequestQuotes(Maya.Ref, Rain, Contracts(5));
        (Guid oldest, Guid newest) = (Asks(), Asks(market: Lists("SNOW")));

        Exchange.Run(again).ShouldBeRejected(Rejection.RfqExists);
        Asks(again with { ReplacesExisting = true });

        Assert.Equal((Ending.Replaced, Ending.None), (Now(oldest).Ending, Now(newest).Ending));
    }

    [Fact]
    public void A_member_may_have_a_hundred_open_requests()
    {
        for (int market = 0; market < 100; market++) Asks(market: Lists($"M{market}"));

        Exchange.Run(new RequestQuotes(Maya.Ref, Rain, Contracts(1))).ShouldBeRejected(Rejection.TooManyRfqs);
    }

    [Fact]
    public void Bids_must_be_on_the_grid_and_within_the_limits_of_the_rulebook()
    {
        Guid rfq = Asks(market: Lists(new MarketListing("FINE", "FINE") { Grid = GridOf((0m, 1m, 0.001m))! }));
        bool Takes(decimal yes, decimal no) => Exchange.Run(Offer(Tom, rfq, yes, no)).Rejection != Rejection.InvalidBids;

        Assert.All([Takes(0.40m, 0), Takes(0, 0.99m), Takes(0.75m, 0.25m)], Assert.True);
        Assert.All([Takes(0, 0), Takes(1, 0), Takes(0.4005m, 0), Takes(0.76m, 0.76m)], Assert.False);
        Assert.Equal((IsClassic, !IsClassic), (Takes(0.405m, 0), Takes(0.75m, 0.90m)));
    }

    [Fact]
    public void Nobody_quotes_on_their_own_request_or_beyond_their_means_or_under_a_taken_id()
    {
        Guid rfq = Asks(200);
        Guid id = Quotes(Tom, rfq, no: 0).Id;

        Exchange.Run(Offer(Maya, rfq)).ShouldBeRejected(Rejection.OwnRfq);
        Exchange.Run(Offer(Ida, rfq, no: 0.51m)).ShouldBeRejected(Rejection.InsufficientBalance);
        Exchange.Run(Offer(Ida, rfq, no: 0) with { Id = id }).ShouldBeRejected(Rejection.DuplicateQuoteId);
        Assert.Equal(0, Tom.Held);
    }

    [Fact]
    public void Only_the_requester_accepts_only_the_maker_confirms_and_nobody_else_finds_a_quote()
    {
        Guid rfq = Asks();
        Quote quote = Quotes(Tom, rfq);

        Assert.Null(Exchange.State.Rfqs.Find(new QuoteRef(Ida.Ref, quote.Id)));
        Exchange.Run(new AcceptQuote(new(Tom.Ref, quote.Id), NoBid)).ShouldBeRejected(Rejection.QuoteNotFound);
        Exchange.Run(new WithdrawRfq(Tom.Ref, rfq)).ShouldBeRejected(Rejection.RfqNotFound);
        Confirms(quote).ShouldBeRejected(Rejection.QuoteExpired);
        Accepts(quote).ShouldSucceed();
        Exchange.Run(new ConfirmQuote(new(Maya.Ref, quote.Id))).ShouldBeRejected(Rejection.QuoteNotFound);
    }

    [Fact]
    public void An_acceptance_must_fit_the_quote_and_the_requesters_cash()
    {
        Quote quote = Quotes(Tom, Asks(200), yes: 0, no: 0.40m);

        Accepts(quote, YesBid).ShouldBeRejected(Rejection.SideNotQuoted);
        Accepts(quote).ShouldBeRejected(Rejection.InsufficientBalance);
        Exchange.Run(Acceptance(quote) with { Quantity = Contracts(201) }).ShouldBeRejected(Rejection.InvalidRfqSize);
        Exchange.Run(Acceptance(quote) with { Order = (Rain, PriceOf(0.59m)) }).ShouldBeRejected(Rejection.QuoteBeyondLimit);
        Exchange.Run(Acceptance(quote) with { Order = (Rain, PriceOf(0.60m)), Quantity = Contracts(100) }).ShouldSucceed();
    }

    [Fact]
    public void A_new_quote_replaces_the_makers_last_and_in_november_keeps_its_place_at_the_same_price()
    {
        Guid rfq = Asks();
        (Quote first, Quote idas) = (Quotes(Tom, rfq), Quotes(Ida, rfq));
        Quote resent = Quotes(Tom, rfq, yes: 0.30m);

        Accepts(first).ShouldBeRejected(Rejection.QuoteExpired);
        Accepts(idas).ShouldSucceed();

        Assert.Equal(Ending.Replaced, Now(first).Ending);
        Assert.Equal(QuoteStatus.Accepted, Now(IsClassic ? idas : resent).Status);
    }

    [Fact]
    public void A_requester_who_prefers_better_gets_the_highest_bid()
    {
        Guid rfq = Asks();
        (Quote named, Quote better) = (Quotes(Tom, rfq), Quotes(Ida, rfq, no: 0.56m));

        Exchange.Run(Acceptance(named) with { PrefersBetter = true }).ShouldSucceed();

        Assert.Equal((QuoteStatus.Open, QuoteStatus.Accepted), (Now(named).Status, Now(better).Status));
    }

    [Fact]
    public void A_quote_that_is_not_confirmed_in_thirty_seconds_is_void_and_another_may_be_accepted()
    {
        Guid rfq = Asks();
        (Quote slow, Quote other) = (Quotes(Tom, rfq), Quotes(Ida, rfq, no: 0.50m));
        Accepts(slow).ShouldSucceed();

        Exchange.Advance(29.999m);
        Accepts(other).ShouldBeRejected(Rejection.QuoteExpired);
        Exchange.Advance(0.001m);

        Assert.Equal(Ending.NotConfirmed, Now(slow).Ending);
        Confirms(slow).ShouldBeRejected(Rejection.QuoteExpired);
        Accepts(other).ShouldSucceed();
    }

    [Fact]
    public void Once_confirmed_nobody_can_withdraw_or_quote()
    {
        Guid rfq = Asks();
        Quote quote = Agrees(Quotes(Tom, rfq));

        Withdraws(quote).ShouldBeRejected(Rejection.QuoteExpired);
        Exchange.Run(new WithdrawRfq(Maya.Ref, rfq)).ShouldBeRejected(Rejection.QuoteExpired);
        Exchange.Run(Offer(Ida, rfq)).ShouldBeRejected(Rejection.RfqClosed);
    }

    [Fact]
    public void A_request_ends_with_its_quotes_after_three_hours_or_when_its_market_closes()
    {
        Guid stale = Asks();
        Quote quote = Quotes(Tom, stale);
        Assert.Empty(Exchange.Advance(3 * 3600 - 1).Events);
        Exchange.Advance(1);
        Assert.Equal((Ending.Expired, Ending.RfqClosed), (Now(stale).Ending, Now(quote).Ending));

        Guid cut = Asks();
        Agrees(Quotes(Tom, cut));
        Changes(Rain, MarketAction.Close).ShouldSucceed();
        Assert.Equal(Ending.MarketClosed, Now(cut).Ending);
        Assert.Empty(Exchange.Advance(60).Events);
    }

    [Fact]
    public void Only_so_many_that_have_ended_are_remembered()
    {
        Guid first = Asks();
        for (int quote = 0; quote <= Limits.RememberedQuotes; quote++) Quotes(Tom, first);
        for (int rfq = 0; rfq <= Limits.RememberedRfqs + 1; rfq++)
        {
            Asks(new RequestQuotes(Maya.Ref, Rain, Contracts(1)) { ReplacesExisting = true });
        }

        Assert.Null(Exchange.State.Rfqs.Find(first));
        Assert.Equal(Limits.RememberedRfqs + 2, Exchange.State.Rfqs.All.Count());
        Assert.Equal(Limits.RememberedQuotes, Exchange.State.Rfqs.Quotes.Count());
    }

    [Fact]
    public void The_audit_finds_a_request_whose_quotes_are_out_of_step()
    {
        Quote quote = Quotes(Tom, Asks());
        ExchangeState broken = Exchange.FromSnapshot();

        broken.Rfqs.Put(quote with { Status = QuoteStatus.Confirmed });

        Assert.EndsWith("is Open, which its quotes do not bear out.", Assert.Single(Audit.Violations(broken)));
    }
}
