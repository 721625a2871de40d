using System.Text;

namespace Tossup.Engine;

public enum NumberStatus
{
    Valid,
    NotANumber,
    TooManyDecimals,
    OutOfRange,
}

/// <summary>Decimal text to and from a whole number of units of 10^-decimals, with no rounding.</summary>
public static class FixedPoint
{
    /// <summary>The most bytes that <see cref="Format"/> writes.</summary>
    public const int MaxLength = 21;

    // Leaves room to add a few parsed values without overflow.
    private const long MaxUnits = 1_000_000_000_000_000_000;

    /// <summary>Reads an optional minus, digits and an optional fraction. Surplus zeros at the end are fine.</summary>
    public static NumberStatus Parse(ReadOnlySpan<byte> utf8, int decimals, out long units)
    {
        units = 0;
        bool negative = utf8.StartsWith((byte)'-');
        ReadOnlySpan<byte> digits = negative ? utf8[1..] : utf8;
        int point = CountDigits(digits);
        ReadOnlySpan<byte> whole = digits[..point];
        ReadOnlySpan<byte> fraction = digits[point..] is [(byte)'.', .. var places] ? places : digits[point..];
        if (whole.Length + fraction.Length == 0 || CountDigits(fraction) < fraction.Length) return NumberStatus.NotANumber;
        if (fraction.Length > decimals && fraction[decimals..].ContainsAnyExcept((byte)'0')) return NumberStatus.TooManyDecimals;

        long value = 0;
        for (int i = 0; i < whole.Length + decimals; i++)
        {
            if (value > MaxUnits / 10) return NumberStatus.OutOfRange;
            int place = i - whole.Length;
            int digit = place < 0 ? whole[i] : place < fraction.Length ? fraction[place] : '0';
            value = value * 10 + (digit - '0');
        }

        if (value > MaxUnits) return NumberStatus.OutOfRange;
        units = negative ? -value : value;
        return NumberStatus.Valid;
    }

    public static NumberStatus Parse(string text, int decimals, out long units) =>
        Parse(Encoding.UTF8.GetBytes(text), decimals, out units);

    /// <summary>Writes exactly <paramref name="decimals"/> places and returns the length.</summary>
    public static int Format(long units, int decimals, Span<byte> utf8)
    {
        long rest = Math.Abs(units);
        int sign = units < 0 ? 1 : 0, digits = decimals + 1;
        for (long higher = rest / 10, count = 1; higher > 0; higher /= 10) digits = Math.Max(digits, (int)++count);

        int length = sign + digits + Math.Min(decimals, 1);
        int point = decimals == 0 ? -1 : length - decimals - 1;
        for (int at = length - 1; at >= sign; at--)
        {
            if (at == point) utf8[at--] = (byte)'.';
            (rest, long digit) = Math.DivRem(rest, 10);
            utf8[at] = (byte)('0' + digit);
        }

        if (units < 0) utf8[0] = (byte)'-';
        return length;
    }

    public static string ToText(long units, int decimals)
    {
        Span<byte> utf8 = stackalloc byte[MaxLength];
        return Encoding.UTF8.GetString(utf8[..Format(units, decimals, utf8)]);
    }

    // Numbers are too short for a vector search to pay.
    private static int CountDigits(ReadOnlySpan<byte> text)
    {
        int count = 0;
        while (count < text.Length && char.IsAsciiDigit((char)text[count])) count++;
        return count;
    }
}
