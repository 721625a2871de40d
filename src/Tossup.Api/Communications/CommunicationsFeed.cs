using Tossup.Engine;
using Tossup.Venue;

namespace Tossup.Api;

/// <summary>The requests for quote that a subscription follows. The default is all of them.</summary>
/// <param name="Shards">Among how many subscriptions the requests are dealt out, or zero.</param>
internal readonly record struct RfqChoice(bool OnlyOwn, long Shards, long Shard)
{
    public bool IsDealt(RfqTerms request) => Shards == 0 || request.Number % Shards == Shard;
}

/// <summary>The communications channel: requests go to everyone, and a quote only to its two parties.</summary>
internal sealed class CommunicationsFeed(Hub hub)
{
    private FrameWriter Frames => hub.Frames;
    private VenueDirectory Directory => hub.Directory;

    public void Publish(Notice notice)
    {
        if (!hub.Audience.Has(Channel.Communications)) return;
        if (notice is RfqChanged { IsNew: true } or RfqChanged { Rfq.Stage: RfqStage.Closed })
        {
            Broadcast(((RfqChanged)notice).Rfq);
        }
        else if (notice is QuoteChanged { Quote: { Status: not (QuoteStatus.Confirmed or QuoteStatus.Canceled) } quote })
        {
            Tell(quote, quote.Account, quote.MakerOrder, quote.MakerClientId());
            Tell(quote, quote.Request.Account, quote.RequesterOrder, quote.Acceptance?.ClientId ?? default);
        }
    }

    private IEnumerable<Subscription> Following(RfqTerms request) =>
        hub.Audience.Of(Channel.Communications).Where(subscription => subscription.Rfqs.IsDealt(request));

    private void Broadcast(Rfq rfq)
    {
        AccountName requester = Directory[rfq.Terms.Account];
        (Frame own, Frame others) = (RfqFrame(rfq, requester.Member), RfqFrame(rfq, viewer: default));
        foreach (Subscription subscription in Following(rfq.Terms))
        {
            if (subscription.Session.Sees(requester)) subscription.Publish(own);
            else if (!subscription.Rfqs.OnlyOwn) subscription.Publish(others);
        }
    }

    private Frame RfqFrame(Rfq rfq, MemberId viewer)
    {
        (RfqTerms terms, bool isClosed) = (rfq.Terms, rfq.Stage == RfqStage.Closed);
        KalshiWriter json = Frames.Start(isClosed ? "rfq_deleted" : "rfq_created");
        json.Id("id", Directory.Ids.Of(terms));
        json.Text("creator_id", Directory.RequesterOf(terms, viewer));
        json.Text("market_ticker", Directory[terms.Market].Ticker);
        json.Text("event_ticker", Directory[terms.Market].EventTicker);
        if (terms.TargetCost.IsZero) json.Contracts("contracts_fp", terms.Quantity);
        else json.Dollars("target_cost_dollars", terms.TargetCost);
        json.Time(isClosed ? "deleted_ts" : "created_ts", rfq.UpdatedAt);
        return Frames.Finish();
    }

    private void Tell(Quote quote, AccountId account, OrderId order, ClientOrderId clientId)
    {
        AccountName party = Directory[account];
        if (!hub.Audience.Has(Channel.Communications, party.Member)) return;

        bool isExecuted = quote.Status == QuoteStatus.Executed;
        KalshiWriter json = Frames.Start(
            isExecuted ? "quote_executed" : quote.Status == QuoteStatus.Open ? "quote_created" : "quote_accepted");
        json.Id("quote_id", quote.Id);
        json.Id("rfq_id", Directory.Ids.Of(quote.Request));
        json.Text("quote_creator_id", Directory.PseudonymOf(quote.Account));
        json.Text("rfq_creator_id", Directory.RequesterOf(quote.Request, party.Member, isExecuted));
        json.Text("market_ticker", Directory[quote.Request.Market].Ticker);
        if (isExecuted)
        {
            json.Id("order_id", Directory.Ids.Of(order));
            json.Text("client_order_id", clientId);
            json.Time("executed_ts", quote.UpdatedAt);
        }
        else
        {
            WriteTerms(json, quote);
        }

        Frames.WriteSubaccount(party);
        Frame frame = Frames.Finish();
        foreach (Subscription subscription in Following(quote.Request))
        {
            if (subscription.Session.Sees(party)) subscription.Publish(frame);
        }
    }

    private void WriteTerms(KalshiWriter json, Quote quote)
    {
        json.Text("event_ticker", Directory[quote.Request.Market].EventTicker);
        json.PricePair("yes_bid", quote.Yes.Price);
        json.PricePair("no_bid", quote.No.Price);
        bool writesAll = !hub.Dialect.OmitsImpliedQuoteSizes;
        if (writesAll || quote.Yes != default) json.Contracts("yes_contracts_offered_fp", quote.Yes.Quantity);
        if (writesAll || quote.No != default) json.Contracts("no_contracts_offered_fp", quote.No.Quantity);
        if (!quote.Request.TargetCost.IsZero) json.Dollars("rfq_target_cost_dollars", quote.Request.TargetCost);
        if (quote.Acceptance is Acceptance accepted)
        {
            json.Text("accepted_side", OrderWords.Outcome[accepted.MakerSide]);
            bool isWholeOffer = accepted.Quantity == quote.BidOn(accepted.MakerSide).Quantity;
            bool isImplied = isWholeOffer && !quote.Request.TargetCost.IsZero;
            if (writesAll || !isImplied) json.Contracts("contracts_accepted_fp", accepted.Quantity);
        }
        else
        {
            json.Time("created_ts", quote.CreatedAt);
        }
    }
}
