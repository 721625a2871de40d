namespace Tossup.Engine;

/// <summary>The invariants of requests for quote. They hold no money, so its conservation needs nothing from here.</summary>
internal static class QuoteAudit
{
    public static IEnumerable<string> Violations(ExchangeState state)
    {
        ILookup<long, Quote> live = state.Rfqs.Quotes.Where(quote => quote.IsLive).ToLookup(quote => quote.Request.Number);
        return
        [
            .. from rfq in state.Rfqs.All
               where rfq.Stage != RfqStage.Closed
               from fault in Check(rfq, [.. live[rfq.Terms.Number]], state)
               select $"RFQ {state.Ids.Of(rfq.Terms)} {fault}.",
            .. from quotes in live
               where state.Rfqs.Find(quotes.Key) is null or { Stage: RfqStage.Closed }
               select $"Quote {quotes.First().Id} has outlived its RFQ.",
        ];
    }

    private static IEnumerable<string> Check(Rfq rfq, Quote[] quotes, ExchangeState state)
    {
        QuoteStatus[] expected = rfq.Stage switch
        {
            RfqStage.Open => [],
            RfqStage.Accepted => [QuoteStatus.Accepted],
            _ => [QuoteStatus.Confirmed],
        };
        IEnumerable<QuoteStatus> chosen = quotes.Select(quote => quote.Status).Where(status => status != QuoteStatus.Open);
        if (!chosen.SequenceEqual(expected)) yield return $"is {rfq.Stage}, which its quotes do not bear out";
        if (quotes.DistinctBy(quote => quote.Account).Count() < quotes.Length) yield return "has two quotes of one account";
        if (!quotes.ToHashSet().SetEquals(state.Rfqs.LiveQuotesOf(rfq))) yield return "does not list exactly its live quotes";
        if (state.Markets[rfq.Terms.Market].Phase.Status >= MarketStatus.Closed) yield return "is open in a closed market";
    }
}
