namespace Tossup.Engine;

/// <summary>What a refused command about quotes asked for. Most name their market only through a request or a quote.</summary>
internal static class QuoteQuestions
{
    public static Asked AskedBy(ICommand command, ExchangeState state) => command switch
    {
        RequestQuotes request => new(request.Account) { Market = request.Market },
        OfferQuote offer => new(offer.Account) { Market = state.Rfqs.Find(offer.Rfq)?.Terms.Market },
        ConfirmQuote confirm => new(confirm.Quote.Account) { Market = state.Rfqs.Find(confirm.Quote)?.Request.Market },
        AcceptQuote accept when state.Rfqs.Find(accept.Quote)?.Request is RfqTerms request =>
            new(state.Members[request.Account].Name.Reference) { Market = request.Market, NewClientId = accept.ClientId },
        _ => default,
    };
}
