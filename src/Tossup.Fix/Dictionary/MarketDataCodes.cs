namespace Tossup.Fix.Dictionary;

internal enum SubscriptionRequestType : byte
{
    Snapshot = (byte)'0',
    Subscribe = (byte)'1',
    Unsubscribe = (byte)'2',
}

internal enum MDEntryType : byte
{
    Bid = (byte)'0',
    Offer = (byte)'1',
    Trade = (byte)'2',
}

internal enum MDUpdateAction : byte
{
    New = (byte)'0',
    Change = (byte)'1',
    Delete = (byte)'2',
}

internal enum MDReqRejReason : byte
{
    InsufficientBandwidth = (byte)'2',
    UnsupportedSubscriptionRequestType = (byte)'4',
    UnsupportedMDEntryType = (byte)'8',
}

internal enum SecurityTradingStatus
{
    TradingHalt = 2,
    Resume = 3,
    Determined = 100,
    Settled = 101,
}
