using System.Text;
using System.Text.RegularExpressions;

namespace Tossup.Operations;

/// <summary>Takes signatures, private keys and the control token out of text before the log or the terminal gets it.</summary>
public sealed partial class Secrets(string controlToken)
{
    private const string Mask = "[hidden]";

    // A secret that straddles the cut has to be recognised first, so this much more is looked at.
    private const int Margin = 64;

    private readonly byte[] _token = Encoding.ASCII.GetBytes(controlToken);

    /// <summary>Cuts the text to a length. It allocates only if there was something to take out.</summary>
    public ReadOnlySpan<byte> Strip(ReadOnlySpan<byte> text, int longest)
    {
        if (text.Length < longest && !MayHoldOne(text)) return text;

        string decoded = Encoding.UTF8.GetString(text[..Math.Min(text.Length, longest)]);
        return Encoding.UTF8.GetBytes(Strip(decoded, longest - Margin));
    }

    public string Strip(string text, int longest)
    {
        string bare = text.Length > longest + Margin ? text[..(longest + Margin)] : text;
        if (bare.StartsWith("8=FIX", StringComparison.Ordinal)) bare = FixSecret().Replace(bare, Mask);
        bare = Secret().Replace(bare, Mask).Replace(controlToken, Mask, StringComparison.Ordinal);
        return text.Length > longest ? bare[..Math.Min(bare.Length, longest)] + "..." : bare;
    }

    // A PEM block, or a parameter or field that is named for a signature.
    [GeneratedRegex("""
        -----BEGIN[A-Z0-9 +%]{0,30}PRIVATE(?s:.*?)(KEY-----(?s:.*?)KEY-----|$)
        | (?<=(?i:signature)(=|"\s{0,4}:\s{0,4}"))[^&"\x01\s]+
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Secret();

    // RawData, Signature and the passwords, also in a message that is garbled by the wrong delimiter.
    [GeneratedRegex(@"(?<=\D(96|89|554|925)=).*?(?=[\x01|]\d{1,9}=|$)", RegexOptions.Singleline | RegexOptions.ExplicitCapture)]
    private static partial Regex FixSecret();

    private bool MayHoldOne(ReadOnlySpan<byte> text) =>
        text.IndexOf("PRIVATE"u8) >= 0 || text.IndexOf(_token) >= 0 || (text.StartsWith("8=FIX"u8)
            ? text.IndexOf("96="u8) >= 0 || text.IndexOf("89="u8) >= 0
                || text.IndexOf("554="u8) >= 0 || text.IndexOf("925="u8) >= 0
            : text.IndexOf("ignature"u8) >= 0 || text.IndexOf("IGNATURE"u8) >= 0);
}
