namespace Tossup.Engine;

/// <summary>A number of contracts in steps of 0.01. A position is negative when it holds NO.</summary>
public readonly record struct Quantity(long Hundredths) : IComparable<Quantity>
{
    public const int Decimals = 2;
    public const int HundredthsPerContract = 100;

    public static Quantity Zero => default;

    public long WholeContracts => Hundredths / HundredthsPerContract;
    public bool IsWhole => Hundredths % HundredthsPerContract == 0;
    public bool IsZero => Hundredths == 0;
    public Quantity Magnitude => new(Math.Abs(Hundredths));

    /// <summary>What this many winning contracts pay: $1 each.</summary>
    public Money FaceValue => Price.OneDollar * this;

    public static Quantity FromContracts(long contracts) => new(contracts * HundredthsPerContract);
    public static Quantity Min(Quantity left, Quantity right) => left < right ? left : right;
    public static Quantity Max(Quantity left, Quantity right) => left > right ? left : right;

    public static Quantity operator +(Quantity left, Quantity right) => new(left.Hundredths + right.Hundredths);
    public static Quantity operator -(Quantity left, Quantity right) => new(left.Hundredths - right.Hundredths);
    public static Quantity operator -(Quantity quantity) => new(-quantity.Hundredths);

    public override string ToString() => FixedPoint.ToText(Hundredths, Decimals);

    public int CompareTo(Quantity other) => Hundredths.CompareTo(other.Hundredths);
    public static bool operator <(Quantity left, Quantity right) => left.Hundredths < right.Hundredths;
    public static bool operator >(Quantity left, Quantity right) => left.Hundredths > right.Hundredths;
    public static bool operator <=(Quantity left, Quantity right) => left.Hundredths <= right.Hundredths;
    public static bool operator >=(Quantity left, Quantity right) => left.Hundredths >= right.Hundredths;
}
