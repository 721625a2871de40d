using Tossup.Engine;
using Tossup.Fix.Dictionary;

namespace Tossup.Fix.Reports;

/// <summary>A refusal in FIX's words: its Text, and its reason code in each kind of message that can carry it.</summary>
internal readonly record struct Refusal(
    string Text,
    OrdRejReason OfOrder = OrdRejReason.Other,
    CxlRejReason OfCancel = CxlRejReason.Other,
    BusinessRejectReason OfBusiness = BusinessRejectReason.Other)
{
    private const OrdRejReason Unsupported = OrdRejReason.UnsupportedOrderCharacteristic;
    private const string CustomerRule =
        "PartyID<448> is a UUID in classic, and in 2026-11 the member's UUID, _ and a short suffix";

    public const string RateLimited = "rate limit exceeded";

    public static Refusal Unavailable => new("EXCHANGE_UNAVAILABLE", OfBusiness: BusinessRejectReason.ApplicationNotAvailable)
    {
        Cause = "the exchange is stopping or cannot write its journal, so the outcome is unknown",
    };

    public static Refusal NoMassCancel => new("Mass cancel is only available on KalshiNR");
    public static Refusal NoSuchShard => new("exchange index out of range")
    {
        Cause = $"ExDestination<100> must be from -1 to {Limits.HighestShard}",
    };

    public static Refusal QuoteExpired => new("EXPIRED", OrdRejReason.StaleOrder);
    public static Refusal InvalidSize => new("INVALID_ORDER_SIZE", OrdRejReason.IncorrectQuantity)
    {
        Cause = "OrderQty<38> must be above zero, with at most two decimals",
    };

    public static Refusal InvalidCustomer => new("INVALID_CUSTOMER_ACCOUNT_ID", Unsupported) { Cause = CustomerRule };
    public static Refusal CustomerTooLong => new("CUSTOMER_ACCOUNT_ID_TOO_LONG", Unsupported) { Cause = CustomerRule };

    public static Refusal NotPermitted => new(
        "PERMISSION_DENIED_FOR_CUSTOMER_ACCOUNT", OrdRejReason.UnknownAccount, OfBusiness: BusinessRejectReason.NotAuthorized)
    {
        Cause = "PartyID<448> names a customer of another member",
    };

    /// <summary>What the log says, where the text says too little.</summary>
    public string? Cause { get; init; }

    public MassCancelRejectReason OfMassCancel =>
        OfOrder == OrdRejReason.UnknownSymbol ? MassCancelRejectReason.UnknownSecurity : MassCancelRejectReason.Other;

    /// <summary>For a field that is well formed, but holds a value that the exchange does not support.</summary>
    public static Refusal Of(Tag tag, FixDialect dialect) =>
        new(dialect.NamesInvalidTag ? $"TAG {tag:D}" : "INVALID_ORDER", Unsupported) { Cause = $"{tag}<{tag:D}> {RuleOf(tag)}" };

    public static Refusal Of(Rejection rejection, RequestKind request, FixDialect dialect) => rejection switch
    {
        Rejection.ExchangePaused => new("EXCHANGE_PAUSED", OrdRejReason.ExchangeClosed),
        Rejection.TradingPaused => new("TRADING_PAUSED", OrdRejReason.ExchangeClosed),

        Rejection.MarketNotFound => new("MARKET_NOT_FOUND", OrdRejReason.UnknownSymbol),
        Rejection.MarketInactive => new("MARKET_INACTIVE", dialect.MarketNotOpen, dialect.CancelInMarketNotOpen),
        Rejection.MarketClosed => new("MARKET_ALREADY_CLOSED", dialect.MarketNotOpen, dialect.CancelInMarketNotOpen),
        Rejection.MarketSettled => new("MARKET_ALREADY_SETTLED", OrdRejReason.TooLateToEnter, dialect.CancelInMarketNotOpen),

        Rejection.AccountNotFound => UnknownAccount("CUSTOMER_ACCOUNT_NOT_FOUND"),
        Rejection.ShardNotFunded => UnknownAccount("INSUFFICIENT_SHARD_BALANCE"),
        Rejection.CustomerNotPermitted or Rejection.SubaccountNotPermitted => NotPermitted,

        Rejection.InvalidPrice => new("INVALID_PRICE", Unsupported),
        Rejection.InvalidQuantity or Rejection.AmountTooLarge => InvalidSize,
        Rejection.PostOnlyCannotRest or Rejection.ReduceOnlyMustBeImmediate => Of(Tag.ExecInst, dialect),
        Rejection.ExpiryInThePast => new("EXPIRED_TIMESTAMP", OrdRejReason.StaleOrder),
        Rejection.DuplicateClientOrderId =>
            new("ORDER_ALREADY_EXISTS", OrdRejReason.DuplicateOrder, CxlRejReason.DuplicateClOrdID),
        Rejection.PostOnlyCross => new("POST_ONLY_CROSS"),

        Rejection.InsufficientBalance when request == RequestKind.Replace => OverLimit("AVAILABLE_BALANCE_TOO_LOW"),
        Rejection.InsufficientBalance => OverLimit("INSUFFICIENT_BALANCE"),
        Rejection.RiskLimitExceeded => OverLimit("EXCEEDED_PER_MARKET_RISK_LIMIT"),
        Rejection.SellFloorExceeded => OverLimit("EXCEEDED_SELL_POSITION_FLOOR"),
        Rejection.TooManyOpenOrders => OverLimit("TOO_MANY_OPEN_ORDERS"),

        Rejection.OrderNotFound => UnknownOrder("NOT_FOUND"),
        Rejection.OrderMarketMismatch => UnknownOrder("ORDER_TICKER_MISMATCH"),
        Rejection.OrderSideMismatch => UnknownOrder("ORDER_SIDE_MISMATCH"),
        Rejection.ClientOrderIdMismatch => UnknownOrder("ORDER_ID_CLIENT_ORDER_ID_MISMATCH"),
        Rejection.OrderAlreadyFilled => new(
            "CANNOT_UPDATE_FILLED_ORDER",
            OfCancel: request == RequestKind.Cancel ? dialect.CancelOfFilledOrder : CxlRejReason.Broker),
        Rejection.InvalidAmendQuantity => new("INVALID_AMEND_QTY_FOR_ORDER", OfCancel: CxlRejReason.Broker),
        Rejection.AmendChangesNothing => new("AMEND_ORDER_NO_OP"),
        Rejection.AmendWouldSelfTrade => new("SELF_CROSS_ATTEMPT", OfCancel: CxlRejReason.InvalidPriceIncrement),

        Rejection.OrderGroupNotFound or Rejection.OrderGroupOfOtherSubaccount =>
            new("ORDER_GROUP_NOT_FOUND", Unsupported, OfBusiness: BusinessRejectReason.UnknownID),
        Rejection.OrderGroupTriggered => OverLimit("EXCEEDED_ORDER_GROUP_RISK_LIMIT"),
        Rejection.TooManyOrderGroups => OverLimit("EXCEEDED_CANCEL_GROUP_LIMIT"),
        Rejection.RfqNotFound or Rejection.QuoteNotFound => new("NOT_FOUND"),
        Rejection.QuoteExpired => QuoteExpired,
        Rejection.RfqClosed => new("RFQ_CLOSED"),
        Rejection.RfqExists => new("RFQ already exists"),
        Rejection.TooManyRfqs => new("OPEN_RFQ_LIMIT_EXCEEDED"),
        Rejection.RfqMarketNotOpen => new("RFQ_MARKET_NOT_OPEN"),
        Rejection.DuplicateQuoteId => new("QUOTE_ALREADY_EXISTS"),
        Rejection.InvalidRfqSize => InvalidSize,
        Rejection.QuoteBeyondLimit => new("INVALID_PRICE", Unsupported),
        Rejection.OwnRfq or Rejection.InvalidBids or Rejection.SideNotQuoted or Rejection.QuoteMarketMismatch
            or Rejection.InvalidTargetCost => new("INVALID_PARAMETERS", Unsupported),

        _ => new("INTERNAL_ERROR"),
    };

    /// <summary>For a replace that would change a term which an order keeps for life.</summary>
    public static Refusal OfChangeTo(Tag tag, FixDialect dialect) =>
        Of(tag, dialect) with { Cause = $"a replace may repeat the order's {tag}<{tag:D}>, and cannot change it" };

    private static string RuleOf(Tag tag) => tag switch
    {
        Tag.Price => "must be above $0 and below $1: whole cents, or with UseDollars<21005> dollars to four decimals",
        Tag.OrdType => "must be 2: there are only limit orders",
        Tag.TimeInForce => "must be 0, 1, 3, 4 or 6, and a replace cannot make it 3 or 4",
        Tag.ExpireTime => "is only for an order with TimeInForce<59> 6",
        Tag.ExecInst => "must be 6 for post-only or E for reduce-only",
        Tag.MaxExecutionCost => "must be dollars, from zero and with at most six decimals",
        Tag.MassCancelRequestType => "must be 1 for a market or 6 for the session",
        _ => "has a value that the exchange does not support",
    };

    private static Refusal OverLimit(string text) => new(text, OrdRejReason.OrderExceedsLimit);

    private static Refusal UnknownOrder(string text) => new(text, OfCancel: CxlRejReason.UnknownOrder);

    private static Refusal UnknownAccount(string text) =>
        new(text, OrdRejReason.UnknownAccount, OfBusiness: BusinessRejectReason.UnknownID);
}
