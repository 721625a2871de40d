using Tossup.Engine;
using Tossup.Venue;

namespace Tossup.Api;

/// <summary>The routes of a quote, with or without its request in the path. Only its two parties can find it.</summary>
internal static class QuoteRoutes
{
    private const int PageSize = 500;

    private static readonly ApiError NoUserFilter = new(403, "Either_creator_user_id_or_rfq_creator_user_id_must_be_filled.")
    {
        Message = "Either creator_user_id or rfq_creator_user_id must be filled.",
        Cause = "a list of quotes needs user_filter=self for those that you made, or rfq_user_filter=self for those you got",
    };

    private static readonly Incompatibility UnfilteredList =
        new("GET /communications/quotes with neither user_filter=self nor rfq_user_filter=self", "403");

    private static readonly Incompatibility ListByMarket =
        new("GET /communications/quotes with market_ticker or event_ticker", "with the quotes of every market");

    private static readonly Incompatibility ConfirmationWithoutJson =
        new("a quote's confirmation without Content-Type: application/json", "400 invalid_content_type");

    public static ValueTask<Reply> Create(Call call)
    {
        Fields body = call.Body();
        var offer = new OfferQuote(body.Account(), body.Required("rfq_id", body.Uuid), Bid(body, "yes_bid"), Bid(body, "no_bid"))
        {
            RestsRemainder = body.Flag("rest_remainder") ?? false,
            IsPostOnly = body.Flag("post_only") ?? false,
        };
        return call.ExecuteAsync<QuoteChanged>(offer, made => Reply.Created(json => json.Id("id", made.Quote.Id)));
    }

    public static ValueTask<Reply> Get(Call call)
    {
        (QuoteRef named, var viewer) = (InPath(call), new Viewer(call));
        return call.TransactAsync(exchange => exchange.State.Rfqs.Find(named) is Quote quote
            ? Reply.Ok(json => json.Object("quote", viewer.AsShown(quote), viewer.Write))
            : Rejection.QuoteNotFound);
    }

    public static ValueTask<Reply> Delete(Call call) => call.ExecuteAsync(new WithdrawQuote(InPath(call)), Reply.NoContent);

    public static ValueTask<Reply> Confirm(Call call)
    {
        if (!call.IsSentAsJson)
        {
            call.RefuseOrTolerate(call.Dialect.Quotes.RequiresJsonToConfirm, Payload.NotJson, ConfirmationWithoutJson);
        }

        return call.ExecuteAsync(new ConfirmQuote(InPath(call)), Reply.NoContent);
    }

    public static ValueTask<Reply> Accept(Call call)
    {
        Fields body = call.Body();
        Side side = body.Required("accepted_side", name => body.Choice(name, OrderWords.Outcome));
        return call.ExecuteAsync(new AcceptQuote(InPath(call), side), Reply.NoContent);
    }

    public static ValueTask<Reply> List(Call call)
    {
        (Query query, QuoteDialect dialect, var viewer) = (call.Query, call.Dialect.Quotes, new Viewer(call));
        (Paging paging, Period period) = (query.CheckedPaging(PageSize), query.Period());
        (QuoteStatus? status, Guid? rfq) = (query.Choice("status", QuoteWords.Status), query.Uuid("rfq_id"));
        bool asMaker = query.AsksForSelf("user_filter", "quote_creator_user_id");
        bool asRequester = query.AsksForSelf("rfq_user_filter", "rfq_creator_user_id");
        string? customer = query.Text("rfq_creator_subtrader_id");
        if (!asMaker && !asRequester) call.RefuseOrTolerate(dialect.RequiresUserFilter, NoUserFilter, UnfilteredList);

        Func<RfqTerms, bool> isWanted = dialect.FiltersByMarket ? MarketFilter(query) : _ => true;
        bool isByPrice = rfq is not null && dialect.SortsByPrice;
        bool hidesDeleted = asRequester && dialect.HidesQuotesOfDeletedRfqs;
        return call.LookThenAsync(
            exchange => hidesDeleted ? NotOfDeletedRfqs(exchange.State.Rfqs) : [.. exchange.State.Rfqs.Quotes],
            quotes => Task.FromResult(paging
                .CutByRank(quotes.Select(viewer.AsShown).Where(Matches), quote => (isByPrice ? MeritOf(quote) : 0, quote.Number))
                .ToReply("quotes", viewer.Write)));

        bool Matches(Quote quote)
        {
            (bool made, bool asked) = (viewer.Owns(quote.Account), viewer.Owns(quote.Request.Account));
            return (made || asked) && (made || !asMaker) && (asked || !asRequester)
                && (customer is null || (asked && call.Directory[quote.Request.Account].Customer == customer))
                && (rfq is null || rfq == call.Directory.Ids.Of(quote.Request))
                && (status is null || status == quote.Status)
                && period.Contains(quote.UpdatedAt) && isWanted(quote.Request);
        }
    }

    private static Func<RfqTerms, bool> MarketFilter(Query query)
    {
        if (query.Text("market_ticker") is not null || query.List("event_ticker") is not null) query.Call.Tolerate(ListByMarket);
        return query.MarketFilter();
    }

    private static Quote[] NotOfDeletedRfqs(RfqRegistry rfqs)
    {
        // A request that is no longer remembered may have been deleted, and its quotes must not come back.
        HashSet<long> kept = [.. rfqs.All.Where(rfq => rfq.Ending != Ending.Withdrawn).Select(rfq => rfq.Terms.Number)];
        return [.. rfqs.Quotes.Where(quote => quote.Status == QuoteStatus.Executed || kept.Contains(quote.Request.Number))];
    }

    /// <summary>The price on the request's main side, then the place in line, as the one number that a cursor holds.</summary>
    private static long MeritOf(Quote quote)
    {
        const int BitsOfPlace = 48;
        QuoteBid bid = quote.RankedBid();
        return ((long)bid.Price.Centicents << BitsOfPlace) - bid.Rank;
    }

    private static QuoteRef InPath(Call call) =>
        new(call.Key.Account(), call.IdInPath("quote_id"), call.HasPathValue("rfq_id") ? call.IdInPath("rfq_id") : null);

    /// <summary>An unreadable bid is refused here, since as a zero it would quietly decline its side.</summary>
    private static Price Bid(Fields body, string name)
    {
        if (FixedPoint.Parse(body.Required(name), Price.Decimals, out long centicents) == NumberStatus.Valid
            && Price.TryFromCenticents(centicents, out Price bid))
        {
            return bid;
        }

        body.Refuse(name, "must be from 0 to 1 dollars in a decimal string, such as \"0.5600\"");
        return default;
    }
}
