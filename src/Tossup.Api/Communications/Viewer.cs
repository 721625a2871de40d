using Tossup.Engine;
using Tossup.Venue;

namespace Tossup.Api;

/// <summary>Writes requests and quotes as one caller may see them: a party's private fields go to that party alone.</summary>
internal sealed class Viewer(Call call)
{
    private readonly AccountRef _caller = call.Key.Account();
    private readonly VenueDirectory _directory = call.Directory;
    private readonly QuoteDialect _dialect = call.Dialect.Quotes;

    private bool WritesAll => !_dialect.OmitsEmptyAndPrivateFields;

    public bool Owns(AccountId account) => _caller.Covers(_directory[account]);

    public Quote AsShown(Quote quote) => _dialect.LapsedQuotesStayAccepted && quote.Ending == Ending.NotConfirmed
        ? quote with { Status = QuoteStatus.Accepted, Ending = Ending.None, UpdatedAt = quote.Acceptance!.At }
        : quote;

    public void Write(KalshiWriter json, Rfq rfq)
    {
        RfqTerms terms = rfq.Terms;
        json.Id("id", _directory.Ids.Of(terms));
        json.Text("creator_id", _directory.RequesterOf(terms, _caller.Member, rfq.Ending == Ending.Executed));
        json.Text("market_ticker", _directory[terms.Market].Ticker);
        json.CountPair("contracts", terms.Quantity);
        WriteTargetCost(json, "target_cost", terms);
        json.Text("status", QuoteWords.IsOpen[rfq.Stage != RfqStage.Closed]);
        json.Time("created_ts", terms.CreatedAt);
        if (!WritesAll && !Owns(terms.Account)) return;

        json.Flag("rest_remainder", terms.Has(RfqOptions.RestRemainder));
        WriteLastChange(json, rfq.UpdatedAt, rfq.Ending);
        WriteParty(json, "creator", terms.Account, order: default);
    }

    public void Write(KalshiWriter json, Quote quote)
    {
        RfqTerms request = quote.Request;
        json.Id("id", quote.Id);
        json.Id("rfq_id", _directory.Ids.Of(request));
        json.Text("creator_id", _directory.PseudonymOf(quote.Account));
        json.Text("rfq_creator_id", _directory.RequesterOf(request, _caller.Member, quote.Ending == Ending.Executed));
        json.Text("market_ticker", _directory[request.Market].Ticker);
        json.CountPair("contracts", quote.Acceptance?.Quantity ?? request.Quantity);
        json.PricePair("yes_bid", quote.Yes.Price);
        json.PricePair("no_bid", quote.No.Price);
        if (WritesAll || quote.Yes != default) json.Contracts("yes_contracts_fp", quote.Yes.Quantity);
        if (WritesAll || quote.No != default) json.Contracts("no_contracts_fp", quote.No.Quantity);
        WriteTargetCost(json, "rfq_target_cost", request);
        json.Text("status", QuoteWords.Status[quote.Status]);
        if (WritesAll || Owns(quote.Account)) json.Flag("rest_remainder", quote.RestsRemainder);
        if (Owns(quote.Account)) json.Flag("post_only", quote.IsPostOnly);
        if (quote.Acceptance is Acceptance accepted)
        {
            json.Text("accepted_side", OrderWords.Outcome[accepted.MakerSide]);
            json.Time("accepted_ts", accepted.At);
        }

        if (quote.ConfirmedAt != Timestamp.Never) json.Time("confirmed_ts", quote.ConfirmedAt);
        if (quote.Status == QuoteStatus.Executed) json.Time("executed_ts", quote.UpdatedAt);
        json.Time("created_ts", quote.CreatedAt);
        WriteLastChange(json, quote.UpdatedAt, quote.Ending);
        WriteParty(json, "creator", quote.Account, quote.MakerOrder);
        WriteParty(json, "rfq_creator", request.Account, quote.RequesterOrder);
    }

    private void WriteTargetCost(KalshiWriter json, string stem, RfqTerms request)
    {
        if (request.TargetCost.IsZero) return;

        json.Retired?.Integer($"{stem}_centi_cents", request.TargetCost.Micros / Money.Centicent.Micros);
        json.Dollars($"{stem}_dollars", request.TargetCost);
        if (_dialect.EchoesCostExcludesFees && request.Has(RfqOptions.CostExcludesFees))
        {
            json.Flag("target_cost_excludes_fees", true);
        }
    }

    private static void WriteLastChange(KalshiWriter json, Timestamp updated, Ending ending)
    {
        json.Time("updated_ts", updated);
        if (ending is Ending.None or Ending.Executed) return;

        json.Time("cancelled_ts", updated);
        json.Text("cancellation_reason", QuoteWords.Cancellation[ending]);
    }

    private void WriteParty(KalshiWriter json, string role, AccountId account, OrderId order)
    {
        if (!Owns(account)) return;

        json.Id($"{role}_user_id", _directory.Ids.Of(_caller.Member));
        int subaccount = _directory[account].Subaccount;
        if (WritesAll || subaccount != 0) json.Integer($"{role}_subaccount", subaccount);
        if (order != default) json.Id($"{role}_order_id", _directory.Ids.Of(order));
    }
}
