using System.Text;
using Tossup.Engine;
using Tossup.Fix.Codec;
using Tossup.Fix.Dictionary;
using Tossup.Fix.Reports;
using Tossup.Venue;

namespace Tossup.Fix.Quotes;

/// <summary>
/// What a session hears of requests and quotes without asking: a maker on KalshiRFQ, and a requester on KalshiRT. As with
/// <see cref="OrderReports"/>, which events have a message must never change, since KalshiRT counts them.
/// </summary>
internal sealed class QuoteReports(SessionTerms terms, VenueDirectory directory, FixService service)
{
    private KeyId Key => terms.Key.Id;

    public void Write(FixWriter writer, in JournalRecord record, int index)
    {
        switch (record.Events[index].Notice, service)
        {
            case (RfqChanged { IsNew: true } made, FixService.KalshiRFQ):
                WriteRequest(writer, made.Rfq.Terms);
                break;
            case (RfqChanged { Rfq: { Stage: RfqStage.Closed } rfq }, FixService.KalshiRFQ) when !HasTraded(record.Events):
                WriteClose(writer.Begin(QuoteMessages.QuoteRequestReject).Add(Tag.QuoteReqID, directory.Ids.Of(rfq.Terms)), rfq);
                break;
            case (QuoteChanged { Quote: var quote }, FixService.KalshiRFQ):
                if (quote.Session == Key) WriteStatus(writer, quote);
                break;
            case (RfqChanged { Rfq: { Stage: RfqStage.Closed } rfq }, FixService.KalshiRT):
                if (rfq.Terms.Session == Key && !IsOwnCancel(record.Note)) WriteEnd(writer, rfq);
                break;
            case (QuoteChanged { Quote: { Status: QuoteStatus.Open } quote }, FixService.KalshiRT):
                if (quote.Request.Session == Key && !quote.Request.Has(RfqOptions.FollowsBestQuote)) WriteQuote(writer, quote);
                break;
            case (BestQuoteChanged { Quote: var quote } best, FixService.KalshiRT) when quote.Request.Session == Key:
                WriteQuote(writer, quote with { Status = QuoteStatus.Open, Acceptance = null }, best.IsGone);
                break;
            case (QuoteChanged { Quote: { Status: QuoteStatus.Canceled } quote }, _) when quote.Acceptance?.Session == Key:
                WriteLapse(writer, quote, quote.Acceptance, record, index);
                break;
        }
    }

    private static void WriteClose(FixWriter reject, Rfq rfq) => reject
        .Add(Tag.QuoteRequestRejectReason, (long)QuoteRequestRejectReason.Other)
        .Add(Tag.Text, rfq.Ending switch
        {
            Ending.Expired => "EXPIRED",
            Ending.MarketClosed => "MARKET_ALREADY_CLOSED",
            _ => "RFQ_CLOSED",
        })
        .End();

    private void AddBids(FixWriter writer, Quote quote, bool inDollars, bool isGone)
    {
        (int decimals, int fewest) = inDollars ? (Price.Decimals, Price.Decimals) : (2, 0);
        if (quote.Yes != default) writer.AddDecimal(Tag.BidPx, quote.Yes.Price.Centicents, decimals, fewest);
        if (quote.No != default) writer.AddDecimal(Tag.OfferPx, quote.No.Price.Centicents, decimals, fewest);
        if (isGone || quote.Yes != default) writer.Add(Tag.BidSize, isGone ? Quantity.Zero : quote.Yes.Quantity);
        if (isGone || quote.No != default) writer.Add(Tag.OfferSize, isGone ? Quantity.Zero : quote.No.Quantity);
        Quantity? accepted = terms.Dialect.ReportsAcceptedSize ? quote.Acceptance?.Quantity : null;
        if ((accepted ?? quote.Request.Quantity) is { IsZero: false } size) writer.Add(Tag.OrderQty, size);
    }

    private bool HasTraded(EventSpan events) => QuoteReplies.Notices(events)
        .Any(notice => notice is QuoteChanged { Quote.Status: QuoteStatus.Executed } changed && changed.Quote.Session == Key);

    private bool IsOwnCancel(ReadOnlySpan<byte> note) =>
        Request.TryRead(ref note, out Request request) && request.Kind == RequestKind.CancelRfq && request.Key == Key;

    private void WriteRequest(FixWriter writer, RfqTerms request)
    {
        writer.Begin(QuoteMessages.QuoteRequest)
            .Add(Tag.QuoteReqID, directory.Ids.Of(request))
            .Add(Tag.NoRelatedSym, 1)
            .Add(Tag.Symbol, directory[request.Market].Ticker)
            .Add(Tag.OrderQty, request.Quantity);
        if (!request.TargetCost.IsZero) writer.Add(Tag.CashOrderQty, request.TargetCost);
        if (terms.Dialect.SendsLaterTags) writer.Add(Tag.TransactTime, request.CreatedAt.Utc);
        writer.Add(Tag.NoPartyIDs, 1).Add(Tag.PartyID, directory.RequesterOf(request, terms.Key.Member)).End();
    }

