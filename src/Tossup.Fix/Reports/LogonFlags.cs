using Tossup.Fix.Codec;
using Tossup.Fix.Dictionary;

namespace Tossup.Fix.Reports;

/// <summary>The choices that a client makes on Logon.</summary>
internal sealed record LogonFlags(ushort Bits)
{
    // A flag's place here is its bit, which is stored: add only at the end.
    private static readonly Tag[] Tags =
    [
        Tag.CancelOrdersOnDisconnect, Tag.ListenerSession, Tag.UseDollars, Tag.CancelOrderOnPause, Tag.EnableIocCancelReport,
        Tag.PreserveOriginalOrderQty, Tag.SkipPendingExecReports, Tag.UseExpiredOrdStatus, Tag.AlwaysEmitNewBeforeTrade,
        Tag.SplitCollateralReturn,
    ];

    public bool CancelOrdersOnDisconnect { get; } = IsSet(Bits, Tag.CancelOrdersOnDisconnect);
    public bool ListenerSession { get; } = IsSet(Bits, Tag.ListenerSession);
    public bool UseDollars { get; } = IsSet(Bits, Tag.UseDollars);
    public bool CancelOrderOnPause { get; } = IsSet(Bits, Tag.CancelOrderOnPause);
    public bool EnableIocCancelReport { get; } = IsSet(Bits, Tag.EnableIocCancelReport);
    public bool PreserveOriginalOrderQty { get; } = IsSet(Bits, Tag.PreserveOriginalOrderQty);
    public bool SkipPendingExecReports { get; } = IsSet(Bits, Tag.SkipPendingExecReports);
    public bool UseExpiredOrdStatus { get; } = IsSet(Bits, Tag.UseExpiredOrdStatus);
    public bool AlwaysEmitNewBeforeTrade { get; } = IsSet(Bits, Tag.AlwaysEmitNewBeforeTrade);
    public bool SplitCollateralReturn { get; } = IsSet(Bits, Tag.SplitCollateralReturn);

    /// <summary>How many decimals of the session's price unit, dollars or cents, make $0.0001.</summary>
    public int PriceDecimals => UseDollars ? 4 : 2;

    /// <summary>How many decimals the price of an order may have: a fraction of a cent takes UseDollars.</summary>
    public int OrderPriceDecimals => UseDollars ? 4 : 0;

    public static LogonFlags Of(FixMessage logon, FixDialect dialect) => new((ushort)Tags
        .Where(tag => logon.Flag(tag) ?? (tag == Tag.EnableIocCancelReport && dialect.ReportsIocCancelByDefault))
        .Sum(BitOf));

    private static bool IsSet(ushort bits, Tag tag) => (bits & BitOf(tag)) != 0;

    private static int BitOf(Tag tag) => 1 << Array.IndexOf(Tags, tag);
}
