using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using System.Text.Unicode;

namespace Tossup.Sandbox;

/// <summary>JSON as people save it: any Unicode encoding, comments, trailing commas, and values one after another.</summary>
internal sealed class JsonSource
{
    private readonly ReadOnlyMemory<byte> _utf8;
    private readonly Func<string, string, RefusalException> _refuse;

    /// <param name="refuse">Words a fault, given its line:column and its cause.</param>
    public JsonSource(byte[] saved, Func<string, string, RefusalException> refuse)
    {
        _refuse = refuse;
        _utf8 = WideEncodingOf(saved) is Encoding wide ? Encoding.Convert(wide, Encoding.UTF8, saved) : saved;
        while (_utf8.Span.StartsWith(Encoding.UTF8.Preamble)) _utf8 = _utf8[Encoding.UTF8.Preamble.Length..];
        if (Utf8.IsValid(_utf8.Span)) return;

        Utf8.ToUtf16(_utf8.Span, new char[_utf8.Length], out int valid, out _, replaceInvalidSequences: false);
        throw FaultAt(valid, $"byte 0x{_utf8.Span[valid]:X2} is not UTF-8; save the text as UTF-8");
    }

    /// <summary>The top-level values. They are slices of the text, which is how each knows its line.</summary>
    public List<JsonInput> Parse(string name)
    {
        var options = new JsonDocumentOptions { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true };
        IEnumerable<JsonDocument> documents = FindValues().Select(range => JsonDocument.Parse(_utf8[range], options));
        return [.. documents.Select(document => new JsonInput(this, document.RootElement, name))];
    }

    public RefusalException FaultAt(JsonElement element, string cause)
    {
        _utf8.Span.Overlaps(JsonMarshal.GetRawUtf8Value(element), out int offset);
        return FaultAt(offset, cause);
    }

    public RefusalException FaultAt(int offset, string cause)
    {
        ReadOnlySpan<byte> before = _utf8.Span[..offset];
        byte lineEnd = _utf8.Span.Contains((byte)'\n') ? (byte)'\n' : (byte)'\r';
        int column = Encoding.UTF8.GetCharCount(before[(before.LastIndexOf(lineEnd) + 1)..]) + 1;
        return _refuse($"{before.Count(lineEnd) + 1}:{column}", cause);
    }

    private List<Range> FindValues()
    {
        var reader = new Utf8JsonReader(
            _utf8.Span,
            new() { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true, AllowMultipleValues = true });
        List<Range> values = [];
        int start = 0;
        try
        {
            while (reader.Read())
            {
                // A broken \u escape shows only when it is decoded, so find it here, once.
                if (reader.ValueIsEscaped) reader.GetString();
                if (reader.CurrentDepth > 0) continue;
                if (reader.TokenType is not (JsonTokenType.EndObject or JsonTokenType.EndArray))
                {
                    start = (int)reader.TokenStartIndex;
                }

                if (reader.TokenType is not (JsonTokenType.StartObject or JsonTokenType.StartArray))
                {
                    values.Add(start..(int)reader.BytesConsumed);
                }
            }
        }
        catch (JsonException error)
        {
            string cause = error.Message.Split(" LineNumber:")[0];
            throw _refuse(
                $"{error.LineNumber + 1}:{error.BytePositionInLine + 1}",
                $"not valid JSON: {cause[..Math.Min(cause.Length, 200)].ReplaceLineEndings(" ")}");
        }
        catch (InvalidOperationException)
        {
            throw FaultAt((int)reader.TokenStartIndex, "a \\u escape in this text is half a character");
        }

        return values;
    }

    /// <summary>JSON starts with ASCII, so zero bytes give away a wide encoding even with no byte-order mark.</summary>
    private static Encoding? WideEncodingOf(ReadOnlySpan<byte> saved) => saved switch
    {
        [0xFF, 0xFE, 0, 0, ..] or [not 0, 0, 0, 0, ..] => Encoding.UTF32,
        [0, 0, 0xFE, 0xFF, ..] or [0, 0, 0, not 0, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: false),
        [0xFF, 0xFE, ..] or [not 0, 0, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] or [0, not 0, ..] => Encoding.BigEndianUnicode,
        _ => null,
    };
}
