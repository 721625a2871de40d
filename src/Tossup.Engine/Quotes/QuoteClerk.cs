namespace Tossup.Engine;

/// <summary>Records each step of a request for quote, and keeps it and its quotes in step.</summary>
internal sealed class QuoteClerk(ExchangeState state, Recorder recorder)
{
    /// <summary>Why nothing can be agreed in a market now, if there is a reason.</summary>
    public Rejection Halt(Market market) =>
        state.Pause.Refuses(allowedInTradingPause: false) is not Rejection.None and Rejection paused ? paused : market.Refusal;

    public Rfq Open(RfqTerms terms)
    {
        var rfq = new Rfq(terms, RfqStage.Open, state.Now, state.Now + QuoteRules.Lifetime);
        recorder.Record(new RfqChanged(rfq, IsNew: true));
        return rfq;
    }

    public void Move(Rfq rfq, RfqStage stage, TimeSpan lasting) =>
        recorder.Record(new RfqChanged(rfq with { Stage = stage, UpdatedAt = state.Now, DueAt = state.Now + lasting }));

    public Quote Move(Quote quote, QuoteStatus status)
    {
        quote = quote with { Status = status, UpdatedAt = state.Now };
        recorder.Record(new QuoteChanged(quote));
        return quote;
    }

    /// <param name="replaced">The same account's open quote, if it has one.</param>
    public void Add(Quote quote, Quote? replaced)
    {
        Quote? best = FollowedBestOn(quote.Request);
        if (replaced is not null) Move(replaced with { Ending = Ending.Replaced }, QuoteStatus.Canceled);
        Move(quote, QuoteStatus.Open);
        RecordChangeOfBest(quote.Request, best);
    }

    /// <summary>If it was the chosen quote, the requester is free to choose again.</summary>
    public void Cancel(Quote quote, Ending ending)
    {
        Quote? best = FollowedBestOn(quote.Request);
        Move(quote with { Ending = ending }, QuoteStatus.Canceled);
        if (quote.Status != QuoteStatus.Open)
        {
            Move(state.Rfqs.Of(quote) with { MakerOrder = default }, RfqStage.Open, QuoteRules.Lifetime);
        }

        RecordChangeOfBest(quote.Request, best);
    }

    public void Close(Rfq rfq, Ending ending)
    {
        Quote[] live = state.Rfqs.LiveQuotesOf(rfq);
        foreach (Quote quote in live) Move(quote with { Ending = Ending.RfqClosed }, QuoteStatus.Canceled);
        recorder.Record(new RfqChanged(
            rfq with { Stage = RfqStage.Closed, Ending = ending, UpdatedAt = state.Now, DueAt = Timestamp.Never }));
    }

    public void CloseAllIn(Market market)
    {
        Rfq[] open = [.. state.Rfqs.Open.Where(rfq => rfq.Terms.Market == market.Id)];
        foreach (Rfq rfq in open) Close(rfq, Ending.MarketClosed);
    }

    /// <summary>Null if nobody follows it. An accepted quote still counts, so that an acceptance changes nothing.</summary>
    private Quote? FollowedBestOn(RfqTerms request) => !request.Has(RfqOptions.FollowsBestQuote) ? null : state.Rfqs
        .LiveQuotesOf(state.Rfqs.Find(request.Number)!)
        .Where(quote => quote.RankedBid() != default)
        .MinBy(quote => (quote.RankedBid().Price.Complement, quote.RankedBid().Rank));

    private void RecordChangeOfBest(RfqTerms request, Quote? before)
    {
        Quote? now = FollowedBestOn(request);
        if (now?.Id != before?.Id) recorder.Record(new BestQuoteChanged(now ?? before!, IsGone: now is null));
    }
}
