namespace Tossup.Engine;

/// <summary>The numbers are stored: never reuse one.</summary>
public enum FeeType : byte
{
    Quadratic = 0,
    QuadraticWithMakerFees = 1,
    QuadraticWithComboMakerFees = 2,
}

/// <summary>A trade fee is k x multiplier x count x p x (1 - p), rounded up.</summary>
/// <param name="Multiplier">In ten-thousandths, from 0 to <see cref="MaxMultiplier"/>.</param>
public readonly record struct FeeSchedule(FeeType Type, int Multiplier)
{
    public const int MultiplierDecimals = 4;
    public const int UnitMultiplier = 10_000;
    public const int MaxMultiplier = 10 * UnitMultiplier;

    public static FeeSchedule Standard => new(FeeType.Quadratic, UnitMultiplier);

    internal Money TradeFee(bool isTaker, Price price, Quantity quantity, Money step)
    {
        long rate = (long)Coefficient(isTaker) * Multiplier;
        if (rate == 0) return Money.Zero;

        // The rate has 8 decimals, each price 4 and the quantity 2: 12 more than money has.
        UInt128 exact = Math.BigMul((ulong)(rate * price.Centicents * price.Complement.Centicents), (ulong)quantity.Hundredths);
        ulong perStep = (ulong)step.Micros * 1_000_000_000_000;
        return new Money((long)((exact + perStep - 1) / perStep) * step.Micros);
    }

    // k, in ten-thousandths.
    private int Coefficient(bool isTaker) => isTaker ? 700 : Type switch
    {
        FeeType.QuadraticWithMakerFees => 175,
        FeeType.QuadraticWithComboMakerFees => 350,
        _ => 0,
    };
}
