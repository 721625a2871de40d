namespace Tossup.Fix.Dictionary;

/// <summary>The part of <see cref="Messages"/> that is about requests for quote.</summary>
internal static class QuoteMessages
{
    private static readonly Tag[] Bids = [Tag.BidPx, Tag.OfferPx, Tag.BidSize, Tag.OfferSize, Tag.OrderQty, Tag.TransactTime];

    public static readonly MessageDefinition QuoteRequest = new(
        "R",
        nameof(QuoteRequest),
        [Tag.QuoteReqID, Tag.NoRelatedSym],
        [Tag.AllocAccount, Tag.MultivariateCollectionTicker, Tag.NoMultivariateSelectedLegs],
        new()
        {
            [Tag.NoRelatedSym] =
            [
                Tag.Symbol, Tag.OrderQty, Tag.CashOrderQty, Tag.TransactTime, Tag.TargetCostExcludesFees, Tag.ObscureCreatorId,
                Tag.RestRemainder, Tag.ReplaceExisting, Tag.NoPartyIDs,
            ],
        });

    public static readonly MessageDefinition QuoteRequestAck = new(
        "b", nameof(QuoteRequestAck), [Tag.QuoteReqID, Tag.QuoteRequestType, Tag.ExDestination],
        [Tag.RfqId, Tag.Symbol, Tag.Text]);

    public static readonly MessageDefinition QuoteRequestReject = new(
        "AG", nameof(QuoteRequestReject), [Tag.QuoteReqID, Tag.QuoteRequestRejectReason, Tag.Text],
        [Tag.MVEValidationReasonCode, Tag.NoMVEOffendingLegs]);

    public static readonly MessageDefinition RFQCancel = new(
        "UE", nameof(RFQCancel), [], [Tag.QuoteReqID, Tag.RfqId, Tag.NoPartyIDs]);

    public static readonly MessageDefinition RFQCancelStatus = new(
        "UB", nameof(RFQCancelStatus), [Tag.QuoteReqID, Tag.RFQCancelStatus], [Tag.RfqId, Tag.Text]);

    public static readonly MessageDefinition Quote = new(
        "S",
        nameof(Quote),
        [Tag.QuoteID, Tag.QuoteReqID, Tag.Symbol],
        [.. Bids, Tag.ExecInst, Tag.AllocAccount, Tag.RestRemainder, Tag.NoPartyIDs]);

    public static readonly MessageDefinition QuoteStatusReport = new(
        "AI",
        nameof(QuoteStatusReport),
        [Tag.QuoteID, Tag.QuoteReqID, Tag.QuoteStatus],
        [.. Bids, Tag.AllocAccount, Tag.Side, Tag.Text]);

    public static readonly MessageDefinition QuoteCancel = new("Z", nameof(QuoteCancel), [Tag.QuoteID], [Tag.RfqId]);

    public static readonly MessageDefinition QuoteCancelStatus = new(
        "U9", nameof(QuoteCancelStatus), [Tag.QuoteID, Tag.QuoteCancelStatus], [Tag.Text]);

    public static readonly MessageDefinition AcceptQuote = new(
        "UA",
        nameof(AcceptQuote),
        [Tag.QuoteID, Tag.Side],
        [Tag.RfqId, Tag.OrderQty, Tag.ClOrdID, Tag.NoPartyIDs, Tag.PreferBetterQuote]);

    public static readonly MessageDefinition AcceptQuoteStatus = new(
        "UC", nameof(AcceptQuoteStatus), [Tag.QuoteID, Tag.AcceptQuoteStatus], [Tag.AcceptedQuoteId, Tag.ClOrdID, Tag.Text]);

    public static readonly MessageDefinition QuoteConfirm = new("U7", nameof(QuoteConfirm), [Tag.QuoteID], [Tag.RfqId]);

    public static readonly MessageDefinition QuoteConfirmStatus = new(
        "U8", nameof(QuoteConfirmStatus), [Tag.QuoteID, Tag.QuoteConfirmStatus], [Tag.Text]);

    public static readonly MessageDefinition[] All =
    [
        QuoteRequest, QuoteRequestAck, QuoteRequestReject, RFQCancel, RFQCancelStatus, Quote, QuoteStatusReport, QuoteCancel,
        QuoteCancelStatus, AcceptQuote, AcceptQuoteStatus, QuoteConfirm, QuoteConfirmStatus,
    ];

    private static readonly Dictionary<MessageDefinition, MessageDefinition> Requests = new()
    {
        [QuoteRequestAck] = QuoteRequest,
        [QuoteRequestReject] = QuoteRequest,
        [RFQCancelStatus] = RFQCancel,
        [QuoteStatusReport] = Quote,
        [QuoteCancelStatus] = QuoteCancel,
        [AcceptQuoteStatus] = AcceptQuote,
        [QuoteConfirmStatus] = QuoteConfirm,
    };

    /// <summary>Null if it answers none of these. An answer has a Text only when it says no.</summary>
    public static MessageDefinition? RequestAnsweredBy(MessageDefinition? answer) =>
        answer is null ? null : Requests.GetValueOrDefault(answer);
}
