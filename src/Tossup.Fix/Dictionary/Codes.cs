namespace Tossup.Fix.Dictionary;

// The values of FIX's enumerated fields. Each member's number is what goes on the wire: a character for the enums
// that are bytes, and an integer for the rest.

internal enum SideCode : byte
{
    Buy = (byte)'1',
    Sell = (byte)'2',
}

internal enum OrdType : byte
{
    Limit = (byte)'2',
}

internal enum ExecInst : byte
{
    PostOnly = (byte)'6',
    ReduceOnly = (byte)'E',
}

internal enum TimeInForceCode : byte
{
    Day = (byte)'0',
    GoodTillCancel = (byte)'1',
    ImmediateOrCancel = (byte)'3',
    FillOrKill = (byte)'4',
    GoodTillDate = (byte)'6',
}

internal enum OrdStatus : byte
{
    New = (byte)'0',
    PartiallyFilled = (byte)'1',
    Filled = (byte)'2',
    Canceled = (byte)'4',
    Replaced = (byte)'5',
    PendingCancel = (byte)'6',
    Rejected = (byte)'8',
    PendingNew = (byte)'A',
    Expired = (byte)'C',
    PendingReplace = (byte)'E',
}

internal enum ExecType : byte
{
    New = (byte)'0',
    Canceled = (byte)'4',
    Replaced = (byte)'5',
    PendingCancel = (byte)'6',
    Rejected = (byte)'8',
    PendingNew = (byte)'A',
    Expired = (byte)'C',
    PendingReplace = (byte)'E',
    Trade = (byte)'F',
}

internal enum CxlRejResponseTo : byte
{
    Cancel = (byte)'1',
    Replace = (byte)'2',
}

/// <summary>What a mass cancel asks for (530), and what its report confirms (531).</summary>
internal enum MassCancelScope : byte
{
    Rejected = (byte)'0',
    Market = (byte)'1',
    Session = (byte)'6',
}

internal enum MiscFeeType : byte
{
    ExchangeFees = (byte)'4',
}

internal enum MiscFeeBasis
{
    Absolute = 0,
}

internal enum EncryptMethod
{
    None = 0,
}

internal enum ApplVerID
{
    Fix50Sp2 = 9,
}

internal enum PartyRole
{
    ExecutingTrader = 12,
    CustomerAccount = 24,
    LiquidityProvider = 35,
}

internal enum SelfTradePreventionType
{
    TakerAtCross = 1,
    Maker = 2,
}

internal enum OrderGroupActionCode
{
    Create = 1,
    Reset = 2,
    Delete = 3,
    Trigger = 4,
    Update = 5,
}
