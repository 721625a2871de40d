using Tossup.Engine;
using Tossup.Venue;

namespace Tossup.Api;

/// <summary>Writes requests and quotes as one caller may see them: a party's private fields go to that party alone.</summary>
internal sealed class Viewer(Call call)
{
    private readonly AccountRef _caller = call.Key.Account();
    private readonly VenueDirectory _directory = call.Directory;

    public bool Owns(AccountId account) => _caller.Covers(_directory[account]);

    public void Write(KalshiWriter json, Rfq rfq)
    {
        RfqTerms terms = rfq.Terms;
        json.Id("id", _directory.Ids.Of(terms));
        json.Text("creator_id", _directory.RequesterOf(terms, _caller.Member, rfq.Ending == Ending.Executed));
        json.Text("market_ticker", _directory[terms.Market].Ticker);
        json.CountPair("contracts", terms.Quantity);
        WriteTargetCost(json, "target_cost", terms);
        json.Text("status", QuoteWords.IsOpen[rfq.Stage != RfqStage.Closed]);
        json.Flag("rest_remainder", terms.Has(RfqOptions.RestRemainder));
        WriteTimes(json, terms.CreatedAt, rfq.UpdatedAt, rfq.Ending);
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
        json.Contracts("yes_contracts_fp", quote.Yes.Quantity);
        json.Contracts("no_contracts_fp", quote.No.Quantity);
        WriteTargetCost(json, "rfq_target_cost", request);
        json.Text("status", QuoteWords.Status[quote.Status]);
        json.Flag("rest_remainder", quote.RestsRemainder);
        if (Owns(quote.Account)) json.Flag("post_only", quote.IsPostOnly);
        if (quote.Acceptance is Acceptance accepted)
        {
            json.Text("accepted_side", OrderWords.Outcome[accepted.MakerSide]);
            json.Time("accepted_ts", accepted.At);
        }

        if (quote.ConfirmedAt != Timestamp.Never) json.Time("confirmed_ts", quote.ConfirmedAt);
        if (quote.Status == QuoteStatus.Executed) json.Time("executed_ts", quote.UpdatedAt);
        WriteTimes(json, quote.CreatedAt, quote.UpdatedAt, quote.Ending);
        WriteParty(json, "creator", quote.Account, quote.MakerOrder);
        WriteParty(json, "rfq_creator", request.Account, quote.RequesterOrder);
    }

    private void WriteTargetCost(KalshiWriter json, string stem, RfqTerms request)
    {
        if (request.TargetCost.IsZero) return;

        json.Retired?.Integer($"{stem}_centi_cents", request.TargetCost.Micros / Money.Centicent.Micros);
        json.Dollars($"{stem}_dollars", request.TargetCost);
        if (call.Dialect.EchoesCostExcludesFees && request.Has(RfqOptions.CostExcludesFees))
        {
            json.Flag("target_cost_excludes_fees", true);
        }
    }

    private static void WriteTimes(KalshiWriter json, Timestamp created, Timestamp updated, Ending ending)
    {
        json.Time("created_ts", created);
        json.Time("updated_ts", updated);
        if (ending is Ending.None or Ending.Executed) return;

        json.Time("cancelled_ts", updated);
        json.Text("cancellation_reason", QuoteWords.Cancellation[ending]);
    }

    private void WriteParty(KalshiWriter json, string role, AccountId account, OrderId order)
    {
        if (!Owns(account)) return;

        json.Id($"{role}_user_id", _directory.Ids.Of(_caller.Member));
        json.Integer($"{role}_subaccount", _directory[account].Subaccount);
        if (order != default) json.Id($"{role}_order_id", _directory.Ids.Of(order));
    }
}
