using System.Buffers.Text;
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
        int point = digits.IndexOf((byte)'.');
        ReadOnlySpan<byte> whole = point < 0 ? digits : digits[..point];
        ReadOnlySpan<byte> fraction = point < 0 ? [] : digits[(point + 1)..];
        if (whole.Length + fraction.Length == 0 || !AllDigits(whole) || !AllDigits(fraction)) return NumberStatus.NotANumber;
        if (fraction.TrimEnd((byte)'0').Length > decimals) return NumberStatus.TooManyDecimals;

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
        int length = 0;
        if (units < 0) utf8[length++] = (byte)'-';

        long whole = Math.Abs(units);
        Span<byte> fraction = stackalloc byte[decimals];
        for (int i = decimals - 1; i >= 0; i--, whole /= 10) fraction[i] = (byte)('0' + whole % 10);

        Utf8Formatter.TryFormat(whole, utf8[length..], out int written);
        length += written;
        if (decimals == 0) return length;

        utf8[length++] = (byte)'.';
        fraction.CopyTo(utf8[length..]);
        return length + decimals;
    }

    public static string ToText(long units, int decimals)
    {
        Span<byte> utf8 = stackalloc byte[MaxLength];
        return Encoding.UTF8.GetString(utf8[..Format(units, decimals, utf8)]);
    }

    private static bool AllDigits(ReadOnlySpan<byte> text) => !text.ContainsAnyExceptInRange((byte)'0', (byte)'9');
}
