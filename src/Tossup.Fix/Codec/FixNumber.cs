using System.Globalization;

namespace Tossup.Fix.Codec;

/// <summary>FIX's whole numbers: digits, with no plus sign or space.</summary>
internal static class FixNumber
{
    public static bool IsDigits(ReadOnlySpan<byte> text) => !text.IsEmpty && !text.ContainsAnyExceptInRange((byte)'0', (byte)'9');

    public static bool IsInteger(ReadOnlySpan<byte> text) => IsDigits(text.StartsWith((byte)'-') ? text[1..] : text);

    /// <summary>Reads a length or a count.</summary>
    public static bool TryRead(ReadOnlySpan<byte> digits, out int count) =>
        int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out count);

    /// <summary>Fills <paramref name="digits"/> with the last digits of a value, padded with zeros.</summary>
    public static void WritePadded(int value, Span<byte> digits)
    {
        for (int place = digits.Length - 1; place >= 0; place--, value /= 10) digits[place] = (byte)('0' + (value % 10));
    }
}