    private void WriteStatus(FixWriter writer, Quote quote)
    {
        QuoteStatusCode? status = quote.Status switch
        {
            QuoteStatus.Open => QuoteStatusCode.Pending,
            QuoteStatus.Accepted => QuoteStatusCode.Accepted,
            QuoteStatus.Canceled => QuoteStatusCode.Cancelled,
            _ => null,
        };
        if (status is null) return;

        Begin(writer, QuoteMessages.QuoteStatusReport, quote, terms.Flags.UseDollars).Add(Tag.QuoteStatus, (long)status);
        if (directory[quote.Account].Subaccount is not 0 and int subaccount) writer.Add(Tag.AllocAccount, subaccount);
        if (quote is { Status: QuoteStatus.Accepted, Acceptance.MakerSide: Side side }) writer.AddSide(Tag.Side, side);
        writer.End();
    }

    /// <param name="isGone">Whether its sizes are sent as zero, to say that there is no best quote any more.</param>
    private void WriteQuote(FixWriter writer, Quote quote, bool isGone = false) =>
        Begin(writer, QuoteMessages.Quote, quote, inDollars: true, isGone)
            .Add(Tag.Symbol, directory[quote.Request.Market].Ticker)
            .Add(Tag.NoPartyIDs, 1)
            .Add(Tag.PartyID, directory.PseudonymOf(quote.Account))
            .Add(Tag.PartyRole, (long)PartyRole.LiquidityProvider)
            .End();

    private FixWriter Begin(FixWriter writer, MessageDefinition type, Quote quote, bool inDollars, bool isGone = false)
    {
        writer.Begin(type).Add(Tag.QuoteID, quote.Id).Add(Tag.QuoteReqID, directory.Ids.Of(quote.Request));
        AddBids(writer, quote, inDollars, isGone);
        bool isDated = terms.Dialect.SendsLaterTags && quote.Status == QuoteStatus.Open;
        return isDated ? writer.Add(Tag.TransactTime, quote.CreatedAt.Utc) : writer;
    }

    private void WriteEnd(FixWriter writer, Rfq rfq)
    {
        ClientOrderId clientId = rfq.Terms.ClientId;
        if (rfq.Ending is Ending.Expired or Ending.MarketClosed)
        {
            writer.Begin(QuoteMessages.RFQCancelStatus)
                .Add(Tag.QuoteReqID, clientId.Ascii)
                .Add(Tag.RFQCancelStatus, (long)CancelVerdict.Expired)
                .Add(Tag.RfqId, directory.Ids.Of(rfq.Terms))
                .End();
        }
        else if (rfq.Ending != Ending.Executed)
        {
            WriteClose(writer.Begin(QuoteMessages.QuoteRequestReject).Add(Tag.QuoteReqID, clientId.Ascii), rfq);
        }
    }

    /// <summary>An acceptance that comes to nothing is refused after all, or its sender would wait for ever.</summary>
    private void WriteLapse(FixWriter writer, Quote quote, Acceptance accepted, in JournalRecord record, int index)
    {
        (ClientOrderId clientId, Refusal expired) = (accepted.ClientId, Refusal.QuoteExpired);
        if (!accepted.IsOrder)
        {
            if (service != FixService.KalshiRT) return;

            writer.Begin(QuoteMessages.AcceptQuoteStatus)
                .Add(Tag.AcceptQuoteStatus, (long)QuoteVerdict.Rejected)
                .Add(Tag.QuoteID, quote.Id)
                .AddIfAny(Tag.ClOrdID, clientId.Ascii);
        }
        else
        {
            (MarketListing market, AccountName account) = (directory[quote.Request.Market], directory[quote.Request.Account]);
            var report = new ExecutionReport
            {
                Id = new ExecId(record.Sequence, index, market.Shard),
                Type = ExecType.Rejected,
                Status = OrdStatus.Rejected,
                Time = record.Time,
                ClOrdID = clientId.Ascii,
                Symbol = Encoding.UTF8.GetBytes(market.Ticker),
                PartyID = Encoding.UTF8.GetBytes(account.Customer ?? ""),
                Subaccount = account.Subaccount,
                Side = accepted.MakerSide.Opposite(),
                Price = quote.YesPriceOn(accepted.MakerSide),
                Ordered = accepted.Quantity,
            };
            new ReportWriter(terms.Flags, terms.Dialect, directory.Ids).Begin(writer, report)
                .Add(Tag.OrdRejReason, (long)expired.OfOrder);
        }

        writer.Add(Tag.Text, expired.Text).End();
    }
}
