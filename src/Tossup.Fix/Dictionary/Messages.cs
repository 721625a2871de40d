namespace Tossup.Fix.Dictionary;

/// <summary>
/// The table of message types. It also has the fields that only Kalshi sends, so that an engine which is set up with the
/// printed dictionary works there too.
/// </summary>
internal static class Messages
{
    // FIX engines add these to every order message, whether or not the exchange asks for them.
    private static readonly Tag[] ByHabit = [Tag.TransactTime, Tag.HandlInst];
    private static readonly Tag[] AccountAndShard = [Tag.NoPartyIDs, Tag.AllocAccount, Tag.ExDestination];
    private static readonly Tag[] MDEntry = [Tag.MDEntryType, Tag.MDEntryPx, Tag.MDEntrySize, Tag.MDEntryDate, Tag.MDEntryTime];

    public static readonly MessageDefinition Heartbeat = new("0", nameof(Heartbeat), [], [Tag.TestReqID]);

    public static readonly MessageDefinition TestRequest = new("1", nameof(TestRequest), [Tag.TestReqID], []);

    public static readonly MessageDefinition ResendRequest = new("2", nameof(ResendRequest), [Tag.BeginSeqNo, Tag.EndSeqNo], []);

    public static readonly MessageDefinition Reject = new(
        "3", nameof(Reject), [Tag.RefSeqNum], [Tag.RefTagID, Tag.RefMsgType, Tag.SessionRejectReason, Tag.Text]);

    public static readonly MessageDefinition SequenceReset = new("4", nameof(SequenceReset), [Tag.NewSeqNo], [Tag.GapFillFlag]);

    public static readonly MessageDefinition Logout = new("5", nameof(Logout), [], [Tag.Text]);

    public static readonly MessageDefinition Logon = new(
        "A",
        nameof(Logon),
        [Tag.EncryptMethod, Tag.HeartBtInt, Tag.DefaultApplVerID],
        [
            Tag.RawDataLength, Tag.RawData, Tag.ResetSeqNumFlag, Tag.NextExpectedMsgSeqNum, Tag.MaxMessageSize,
            Tag.TestMessageIndicator, Tag.Username, Tag.Password, Tag.CancelOrdersOnDisconnect, Tag.ListenerSession,
            Tag.ReceiveSettlementReports, Tag.UseDollars, Tag.CancelOrderOnPause, Tag.EnableIocCancelReport,
            Tag.PreserveOriginalOrderQty, Tag.SkipPendingExecReports, Tag.UseExpiredOrdStatus, Tag.AlwaysEmitNewBeforeTrade,
            Tag.SplitCollateralReturn, Tag.MessageRetentionPeriod, Tag.UseCapReservation, Tag.AutoTransfer, Tag.BestQuoteOnly,
        ]);

    public static readonly MessageDefinition BusinessMessageReject = new(
        "j",
        nameof(BusinessMessageReject),
        [Tag.BusinessRejectReason],
        [Tag.RefMsgType, Tag.RefSeqNum, Tag.BusinessRejectRefID, Tag.Text]);

    public static readonly MessageDefinition NewOrderSingle = new(
        "D",
        nameof(NewOrderSingle),
        [Tag.ClOrdID, Tag.OrderQty, Tag.OrdType, Tag.Price, Tag.Side, Tag.Symbol],
        [
            Tag.ExecInst, Tag.TimeInForce, Tag.ExpireTime, Tag.SecondaryClOrdID, Tag.OrderGroupID, Tag.SelfTradePreventionType,
            Tag.CancelOrderOnPause, Tag.MaxExecutionCost, Tag.QuoteID, Tag.RfqId,
            .. AccountAndShard, .. ByHabit, .. OrderSystemTags.OnOrder,
        ]);

