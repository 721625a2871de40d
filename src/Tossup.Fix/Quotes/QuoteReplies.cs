using Tossup.Engine;
using Tossup.Fix.Codec;
using Tossup.Fix.Dictionary;
using Tossup.Fix.Reports;
using Tossup.Venue;

namespace Tossup.Fix.Quotes;

/// <summary>What only the sender of a request about quotes hears. It comes before the <see cref="QuoteReports"/>.</summary>
internal static class QuoteReplies
{
    public static void Write(FixWriter writer, in Request request, EventSpan events, VenueDirectory directory)
    {
        // The status report of a new quote is its answer.
        if (request.Kind == RequestKind.Quote) return;

        if (request.Kind == RequestKind.RequestQuotes)
        {
            RfqTerms made = Notices(events).OfType<RfqChanged>().Last().Rfq.Terms;
            writer.Begin(QuoteMessages.QuoteRequestAck)
                .Add(Tag.QuoteReqID, request.ClOrdID)
                .Add(Tag.QuoteRequestType, (long)QuoteRequestType.Manual)
                .Add(Tag.RfqId, directory.Ids.Of(made))
                .Add(Tag.ExDestination, directory[made.Market].Shard);
        }
        else
        {
            BeginVerdict(writer, request, QuoteVerdict.Accepted);
            if (request.Kind == RequestKind.AcceptQuote)
            {
                Notice taken = events[0].Notice!;
                writer.Add(Tag.AcceptedQuoteId, (taken as AcceptanceRepeated)?.Quote ?? ((QuoteChanged)taken).Quote.Id);
            }
        }

        writer.End();
    }

    /// <summary>The caller adds the Text, and ends the message.</summary>
    public static void BeginRefusal(FixWriter writer, in Request request, Refusal refusal)
    {
        if (request.Kind == RequestKind.RequestQuotes)
        {
            QuoteRequestRejectReason reason = refusal.OfOrder == OrdRejReason.UnknownSymbol
                ? QuoteRequestRejectReason.UnknownSymbol
                : QuoteRequestRejectReason.Other;
            writer.Begin(QuoteMessages.QuoteRequestReject)
                .Add(Tag.QuoteReqID, request.ClOrdID)
                .Add(Tag.QuoteRequestRejectReason, (long)reason);
        }
        else if (request.Kind == RequestKind.Quote)
        {
            writer.Begin(QuoteMessages.QuoteStatusReport)
                .Add(Tag.QuoteID, request.Target)
                .Add(Tag.QuoteReqID, request.ClOrdID)
                .Add(Tag.QuoteStatus, (long)QuoteStatusCode.Rejected);
        }
        else
        {
            BeginVerdict(writer, request, QuoteVerdict.Rejected);
        }
    }

    public static IEnumerable<Notice?> Notices(EventSpan events) =>
        Enumerable.Range(0, events.Count).Select(index => events[index].Notice);

    /// <summary>A <see cref="CancelVerdict"/> has the same numbers for yes and no.</summary>
    private static void BeginVerdict(FixWriter writer, in Request request, QuoteVerdict verdict)
    {
        (MessageDefinition type, Tag status) = request.Kind switch
        {
            RequestKind.CancelRfq => (QuoteMessages.RFQCancelStatus, Tag.RFQCancelStatus),
            RequestKind.AcceptQuote => (QuoteMessages.AcceptQuoteStatus, Tag.AcceptQuoteStatus),
            RequestKind.CancelQuote => (QuoteMessages.QuoteCancelStatus, Tag.QuoteCancelStatus),
            _ => (QuoteMessages.QuoteConfirmStatus, Tag.QuoteConfirmStatus),
        };
        writer.Begin(type).Add(status, (long)verdict);
        if (request.Kind == RequestKind.CancelRfq)
        {
            writer.Add(Tag.QuoteReqID, request.ClOrdID.IsEmpty ? request.Target : request.ClOrdID)
                .AddIfAny(Tag.RfqId, request.Target);
        }
        else
        {
            writer.Add(Tag.QuoteID, request.Target).AddIfAny(Tag.ClOrdID, request.ClOrdID);
        }
    }
}
