using Tossup.Engine;
using Tossup.Fix.Codec;
using Tossup.Fix.Dictionary;
using Tossup.Fix.Reports;

namespace Tossup.Fix.Quotes;

/// <summary>Which messages are requests about quotes, where each may be sent, and what makes one malformed.</summary>
internal static class QuoteRequests
{
    private static readonly Dictionary<MessageDefinition, RequestKind> Kinds = new()
    {
        [QuoteMessages.QuoteRequest] = RequestKind.RequestQuotes,
        [QuoteMessages.RFQCancel] = RequestKind.CancelRfq,
        [QuoteMessages.AcceptQuote] = RequestKind.AcceptQuote,
        [QuoteMessages.Quote] = RequestKind.Quote,
        [QuoteMessages.QuoteCancel] = RequestKind.CancelQuote,
        [QuoteMessages.QuoteConfirm] = RequestKind.ConfirmQuote,
    };

    public static RequestKind? KindOf(MessageDefinition type) => Kinds.TryGetValue(type, out RequestKind kind) ? kind : null;

    /// <summary>Where to send the request, if this kind of session is not the place.</summary>
    public static string? Redirect(this RequestKind kind, FixService service) => kind switch
    {
        _ when kind.IsOfMaker() => service == FixService.KalshiRFQ ? null : "Give quotes on KalshiRFQ",
        _ when kind.IsOfRequester() => service == FixService.KalshiRT ? null : "Request and accept quotes on KalshiRT",
        _ => service == FixService.KalshiRFQ ? "Send orders on KalshiNR or KalshiRT" : null,
    };

    public static FieldFault? Check(FixMessage message, RequestKind kind)
    {
        if (!ClientOrderId.TryParse(message[Tag.QuoteReqID], out _))
        {
            return FieldFault.Incorrect(Tag.QuoteReqID, $"at most {ClientOrderId.MaxLength} printable ASCII characters");
        }

        return kind switch
        {
            RequestKind.RequestQuotes => CheckRequest(message),
            RequestKind.CancelRfq when !message.Has(Tag.QuoteReqID) && !message.Has(Tag.RfqId) => FieldFault.Missing(Tag.RfqId),
            RequestKind.Quote when message.Has(Tag.ExecInst) && message.Char(Tag.ExecInst) != (byte)ExecInst.PostOnly =>
                FieldFault.Incorrect(Tag.ExecInst, "6 (PostOnly)"),
            _ => null,
        };
    }

    /// <summary>Gives the note what the answer echoes: 131 in place of a client id, and the id that is named.</summary>
    public static Request Describe(Request request, FixMessage message) => request with
    {
        ClOrdID = message[message.Has(Tag.QuoteReqID) ? Tag.QuoteReqID : Tag.ClOrdID],
        Target = message[message.Has(Tag.QuoteID) ? Tag.QuoteID : Tag.RfqId],
    };

    private static FieldFault? CheckRequest(FixMessage request)
    {
        if (request.Integer(Tag.NoRelatedSym) != 1) return FieldFault.Incorrect(Tag.NoRelatedSym, "1");
        if (QuoteMessages.QuoteRequest.MembersOf(Tag.NoRelatedSym).Any(tag => request.Count(tag) > 1))
        {
            return new FieldFault(SessionRejectReason.IncorrectNumInGroupCount, Tag.NoRelatedSym);
        }

        if (!request.Has(Tag.Symbol) && !request.Has(Tag.MultivariateCollectionTicker)) return FieldFault.Missing(Tag.Symbol);
        if (request.Has(Tag.CashOrderQty)) return null;

        return request.Flag(Tag.TargetCostExcludesFees) == true ? FieldFault.Missing(Tag.CashOrderQty)
            : request.Has(Tag.OrderQty) ? null
            : FieldFault.Missing(Tag.OrderQty);
    }
}