    public static readonly MessageDefinition OrderCancelReplaceRequest = new(
        "G",
        nameof(OrderCancelReplaceRequest),
        [Tag.ClOrdID, Tag.OrderQty, Tag.OrdType, Tag.OrigClOrdID, Tag.Side, Tag.Symbol],
        [
            Tag.OrderID, Tag.Price, Tag.TimeInForce, Tag.ExpireTime, Tag.OrderGroupID,
            .. AccountAndShard, .. ByHabit, .. OrderSystemTags.OnReplace,
        ]);

    public static readonly MessageDefinition OrderCancelRequest = new(
        "F",
        nameof(OrderCancelRequest),
        [Tag.ClOrdID, Tag.OrigClOrdID, Tag.Side, Tag.Symbol],
        [Tag.OrderID, Tag.OrderQty, .. AccountAndShard, .. ByHabit, .. OrderSystemTags.OnCancel]);

    public static readonly MessageDefinition OrderMassCancelRequest = new(
        "q",
        nameof(OrderMassCancelRequest),
        [Tag.ClOrdID, Tag.MassCancelRequestType],
        [Tag.Symbol, .. AccountAndShard, .. ByHabit, .. OrderSystemTags.OnOrder]);

    public static readonly MessageDefinition OrderGroupRequest = new(
        "UOG",
        nameof(OrderGroupRequest),
        [Tag.OrderGroupAction],
        [Tag.OrderGroupID, Tag.OrderGroupContractsLimit, Tag.AllocAccount, Tag.ExDestination, .. ByHabit]);

    public static readonly MessageDefinition ExecutionReport = new(
        "8",
        nameof(ExecutionReport),
        [
            Tag.AvgPx, Tag.ClOrdID, Tag.CumQty, Tag.ExecID, Tag.OrderID, Tag.OrderQty, Tag.OrdStatus, Tag.Side, Tag.Symbol,
            Tag.ExecType, Tag.LeavesQty,
        ],
        [
            Tag.LastMkt, Tag.LastPx, Tag.LastQty, Tag.OrigClOrdID, Tag.Price, Tag.Text, Tag.TimeInForce, Tag.TransactTime,
            Tag.OrdRejReason, Tag.ExpireTime, Tag.NoPartyIDs, Tag.AllocAccount, Tag.LongQty, Tag.ShortQty, Tag.NoMiscFees,
            Tag.ClearingBusinessDate, Tag.TrdMatchID, Tag.AggressorIndicator, Tag.NoCollateralAmountChanges,
            Tag.SingleMarketCollateralReturn, Tag.RangedMarketCollateralReturn, Tag.ExecRestatementReason,
            Tag.SelfTradePreventionType,
        ]);

    public static readonly MessageDefinition OrderCancelReject = new(
        "9",
        nameof(OrderCancelReject),
        [Tag.ClOrdID, Tag.OrderID, Tag.OrdStatus, Tag.CxlRejResponseTo],
        [Tag.OrigClOrdID, Tag.CxlRejReason, Tag.Text]);

    public static readonly MessageDefinition OrderMassCancelReport = new(
        "r",
        nameof(OrderMassCancelReport),
        [Tag.ClOrdID, Tag.OrderID, Tag.MassCancelResponse],
        [Tag.Symbol, Tag.MassCancelRejectReason, Tag.Text]);

    public static readonly MessageDefinition OrderGroupResponse = new(
        "UOH", nameof(OrderGroupResponse), [Tag.OrderGroupID], [Tag.OrderGroupContractsLimit, Tag.AllocAccount]);

    public static readonly MessageDefinition EventResendRequest = new(
        "U1", nameof(EventResendRequest), [Tag.BeginExecID], [Tag.EndExecID]);

    public static readonly MessageDefinition EventResendComplete = new(
        "U2", nameof(EventResendComplete), [Tag.RefSeqNum, Tag.ResendEventCount], []);

    public static readonly MessageDefinition EventResendReject = new(
        "U3", nameof(EventResendReject), [Tag.RefSeqNum, Tag.EventResendRejectReason], []);

