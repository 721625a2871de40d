namespace Tossup.Engine;

/// <summary>A signed amount in steps of $0.000001.</summary>
public readonly record struct Money(long Micros) : IComparable<Money>
{
    public const int Decimals = 6;

    public static Money Zero => default;
    public static Money Micro => new(1);
    public static Money Centicent => new(100);
    public static Money Cent => new(10_000);

    public bool IsZero => Micros == 0;

    /// <summary>The cents in this amount, truncated.</summary>
    public long WholeCents => Micros / Cent.Micros;

    public static Money FromDollars(long dollars) => new(dollars * 1_000_000);
    public static Money Min(Money left, Money right) => left < right ? left : right;
    public static Money Max(Money left, Money right) => left > right ? left : right;

    /// <summary>Rounds toward negative infinity: -$0.4168 becomes -$0.42, not -$0.41.</summary>
    public Money FloorTo(Money step)
    {
        long excess = Micros % step.Micros;
        return new(Micros - (excess < 0 ? excess + step.Micros : excess));
    }

    public Money CeilingTo(Money step) => -(-this).FloorTo(step);

    public static Money operator +(Money left, Money right) => new(left.Micros + right.Micros);
    public static Money operator -(Money left, Money right) => new(left.Micros - right.Micros);
    public static Money operator -(Money amount) => new(-amount.Micros);

    public override string ToString() => FixedPoint.ToText(Micros, Decimals);

    public int CompareTo(Money other) => Micros.CompareTo(other.Micros);
    public static bool operator <(Money left, Money right) => left.Micros < right.Micros;
    public static bool operator >(Money left, Money right) => left.Micros > right.Micros;
    public static bool operator <=(Money left, Money right) => left.Micros <= right.Micros;
    public static bool operator >=(Money left, Money right) => left.Micros >= right.Micros;
}
