namespace Tossup.Fix.Dictionary;

internal enum SessionRejectReason
{
    InvalidTagNumber = 0,
    RequiredTagMissing = 1,
    TagNotDefinedForMessage = 2,
    UndefinedTag = 3,
    TagWithoutValue = 4,
    IncorrectValue = 5,
    IncorrectDataFormat = 6,
    CompIDProblem = 9,
    SendingTimeAccuracy = 10,
    InvalidMsgType = 11,
    TagAppearsMoreThanOnce = 13,
    TagOutOfOrder = 14,
    GroupFieldsOutOfOrder = 15,
    IncorrectNumInGroupCount = 16,
    DelimiterInValue = 17,
}

internal enum BusinessRejectReason
{
    Other = 0,
    UnknownID = 1,
    UnsupportedMessageType = 3,
    ApplicationNotAvailable = 4,
    NotAuthorized = 6,
    RateLimitExceeded = 8,
}

internal enum OrdRejReason
{
    UnknownSymbol = 1,
    ExchangeClosed = 2,
    OrderExceedsLimit = 3,
    TooLateToEnter = 4,
    DuplicateOrder = 6,
    StaleOrder = 8,
    UnsupportedOrderCharacteristic = 11,
    IncorrectQuantity = 13,
    UnknownAccount = 15,
    Other = 99,
}

internal enum CxlRejReason
{
    TooLateToCancel = 0,
    UnknownOrder = 1,
    Broker = 2,
    DuplicateClOrdID = 6,
    InvalidPriceIncrement = 18,
    Other = 99,
}

internal enum MassCancelRejectReason
{
    UnknownSecurity = 1,
    Other = 99,
}

internal enum EventResendRejectReason
{
    TooManyRequests = 1,
    ServerError = 2,
    BeginExecIDTooSmall = 3,
    EndExecIDTooLarge = 4,
    NotEnabled = 5,
}
