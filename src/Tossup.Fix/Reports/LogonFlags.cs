using Tossup.Fix.Codec;
using Tossup.Fix.Dictionary;

namespace Tossup.Fix.Reports;

/// <summary>The choices that a client makes on Logon.</summary>
internal sealed record LogonFlags
{
    public bool CancelOrdersOnDisconnect { get; init; }
    public bool CancelOrderOnPause { get; init; }
    public bool UseDollars { get; init; }
    public bool EnableIocCancelReport { get; init; }
    public bool PreserveOriginalOrderQty { get; init; }
    public bool SkipPendingExecReports { get; init; }
    public bool UseExpiredOrdStatus { get; init; }
    public bool AlwaysEmitNewBeforeTrade { get; init; }
    public bool SplitCollateralReturn { get; init; }

    /// <summary>How many decimals of the session's price unit, dollars or cents, make $0.0001.</summary>
    public int PriceDecimals => UseDollars ? 4 : 2;

    /// <summary>How many decimals the price of an order may have: a fraction of a cent takes UseDollars.</summary>
    public int OrderPriceDecimals => UseDollars ? 4 : 0;

    public static LogonFlags Of(FixMessage logon, FixDialect dialect) => new()
    {
        CancelOrdersOnDisconnect = logon.Flag(Tag.CancelOrdersOnDisconnect) ?? false,
        CancelOrderOnPause = logon.Flag(Tag.CancelOrderOnPause) ?? false,
        UseDollars = logon.Flag(Tag.UseDollars) ?? false,
        EnableIocCancelReport = logon.Flag(Tag.EnableIocCancelReport) ?? dialect.ReportsIocCancelByDefault,
        PreserveOriginalOrderQty = logon.Flag(Tag.PreserveOriginalOrderQty) ?? false,
        SkipPendingExecReports = logon.Flag(Tag.SkipPendingExecReports) ?? false,
        UseExpiredOrdStatus = logon.Flag(Tag.UseExpiredOrdStatus) ?? false,
        AlwaysEmitNewBeforeTrade = logon.Flag(Tag.AlwaysEmitNewBeforeTrade) ?? false,
        SplitCollateralReturn = logon.Flag(Tag.SplitCollateralReturn) ?? false,
    };
}
