using System.Text;
using System.Text.Json;

namespace Tossup.Operations;

/// <summary>A line and a column, as an editor counts them.</summary>
public readonly record struct TextPlace(long Line, long Column)
{
    public static TextPlace Start => new(1, 1);

    public TextPlace After(ReadOnlySpan<byte> utf8)
    {
        int lineEnd = utf8.LastIndexOfAny("\r\n"u8);
        int lines = lineEnd < 0 ? 0 : utf8.Count((byte)'\n') + utf8.Count((byte)'\r') - utf8.Count("\r\n"u8);
        return Later(lines, Encoding.UTF8.GetCharCount(utf8[(lineEnd + 1)..]));
    }

    /// <summary>Where an error is, in JSON that starts here.</summary>
    public TextPlace Of(JsonException error) => Later(error.LineNumber ?? 0, error.BytePositionInLine ?? 0);

    public override string ToString() => $"{Line}:{Column}";

    private TextPlace Later(long lines, long columns) => new(Line + lines, (lines == 0 ? Column : 1) + columns);
}
