using System.Text;
using System.Text.RegularExpressions;

namespace Tossup.Sandbox;

/// <summary>Takes signatures, private keys and the control token out of text before the log or the terminal gets it.</summary>
internal sealed partial class Secrets(string controlToken)
{
    private const string Mask = "[hidden]";

    // A secret that straddles the cut has to be recognised first, so this much more is looked at.
    private const int Margin = 64;

    private readonly byte[] _token = Encoding.ASCII.GetBytes(controlToken);

    /// <summary>Cuts the text to a length. It allocates only if there was something to take out.</summary>
    public ReadOnlySpan<byte> Strip(ReadOnlySpan<byte> text, int longest) => text.Length >= longest || MayHoldOne(text)
        ? Encoding.UTF8.GetBytes(Strip(Encoding.UTF8.GetString(text[..Math.Min(text.Length, longest + Margin)]), longest - Margin))
        : text;

    public string Strip(string text, int longest)
    {
        string bare = Secret().Replace(text.Length > longest + Margin ? text[..(longest + Margin)] : text, Mask)
            .Replace(controlToken, Mask, StringComparison.Ordinal);
        return text.Length > longest ? bare[..Math.Min(bare.Length, longest)] + "..." : bare;
    }

    // A PEM block; FIX's RawData, Signature and passwords; and a parameter or field that is named for a signature.
    [GeneratedRegex("""
        -----BEGIN[A-Z0-9 +%]{0,30}PRIVATE(?s:.*?)(KEY-----(?s:.*?)KEY-----|$)
        | (?<=\D(96|89|554|925)=)(?<=^8=FIX(?s:.*))(?s:.*?)(?=[\x01|]\d+=|$)
        | (?<=(?i:signature)(=|"\s{0,4}:\s{0,4}"))[^&"\x01\s]+
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Secret();

    private bool MayHoldOne(ReadOnlySpan<byte> text) =>
        text.IndexOf("PRIVATE"u8) >= 0 || text.IndexOf(_token) >= 0 || (text.StartsWith("8=FIX"u8)
            ? text.IndexOf("96="u8) >= 0 || text.IndexOf("89="u8) >= 0
                || text.IndexOf("554="u8) >= 0 || text.IndexOf("925="u8) >= 0
            : text.IndexOf("ignature"u8) >= 0 || text.IndexOf("IGNATURE"u8) >= 0);
}
