using Tossup.Engine;
using Tossup.Fix.Codec;
using Tossup.Fix.Dictionary;

namespace Tossup.Fix.Reports;

/// <summary>The choices that a client makes on Logon.</summary>
internal sealed record LogonFlags(ushort Bits)
{
    // Not a choice, but it is stored with them.
    private const ushort PostTradeBit = 1 << 15;

    // A flag's place here is its bit, which is stored: add only at the end.
    private static readonly Tag[] Tags =
    [
        Tag.CancelOrdersOnDisconnect, Tag.ListenerSession, Tag.UseDollars, Tag.CancelOrderOnPause, Tag.EnableIocCancelReport,
        Tag.PreserveOriginalOrderQty, Tag.SkipPendingExecReports, Tag.UseExpiredOrdStatus, Tag.AlwaysEmitNewBeforeTrade,
        Tag.SplitCollateralReturn, Tag.ReceiveSettlementReports, Tag.BestQuoteOnly,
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
    public bool ReceiveSettlementReports { get; } = IsSet(Bits, Tag.ReceiveSettlementReports);
    public bool BestQuoteOnly { get; } = IsSet(Bits, Tag.BestQuoteOnly);

    /// <summary>Whether the Logon was to KalshiPT, which hears nothing of orders.</summary>
    public bool IsPostTrade => (Bits & PostTradeBit) != 0;

    /// <summary>How many decimals of the session's price unit, dollars or cents, make $0.0001.</summary>
    public int PriceDecimals => UseDollars ? 4 : 2;

    /// <summary>How many decimals the price of an order may have: a fraction of a cent takes UseDollars.</summary>
    public int OrderPriceDecimals => UseDollars ? 4 : 0;

    /// <summary>The price of that many steps of <see cref="OrderPriceDecimals"/>. Null unless from $0 to below $1.</summary>
    public Price? OrderPrice(long steps)
    {
        int step = UseDollars ? 1 : Price.CenticentsPerCent;
        return steps >= 0 && steps < Price.CenticentsPerDollar / step ? Price.FromCenticents(steps * step) : null;
    }

    /// <summary>The digits of a price that count: all of them, unless it is in cents and the dialect drops a fraction.</summary>
    public ReadOnlySpan<byte> Truncate(ReadOnlySpan<byte> price, FixDialect dialect) =>
        dialect.TruncatesCents && !UseDollars && price.IndexOf((byte)'.') is >= 0 and int point ? price[..point] : price;

    public static LogonFlags Of(FixMessage logon, FixDialect dialect)
    {
        bool isPostTrade = logon.Text(Tag.TargetCompID) == nameof(FixService.KalshiPT);
        return new((ushort)(Tags.Where(tag => logon.Flag(tag) ?? IsDefault(tag)).Sum(BitOf) | (isPostTrade ? PostTradeBit : 0)));

        bool IsDefault(Tag tag) => tag switch
        {
            Tag.EnableIocCancelReport => dialect.ReportsIocCancelByDefault,
            Tag.ReceiveSettlementReports => isPostTrade,
            _ => false,
        };
    }

    /// <summary>The first flag to which a later Logon gives another value, or none.</summary>
    public Tag FindChangeIn(FixMessage logon) => Array.Find(Tags, tag => logon.Flag(tag) is bool set && set != IsSet(Bits, tag));

    private static bool IsSet(ushort bits, Tag tag) => (bits & BitOf(tag)) != 0;

    private static int BitOf(Tag tag) => 1 << Array.IndexOf(Tags, tag);
}