    public static readonly MessageDefinition MarketDataRequest = new(
        "V",
        nameof(MarketDataRequest),
        [Tag.SubscriptionRequestType],
        [Tag.MDReqID, Tag.MarketDepth, Tag.MDUpdateType, Tag.NoMDEntryTypes, Tag.NoRelatedSym],
        new() { [Tag.NoMDEntryTypes] = [Tag.MDEntryType], [Tag.NoRelatedSym] = [Tag.Symbol] });

    public static readonly MessageDefinition MarketDataSnapshotFullRefresh = new(
        "W", nameof(MarketDataSnapshotFullRefresh), [Tag.Symbol, Tag.NoMDEntries], [Tag.MDExecID],
        new() { [Tag.NoMDEntries] = MDEntry });

    public static readonly MessageDefinition MarketDataIncrementalRefresh = new(
        "X",
        nameof(MarketDataIncrementalRefresh),
        [Tag.NoMDEntries],
        [Tag.MDExecID],
        new()
        {
            [Tag.NoMDEntries] =
            [
                Tag.MDUpdateAction, Tag.Symbol, .. MDEntry, Tag.AggressorSide, Tag.TrdType, Tag.TradeID, Tag.ClOrdID,
                Tag.AllocAccount,
            ],
        });

    public static readonly MessageDefinition MarketDataRequestReject = new(
        "Y", nameof(MarketDataRequestReject), [], [Tag.MDReqRejReason, Tag.Text]);

    public static readonly MessageDefinition SecurityStatusRequest = new(
        "e", nameof(SecurityStatusRequest), [Tag.SubscriptionRequestType, Tag.Symbol], [Tag.SecurityStatusReqID]);

    public static readonly MessageDefinition SecurityStatus = new(
        "f", nameof(SecurityStatus), [Tag.Symbol, Tag.SecurityTradingStatus], []);

    public static readonly MessageDefinition MarketSettlementReport = new(
        "UMS",
        nameof(MarketSettlementReport),
        [Tag.MarketSettlementReportID, Tag.Symbol, Tag.ClearingBusinessDate, Tag.MarketResult, Tag.SettlementPrice],
        [Tag.TotNumMarketSettlementReports, Tag.NoMarketSettlementPartyIDs, Tag.LastFragment],
        new()
        {
            [Tag.NoMarketSettlementPartyIDs] =
            [
                Tag.MarketSettlementPartyID, Tag.MarketSettlementPartyRole, Tag.LongQty, Tag.ShortQty,
                Tag.NoCollateralAmountChanges, Tag.NoMiscFees,
            ],
        });

    // Searched in order, so the busiest come first.
    public static readonly MessageDefinition[] All =
    [
        NewOrderSingle, OrderCancelRequest, OrderCancelReplaceRequest, ExecutionReport, OrderCancelReject,
        OrderMassCancelRequest, OrderMassCancelReport, OrderGroupRequest, OrderGroupResponse, BusinessMessageReject,
        Heartbeat, TestRequest, ResendRequest, Reject, SequenceReset, Logout, Logon,
        EventResendRequest, EventResendComplete, EventResendReject,
        MarketDataIncrementalRefresh, MarketDataSnapshotFullRefresh, MarketDataRequest, MarketDataRequestReject,
        SecurityStatusRequest, SecurityStatus, MarketSettlementReport,
        .. QuoteMessages.All,
    ];

    /// <summary>Whether every message of this type says no.</summary>
    public static bool IsReject(MessageDefinition? type) =>
        type == Reject || type == BusinessMessageReject || type == OrderCancelReject || type == EventResendReject
        || type == MarketDataRequestReject;

    public static MessageDefinition? Find(ReadOnlySpan<byte> code)
    {
        foreach (MessageDefinition definition in All)
        {
            if (code.SequenceEqual(definition.Code)) return definition;
        }

        return null;
    }
}
