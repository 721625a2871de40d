using System.Buffers;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace Tossup.Operations;

public static class JsonText
{
    /// <summary>An object with the fields that <paramref name="writeFields"/> writes.</summary>
    /// <param name="buffer">One to reuse, for a caller that writes many.</param>
    public static string OfObject(
        Action<Utf8JsonWriter> writeFields, bool indented = false, ArrayBufferWriter<byte>? buffer = null) => Of(
        json =>
        {
            json.WriteStartObject();
            writeFields(json);
            json.WriteEndObject();
        },
        indented,
        buffer);

    public static string Of(Action<Utf8JsonWriter> write, bool indented, ArrayBufferWriter<byte>? buffer = null)
    {
        (buffer ??= new()).ResetWrittenCount();
        var options = new JsonWriterOptions { Indented = indented, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };
        using (var json = new Utf8JsonWriter(buffer, options)) write(json);
        return Encoding.UTF8.GetString(buffer.WrittenSpan);
    }

    public static void WriteObjects<T>(
        this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<Utf8JsonWriter, T> writeFields)
    {
        json.WriteStartArray(name);
        foreach (T item in items)
        {
            json.WriteStartObject();
            writeFields(json, item);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    public static void WriteStrings(this Utf8JsonWriter json, string name, IEnumerable<string> values)
    {
        json.WriteStartArray(name);
        foreach (string value in values) json.WriteStringValue(value);
        json.WriteEndArray();
    }
}
