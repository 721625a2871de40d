using Tossup.Engine;
using Tossup.Fix.Codec;
using Tossup.Fix.Dictionary;

namespace Tossup.Fix.Reports;

/// <summary>What the report of a trade and that of a settlement both say of an account.</summary>
internal static class LedgerFields
{
    public static FixWriter AddPosition(this FixWriter writer, Quantity net) => writer
        .Add(Tag.LongQty, Quantity.Max(net, Quantity.Zero))
        .Add(Tag.ShortQty, Quantity.Max(-net, Quantity.Zero));

    public static FixWriter AddFee(this FixWriter writer, Money fee) => writer
        .Add(Tag.NoMiscFees, 1)
        .Add(Tag.MiscFeeAmt, fee)
        .Add(Tag.MiscFeeCurr, "USD"u8)
        .AddChar(Tag.MiscFeeType, (byte)MiscFeeType.ExchangeFees)
        .Add(Tag.MiscFeeBasis, (long)MiscFeeBasis.Absolute);

    public static FixWriter AddCollateralChange(this FixWriter writer, Money change, ReadOnlySpan<byte> type) => writer
        .Add(Tag.NoCollateralAmountChanges, 1)
        .Add(Tag.CollateralAmountChange, change)
        .Add(Tag.CollateralAmountType, type);
}
