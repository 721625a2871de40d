namespace Tossup.Engine;

/// <summary>Why a command was refused. Each gateway words it for its protocol. The numbers are stored: never reuse one.</summary>
public enum Rejection : byte
{
    None = 0,

    ExchangePaused = 1,
    TradingPaused = 2,

    MarketNotFound = 10,
    /// <summary>The market has not opened yet, or is paused.</summary>
    MarketInactive = 11,
    MarketClosed = 12,
    MarketSettled = 13,
    /// <summary>The market's status does not allow this step of its life.</summary>
    WrongMarketStatus = 14,
    /// <summary>With the results already known, the event's netting type rules this one out.</summary>
    ContradictoryResult = 15,

    /// <summary>No such subaccount or customer.</summary>
    AccountNotFound = 20,
    /// <summary>Another FCM's customer, or a customer named by a member that is no FCM.</summary>
    CustomerNotPermitted = 21,
    /// <summary>The key is restricted to a different subaccount.</summary>
    SubaccountNotPermitted = 22,
    /// <summary>The account exists, but was never funded on this shard.</summary>
    ShardNotFunded = 23,
    TooManySubaccounts = 24,

    InvalidPrice = 30,
    InvalidQuantity = 31,
    PostOnlyCannotRest = 32,
    ReduceOnlyMustBeImmediate = 33,
    ExpiryInThePast = 34,
    DuplicateClientOrderId = 35,
    PostOnlyCross = 36,

    InsufficientBalance = 40,
    RiskLimitExceeded = 41,
    SellFloorExceeded = 42,
    TooManyOpenOrders = 43,
    /// <summary>The result would be too large for the ledger to hold exactly.</summary>
    AmountTooLarge = 44,
    /// <summary>Not positive, or finer than the account's balance can be.</summary>
    InvalidAmount = 45,
    DuplicateTransfer = 46,
    TransferToSameAccount = 47,

    /// <summary>No such open order in this account. A canceled order is not found either.</summary>
    OrderNotFound = 50,
    OrderAlreadyFilled = 51,
    OrderMarketMismatch = 52,
    OrderSideMismatch = 53,
    ClientOrderIdMismatch = 54,
    InvalidAmendQuantity = 55,
    AmendChangesNothing = 56,
    AmendWouldSelfTrade = 57,

    OrderGroupNotFound = 60,
    OrderGroupTriggered = 61,
    InvalidOrderGroupLimit = 62,
    TooManyOrderGroups = 63,
    OrderGroupOfOtherSubaccount = 64,

    /// <summary><see cref="Setup.FindFault"/> says what is wrong.</summary>
    InvalidSetup = 70,

    KeyNotFound = 80,
    TooManyKeys = 81,

    RfqNotFound = 90,

    /// <summary>It has ended, or a quote for it is confirmed.</summary>
    RfqClosed = 91,

    /// <summary>The account has an open request in this market, or the member has one with this client id.</summary>
    RfqExists = 92,
    TooManyRfqs = 93,
    OwnRfq = 94,

    /// <summary>No such quote, or it is not the caller's to act on.</summary>
    QuoteNotFound = 95,

    /// <summary>The quote or its request is not at the stage for this step.</summary>
    QuoteExpired = 96,
    DuplicateQuoteId = 97,
    InvalidBids = 98,
    SideNotQuoted = 99,

    /// <summary>The quote's price is worse than the limit of the order that accepts it.</summary>
    QuoteBeyondLimit = 100,
    QuoteMarketMismatch = 101,
    InvalidRfqSize = 102,
    InvalidTargetCost = 103,
    RfqMarketNotOpen = 104,
}
