using System.Buffers;
using System.IO.Pipelines;
using System.Text.Json;
using System.Text.Unicode;
using Microsoft.AspNetCore.Http;

namespace Tossup.Api;

/// <summary>A request's body: a JSON object, or the reason that it is not one. The default is an empty body.</summary>
internal readonly record struct Payload(JsonDocument? Document, ApiError? Fault) : IDisposable
{
    private const int MaxBytes = 1 << 20;
    // That of every JSON reader which is not told otherwise.
    private const int MaxDepth = 64;

    public static readonly ApiError NotJson =
        new(400, "invalid_content_type", "send the body as Content-Type: application/json") { Shape = ErrorShape.TopLevel };

    public JsonElement Root => Document?.RootElement ?? default;

    /// <summary>As it was sent, if it could be read.</summary>
    public byte[]? Bytes { get; private init; }

    public static async ValueTask<Payload> ReadAsync(HttpRequest request)
    {
        byte[]? bytes;
        try
        {
            bytes = request.ContentLength > MaxBytes ? null : await ReadBytesAsync(request.BodyReader);
        }
        catch (IOException broken)
        {
            return Undecodable($"the body cannot be read: {broken.Message}");
        }

        if (bytes is null) return Undecodable($"the body is over {MaxBytes} bytes");
        if (bytes.Length == 0) return default;
        return (IsJson(request.ContentType) ? Parse(bytes) : new Payload(null, NotJson)) with { Bytes = bytes };
    }

    /// <summary>A field of the object, with no check of its type. Undefined if there is none.</summary>
    public JsonElement Peek(string name) =>
        Document is not null && Root.TryGetProperty(name, out JsonElement value) ? value : default;

    public void Dispose() => Document?.Dispose();

    /// <summary>Null if there are too many.</summary>
    private static async ValueTask<byte[]?> ReadBytesAsync(PipeReader reader)
    {
        ReadResult read = await reader.ReadAsync();
        while (!read.IsCompleted && read.Buffer.Length <= MaxBytes)
        {
            reader.AdvanceTo(read.Buffer.Start, read.Buffer.End);
            read = await reader.ReadAsync();
        }

        byte[]? bytes = read.Buffer.Length <= MaxBytes ? read.Buffer.ToArray() : null;
        reader.AdvanceTo(read.Buffer.End);
        return bytes;
    }

    public static bool IsJson(ReadOnlySpan<char> contentType)
    {
        ReadOnlySpan<char> mediaType = contentType.IndexOf(';') is >= 0 and int end ? contentType[..end] : contentType;
        return mediaType.Trim().Equals("application/json", StringComparison.OrdinalIgnoreCase);
    }

    private static Payload Parse(byte[] bytes)
    {
        try
        {
            if (!IsUnicode(bytes)) return Undecodable("the body is not valid Unicode text");
            var document = JsonDocument.Parse(bytes);
            if (document.RootElement.ValueKind == JsonValueKind.Object) return new Payload(document, null);
            document.Dispose();
            return Undecodable("the body must be a JSON object");
        }
        catch (JsonException broken)
        {
            string depth = IsTooDeep(bytes) ? $": it nests more than {MaxDepth} deep" : "";
            return Undecodable($"malformed JSON at line {broken.LineNumber + 1}, byte {broken.BytePositionInLine + 1}{depth}");
        }
    }

    private static bool IsTooDeep(ReadOnlySpan<byte> json)
    {
        var reader = new Utf8JsonReader(json, new JsonReaderOptions { MaxDepth = MaxDepth + 1 });
        try
        {
            while (reader.CurrentDepth < MaxDepth && reader.Read()) continue;
            return reader.CurrentDepth == MaxDepth;
        }
        catch (JsonException)
        {
            return false;
        }
    }

    // JsonDocument takes bad UTF-8 and half a surrogate pair, and throws only later, when the text is read.
    private static bool IsUnicode(ReadOnlySpan<byte> json)
    {
        if (!Utf8.IsValid(json)) return false;
        if (json.IndexOf("\\u"u8) < 0) return true;

        try
        {
            for (var reader = new Utf8JsonReader(json); reader.Read();)
            {
                if (reader.ValueIsEscaped) reader.GetString();
            }

            return true;
        }
        catch (InvalidOperationException)
        {
            return false;
        }
    }

    private static Payload Undecodable(string cause) => new(null, ApiError.Undecodable(cause));
}
