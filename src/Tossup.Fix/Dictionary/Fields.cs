using System.Globalization;

namespace Tossup.Fix.Dictionary;

/// <summary>The table of fields. It validates what clients send, and names what they are sent.</summary>
internal static class Fields
{
    public static FieldDefinition[] All { get; } = [.. Define().Select((definition, slot) => definition with { Slot = slot })];

    private static readonly FieldDefinition?[] ByTag = IndexByTag();

    public static FieldDefinition? Find(Tag tag) => (uint)tag < (uint)ByTag.Length ? ByTag[(int)tag] : null;

    public static int SlotOf(Tag tag) => ByTag[(int)tag]!.Slot;

    /// <summary>The data field that a length field measures. Only such a field may contain the delimiter.</summary>
    public static Tag MeasuredBy(Tag length) => length switch
    {
        Tag.RawDataLength => Tag.RawData,
        Tag.SignatureLength => Tag.Signature,
        _ => Tag.None,
    };

    private static FieldDefinition[] Define() =>
    [
        .. OfType(
            FieldType.String,
            Tag.BeginString, Tag.CheckSum, Tag.MsgType, Tag.SenderCompID, Tag.SenderSubID, Tag.SenderLocationID,
            Tag.TargetCompID, Tag.TargetSubID, Tag.TargetLocationID, Tag.OnBehalfOfCompID, Tag.DeliverToCompID,
            Tag.CstmApplVerID, Tag.TestReqID, Tag.Username, Tag.Password, Tag.Text, Tag.RefMsgType, Tag.BusinessRejectRefID,
            Tag.ClOrdID, Tag.OrigClOrdID, Tag.OrderID, Tag.ExecID, Tag.TrdMatchID, Tag.Symbol, Tag.LastMkt, Tag.BeginExecID,
            Tag.EndExecID),
        .. OfType(
            FieldType.Boolean,
            Tag.PossDupFlag, Tag.PossResend, Tag.GapFillFlag, Tag.ResetSeqNumFlag, Tag.TestMessageIndicator,
            Tag.CancelOrdersOnDisconnect, Tag.ListenerSession, Tag.ReceiveSettlementReports, Tag.UseDollars,
            Tag.CancelOrderOnPause, Tag.EnableIocCancelReport, Tag.PreserveOriginalOrderQty, Tag.SkipPendingExecReports,
            Tag.UseExpiredOrdStatus, Tag.AlwaysEmitNewBeforeTrade, Tag.SplitCollateralReturn, Tag.AggressorIndicator,
            Tag.UseCapReservation, Tag.AutoTransfer, Tag.BestQuoteOnly),
        .. OfType(
            FieldType.SeqNum,
            Tag.MsgSeqNum, Tag.BeginSeqNo, Tag.EndSeqNo, Tag.NewSeqNo, Tag.RefSeqNum, Tag.NextExpectedMsgSeqNum,
            Tag.LastMsgSeqNumProcessed),
        .. OfType(FieldType.String, Tag.Account, Tag.Currency, Tag.SecurityType, Tag.SecurityExchange),
        .. OfType(FieldType.Char, Tag.HandlInst, Tag.OrderCapacity),
        .. OfType(
            FieldType.Int,
            Tag.HeartBtInt, Tag.RefTagID, Tag.AllocAccount, Tag.ExDestination, Tag.OrderGroupContractsLimit,
            Tag.MessageRetentionPeriod, Tag.ResendEventCount, Tag.ExecRestatementReason),
        .. OfType(FieldType.Length, Tag.BodyLength, Tag.RawDataLength, Tag.SignatureLength, Tag.MaxMessageSize),
        .. OfType(FieldType.Data, Tag.RawData, Tag.Signature),
        .. OfType(FieldType.NumInGroup, Tag.NoPartyIDs, Tag.NoMiscFees, Tag.NoCollateralAmountChanges),
        .. OfType(FieldType.Price, Tag.Price, Tag.AvgPx, Tag.LastPx),
        .. OfType(FieldType.Qty, Tag.OrderQty, Tag.CumQty, Tag.LeavesQty, Tag.LastQty, Tag.LongQty, Tag.ShortQty),
        .. OfType(FieldType.Amt, Tag.MaxExecutionCost, Tag.SingleMarketCollateralReturn, Tag.RangedMarketCollateralReturn),
        .. OfType(FieldType.UtcTimestamp, Tag.SendingTime, Tag.OrigSendingTime, Tag.TransactTime, Tag.ExpireTime),
        .. OfType(FieldType.LocalMktDate, Tag.ClearingBusinessDate),
        .. OfType(FieldType.Uuid, Tag.OrderGroupID, Tag.SecondaryClOrdID),

        Enumerated<EncryptMethod>(Tag.EncryptMethod) with { IsClosed = true },
        Enumerated<ApplVerID>(Tag.ApplVerID) with { IsClosed = true, Type = FieldType.String },
        Enumerated<ApplVerID>(Tag.DefaultApplVerID) with { IsClosed = true, Type = FieldType.String },
        Enumerated<SideCode>(Tag.Side) with { IsClosed = true },
        Enumerated<SelfTradePreventionType>(Tag.SelfTradePreventionType) with { IsClosed = true },
        Enumerated<OrderGroupActionCode>(Tag.OrderGroupAction) with { IsClosed = true },
        Enumerated<ExecInst>(Tag.ExecInst) with { Type = FieldType.String },
        Enumerated<OrdType>(Tag.OrdType),
        Enumerated<TimeInForceCode>(Tag.TimeInForce),
        Enumerated<OrdStatus>(Tag.OrdStatus),
        Enumerated<ExecType>(Tag.ExecType),
        Enumerated<MassCancelScope>(Tag.MassCancelRequestType),
        Enumerated<MassCancelScope>(Tag.MassCancelResponse),
        Enumerated<CxlRejResponseTo>(Tag.CxlRejResponseTo),
        Enumerated<SessionRejectReason>(Tag.SessionRejectReason),
        Enumerated<BusinessRejectReason>(Tag.BusinessRejectReason),
        Enumerated<OrdRejReason>(Tag.OrdRejReason),
        Enumerated<CxlRejReason>(Tag.CxlRejReason),
        Enumerated<MassCancelRejectReason>(Tag.MassCancelRejectReason),
        Enumerated<EventResendRejectReason>(Tag.EventResendRejectReason),

        .. GroupOf(
            Tag.NoPartyIDs,
            new(Tag.PartyID, FieldType.String), new(Tag.PartyIDSource, FieldType.Char),
            Enumerated<PartyRole>(Tag.PartyRole)),
        .. GroupOf(
            Tag.NoMiscFees,
            new(Tag.MiscFeeAmt, FieldType.Amt), new(Tag.MiscFeeCurr, FieldType.String),
            Enumerated<MiscFeeType>(Tag.MiscFeeType), Enumerated<MiscFeeBasis>(Tag.MiscFeeBasis)),
        .. GroupOf(
            Tag.NoCollateralAmountChanges,
            new(Tag.CollateralAmountChange, FieldType.Amt), new(Tag.CollateralAmountType, FieldType.String)),

        // Requests for quote.
        .. OfType(FieldType.String, Tag.QuoteReqID, Tag.MultivariateCollectionTicker, Tag.MVEValidationReasonCode),
        .. OfType(FieldType.Uuid, Tag.QuoteID, Tag.RfqId, Tag.AcceptedQuoteId),
        .. OfType(FieldType.Price, Tag.BidPx, Tag.OfferPx),
        .. OfType(FieldType.Qty, Tag.BidSize, Tag.OfferSize),
        new(Tag.CashOrderQty, FieldType.Amt),
        .. OfType(
            FieldType.Boolean,
            Tag.RestRemainder, Tag.ReplaceExisting, Tag.PreferBetterQuote, Tag.TargetCostExcludesFees, Tag.ObscureCreatorId),
        Enumerated<QuoteRequestType>(Tag.QuoteRequestType),
        Enumerated<QuoteRequestRejectReason>(Tag.QuoteRequestRejectReason),
        Enumerated<QuoteStatusCode>(Tag.QuoteStatus),
        Enumerated<QuoteVerdict>(Tag.AcceptQuoteStatus),
        Enumerated<QuoteVerdict>(Tag.QuoteConfirmStatus),
        Enumerated<CancelVerdict>(Tag.QuoteCancelStatus),
        Enumerated<CancelVerdict>(Tag.RFQCancelStatus),
        .. OfType(FieldType.NumInGroup, Tag.NoMultivariateSelectedLegs, Tag.NoMVEOffendingLegs),
        .. GroupOf(Tag.NoMVEOffendingLegs, new FieldDefinition(Tag.MVEOffendingMarketTicker, FieldType.String)),
        .. GroupOf(
            Tag.NoMultivariateSelectedLegs,
            new(Tag.MultivariateSelectedEventTicker, FieldType.String),
            new(Tag.MultivariateSelectedMarketTicker, FieldType.String),
            new(Tag.MultivariateSelectedSide, FieldType.String)),

        // Market data and settlement.
        .. OfType(
            FieldType.String,
            Tag.MDReqID, Tag.SecurityStatusReqID, Tag.TradeID, Tag.MDExecID, Tag.MarketSettlementReportID, Tag.MarketResult,
            Tag.MarketSettlementPartyID),
        .. OfType(FieldType.NumInGroup, Tag.NoRelatedSym, Tag.NoMDEntryTypes, Tag.NoMDEntries, Tag.NoMarketSettlementPartyIDs),
        .. OfType(FieldType.Int, Tag.MarketDepth, Tag.MDUpdateType, Tag.TrdType, Tag.TotNumMarketSettlementReports),
        .. OfType(FieldType.Price, Tag.MDEntryPx, Tag.SettlementPrice),
        new(Tag.MDEntrySize, FieldType.Qty),
        new(Tag.MDEntryDate, FieldType.UtcDateOnly),
        new(Tag.MDEntryTime, FieldType.UtcTimeOnly),
        new(Tag.LastFragment, FieldType.Boolean),
        Enumerated<SubscriptionRequestType>(Tag.SubscriptionRequestType),
        Enumerated<MDEntryType>(Tag.MDEntryType),
        Enumerated<MDUpdateAction>(Tag.MDUpdateAction),
        Enumerated<MDReqRejReason>(Tag.MDReqRejReason),
        Enumerated<SideCode>(Tag.AggressorSide),
        Enumerated<SecurityTradingStatus>(Tag.SecurityTradingStatus),
        Enumerated<PartyRole>(Tag.MarketSettlementPartyRole),
    ];

    private static IEnumerable<FieldDefinition> OfType(FieldType type, params Tag[] tags) =>
        tags.Select(tag => new FieldDefinition(tag, type));

    private static IEnumerable<FieldDefinition> GroupOf(Tag count, params FieldDefinition[] members) =>
        members.Select(member => member with { Group = count });

    private static FieldDefinition Enumerated<TCode>(Tag tag)
        where TCode : struct, Enum
    {
        bool isChar = Enum.GetUnderlyingType(typeof(TCode)) == typeof(byte);
        return new(tag, isChar ? FieldType.Char : FieldType.Int)
        {
            Values = [.. Enum.GetValues<TCode>().Select(code => (OnTheWire(code), code.ToString()))],
        };

        string OnTheWire(TCode code) => isChar ? $"{Convert.ToChar(code, CultureInfo.InvariantCulture)}" : code.ToString("D");
    }

    private static FieldDefinition?[] IndexByTag()
    {
        var byTag = new FieldDefinition?[All.Max(definition => (int)definition.Tag) + 1];
        foreach (FieldDefinition definition in All) byTag[(int)definition.Tag] = definition;
        return byTag;
    }
}
