namespace Tossup.Engine;

/// <summary>A contract price from $0 to $1 in steps of $0.0001. Which prices trade is up to each market's grid.</summary>
public readonly record struct Price : IComparable<Price>
{
    public const int Decimals = 4;
    public const int CenticentsPerCent = 100;
    public const int CenticentsPerDollar = 10_000;

    // It would fit a ushort, but the JIT of .NET 10.0.12 can store one as 16 bits and then divide by 32, which made
    // PriceGrid.Contains refuse good prices in optimized code.
    private Price(int centicents) => Centicents = centicents;

    public static Price Zero => default;
    public static Price OneDollar => new(CenticentsPerDollar);

    public int Centicents { get; }
    public int WholeCents => Centicents / CenticentsPerCent;

    /// <summary>The other outcome's price: YES at $0.35 is NO at $0.65.</summary>
    public Price Complement => new(CenticentsPerDollar - Centicents);

    public static bool TryFromCenticents(long centicents, out Price price)
    {
        bool valid = centicents is >= 0 and <= CenticentsPerDollar;
        price = valid ? new Price((int)centicents) : default;
        return valid;
    }

    public static Price FromCenticents(long centicents) =>
        TryFromCenticents(centicents, out Price price) ? price : throw new ArgumentOutOfRangeException(nameof(centicents));

    /// <summary>Exact, since $0.0001 times 0.01 contracts is the unit of money.</summary>
    public static Money operator *(Price price, Quantity quantity) => new(price.Centicents * quantity.Hundredths);

    public override string ToString() => FixedPoint.ToText(Centicents, Decimals);

    public int CompareTo(Price other) => Centicents.CompareTo(other.Centicents);
    public static bool operator <(Price left, Price right) => left.Centicents < right.Centicents;
    public static bool operator >(Price left, Price right) => left.Centicents > right.Centicents;
    public static bool operator <=(Price left, Price right) => left.Centicents <= right.Centicents;
    public static bool operator >=(Price left, Price right) => left.Centicents >= right.Centicents;
}
