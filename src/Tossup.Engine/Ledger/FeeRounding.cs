namespace Tossup.Engine;

/// <summary>The fees that keep a balance at its precision, and give back what an order's many fills overpaid.</summary>
/// <param name="Carry">The order's rounding fees that are still not refunded.</param>
internal readonly record struct FeeRounding(Money TradeFee, Money RoundingFee, Money Rebate, Money Carry)
{
    public Money NetFee => TradeFee + RoundingFee - Rebate;

    /// <param name="revenue">The balance change before fees: negative for a purchase.</param>
    public static FeeRounding Of(Money revenue, Money tradeFee, Money carry, Money precision, Money rebateStep)
    {
        Money change = revenue - tradeFee;
        Money roundingFee = change - change.FloorTo(precision);
        carry += roundingFee;

        // A rebate never makes a fill's fee negative; the rest waits for a later fill.
        Money rebate = Money.Min(carry, tradeFee + roundingFee).FloorTo(Money.Max(rebateStep, precision));
        return new FeeRounding(tradeFee, roundingFee, rebate, carry - rebate);
    }
}
