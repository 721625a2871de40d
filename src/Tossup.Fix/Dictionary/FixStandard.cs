namespace Tossup.Fix.Dictionary;

/// <summary>What FIX 5.0 SP2 and its extension packs define, whether or not the exchange has a use for it.</summary>
internal static class FixStandard
{
    private const int HighestTag = 2964;

    /// <summary>Two numbers in the range were never given out.</summary>
    public static bool Defines(Tag tag) => (int)tag is >= 1 and <= HighestTag and not (101 or 261);

    /// <summary>Types that begin with U are private.</summary>
    public static bool DefinesMsgType(ReadOnlySpan<byte> code) => code switch
    {
        [byte only] => char.IsAsciiLetterOrDigit((char)only) && (char)only is not ('I' or 'O' or 'U'),
        [>= (byte)'A' and <= (byte)'D', byte second] => char.IsAsciiLetterUpper((char)second),
        _ => false,
    };
}
