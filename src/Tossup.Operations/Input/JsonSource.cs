using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using System.Text.Unicode;

namespace Tossup.Operations;

/// <summary>JSON as people save it: any Unicode encoding, comments, trailing commas, and values one after another.</summary>
public sealed class JsonSource
{
    public static readonly JsonReaderOptions Lenient =
        new() { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true, AllowMultipleValues = true };

    private readonly ReadOnlyMemory<byte> _utf8;
    private readonly TextPlace _start;
    private readonly Func<string, string, RefusalException> _refuse;

    /// <param name="refuse">Words a fault, given its line:column and its cause.</param>
    public JsonSource(byte[] saved, Func<string, string, RefusalException> refuse)
        : this(WideEncodingOf(saved) is { } wide ? Encoding.Convert(wide, Encoding.UTF8, saved) : saved, refuse, TextPlace.Start)
    {
    }

    /// <param name="start">Where this piece of text is in its file.</param>
    public JsonSource(ReadOnlyMemory<byte> utf8, Func<string, string, RefusalException> refuse, TextPlace start)
    {
        (_utf8, _refuse, _start) = (utf8, refuse, start);
        while (_utf8.Span.StartsWith(Encoding.UTF8.Preamble)) _utf8 = _utf8[Encoding.UTF8.Preamble.Length..];
        if (Utf8.IsValid(_utf8.Span)) return;

        Utf8.ToUtf16(_utf8.Span, new char[_utf8.Length], out int valid, out _, replaceInvalidSequences: false);
        throw FaultAt(valid, $"byte 0x{_utf8.Span[valid]:X2} is not UTF-8; save the text as UTF-8");
    }

    /// <summary>The top-level values. They are slices of the text, which is how each knows its line.</summary>
    public List<JsonInput> Parse(string name)
    {
        var options = new JsonDocumentOptions { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true };
        JsonInput Parse(Range value) => new(this, JsonDocument.Parse(_utf8[value], options).RootElement, name);

        try
        {
            // Most texts are one value with no half of a surrogate pair to check, and need only one pass.
            if (_utf8.Span.IndexOf(@"\ud"u8) < 0 && _utf8.Span.IndexOf(@"\uD"u8) < 0) return [Parse(Range.All)];
        }
        catch (JsonException)
        {
            // It is several values, or it has a fault that the second way will word.
        }

        return [.. FindValues().Select(Parse)];
    }

    public TextPlace PlaceOf(JsonElement element)
    {
        _utf8.Span.Overlaps(JsonMarshal.GetRawUtf8Value(element), out int offset);
        return _start.After(_utf8.Span[..offset]);
    }

    public RefusalException FaultAt(JsonElement element, string cause) => _refuse($"{PlaceOf(element)}", cause);

    public RefusalException FaultAt(int offset, string cause) => _refuse($"{_start.After(_utf8.Span[..offset])}", cause);

    public static string CauseOf(JsonException error)
    {
        string cause = error.Message.Split(" LineNumber:")[0];
        return $"not valid JSON: {cause[..Math.Min(cause.Length, 200)].ReplaceLineEndings(" ")}";
    }

    private List<Range> FindValues()
    {
        var reader = new Utf8JsonReader(_utf8.Span, Lenient);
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
            throw _refuse($"{_start.Of(error)}", CauseOf(error));
        }
        catch (InvalidOperationException)
        {
            throw FaultAt((int)reader.TokenStartIndex, "a \\u escape in this text is half a character");
        }

        return values;
    }

    /// <summary>JSON starts with ASCII, so zero bytes give away a wide encoding even with no byte-order mark.</summary>
    public static Encoding? WideEncodingOf(ReadOnlySpan<byte> saved) => saved switch
    {
        [0xFF, 0xFE, 0, 0, ..] or [not 0, 0, 0, 0, ..] => Encoding.UTF32,
        [0, 0, 0xFE, 0xFF, ..] or [0, 0, 0, not 0, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: false),
        [0xFF, 0xFE, ..] or [not 0, 0, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] or [0, not 0, ..] => Encoding.BigEndianUnicode,
        _ => null,
    };
}
