using Tossup.Engine;
using Tossup.Venue;

namespace Tossup.Api;

/// <summary>The routes under /communications/rfqs. Every member may read every request.</summary>
internal static class RfqRoutes
{
    // Longer than any that exists. The log keeps the name that a refused request gave.
    private const int LongestCustomer = 100;

    private const int PageSize = 100;

    public static ValueTask<Reply> OwnId(Call call) =>
        call.Answer(Reply.Ok(json => json.Text("communications_id", json.Directory.PseudonymOf(call.Key.Member))));

    public static ValueTask<Reply> Create(Call call)
    {
        Fields body = call.Body();
        MarketId market = call.Directory.FindMarket(body.Required("market_ticker"));

        // Generated clients send a zero for the size that they do not use.
        Quantity quantity = body.CountPair("contracts", mayBeZero: true) ?? Quantity.Zero;
        Money cost = ReadTargetCost(body);
        if (quantity.IsZero == cost.IsZero) body.Refuse("contracts_fp", "or target_cost_dollars is required, but not both");

        RfqOptions options = Option("rest_remainder", RfqOptions.RestRemainder)
            | Option("target_cost_excludes_fees", RfqOptions.CostExcludesFees)
            | Option("obscure_creator_id", RfqOptions.Anonymous);
        if (options.HasFlag(RfqOptions.CostExcludesFees) && cost.IsZero)
        {
            body.Refuse("target_cost_excludes_fees", "needs target_cost_dollars");
        }

        var request = new RequestQuotes(body.Account() with { Customer = CustomerOf(body) }, market, quantity, cost)
        {
            Options = options,
            ReplacesExisting = body.Flag("replace_existing") ?? false,
        };
        return call.ExecuteAsync<RfqChanged>(
            request, made => Reply.Created(json => json.Id("id", json.Directory.Ids.Of(made.Rfq.Terms))));

        RfqOptions Option(string name, RfqOptions option) => body.Flag(name) == true ? option : RfqOptions.None;
    }

    public static ValueTask<Reply> Get(Call call)
    {
        Guid id = call.IdInPath("rfq_id");
        return call.TransactAsync(exchange => exchange.State.Rfqs.Find(id) is Rfq rfq
            ? Reply.Ok(json => json.Object("rfq", rfq, new Viewer(call).Write))
            : Rejection.RfqNotFound);
    }

    public static ValueTask<Reply> Delete(Call call) =>
        call.ExecuteAsync(new WithdrawRfq(call.Key.Account(), call.IdInPath("rfq_id")), Reply.NoContent);

    public static ValueTask<Reply> List(Call call)
    {
        (Query query, var viewer) = (call.Query, new Viewer(call));
        (Paging paging, bool? isOpen) = (query.CheckedPaging(PageSize), query.Choice("status", QuoteWords.IsOpen));
        query.ExpectOneEvent();
        Func<RfqTerms, bool> isWanted = query.MarketFilter();
        AccountRef account = query.Account();
        bool onlyOwn = query.AsksForSelf("user_filter", "creator_user_id") || account.Subaccount is not null;
        return call.TransactAsync(exchange => paging
            .Cut(
                exchange.State.Rfqs.All.Reverse().Where(rfq => !(rfq.Terms.Number >= paging.Last)
                    && isOpen != (rfq.Stage == RfqStage.Closed)
                    && isWanted(rfq.Terms)
                    && (!onlyOwn || account.Covers(call.Directory[rfq.Terms.Account]))),
                rfq => rfq.Terms.Number)
            .ToReply("rfqs", viewer.Write));
    }

    private static Money ReadTargetCost(Fields body)
    {
        Money inCenticents = body.Amount("target_cost_centi_cents", Money.Centicent, min: 0) ?? Money.Zero;
        if (body.Text("target_cost_dollars") is not string text) return inCenticents;

        NumberStatus status = FixedPoint.Parse(text, Money.Decimals, out long micros);
        if (status == NumberStatus.OutOfRange && text[0] != '-') body.Call.Refuse(Refusals.For(Rejection.InvalidTargetCost));
        if (status != NumberStatus.Valid || micros < 0)
        {
            body.Refuse("target_cost_dollars", "must be dollars in a decimal string, such as \"25.00\"");
        }

        if (!inCenticents.IsZero && inCenticents.Micros != micros)
        {
            body.Refuse("target_cost_centi_cents", "and target_cost_dollars must match");
        }

        return new Money(micros);
    }

    private static string? CustomerOf(Fields body)
    {
        string? customer = body.Text("subtrader_id");
        if (customer?.Length > LongestCustomer) body.Refuse("subtrader_id", $"must be at most {LongestCustomer} characters");
        return customer;
    }
}
