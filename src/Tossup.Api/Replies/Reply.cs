using System.Buffers;
using System.Text.Json;
using Microsoft.AspNetCore.Http;
using Tossup.Engine;
using Tossup.Venue;

namespace Tossup.Api;

/// <summary>What a call answers. The body is written after the transaction, so it may hold only copies of engine state.</summary>
/// <param name="WriteFields">Writes the fields of the body's one object. Null sends no body.</param>
internal readonly record struct Reply(int Status, Action<KalshiWriter>? WriteFields)
{
    private const int LargestBufferKept = 1 << 18;

    [ThreadStatic]
    private static (ArrayBufferWriter<byte> Buffer, Utf8JsonWriter Json)? _spare;

    public static Reply Done { get; } = Ok(_ => { });

    public static Reply NoContent { get; } = new(StatusCodes.Status204NoContent, null);

    public static Reply CreatedWithNoBody { get; } = new(StatusCodes.Status201Created, null);

    /// <summary>For the log: what was refused, each with its place in a batch from 1, or with 0 for the whole request.</summary>
    public IEnumerable<(int Entry, ApiError Error)>? Errors { get; init; }

    /// <summary>The new orders that it tells of.</summary>
    public IReadOnlyList<OrderId>? Placed { get; init; }

    public static Reply Ok(Action<KalshiWriter> writeFields) => new(StatusCodes.Status200OK, writeFields);

    public static Reply Created(Action<KalshiWriter> writeFields) => new(StatusCodes.Status201Created, writeFields);

    public static implicit operator Reply(ApiError error) =>
        new(error.Status, error.Shape == ErrorShape.Empty ? null : error.Write) { Errors = [(0, error)] };

    public static implicit operator Reply(Rejection rejection) => Refusals.For(rejection);

    public static void Send(HttpResponse response, int status, ReadOnlySpan<byte> json)
    {
        response.StatusCode = status;
        if (json.IsEmpty) return;

        response.ContentType = "application/json";
        response.ContentLength = json.Length;
        response.BodyWriter.Write(json);
    }

    /// <summary>Writes the body, and lends it to <paramref name="use"/>.</summary>
    public T Render<T>(RestDialect dialect, VenueDirectory directory, Func<ReadOnlySpan<byte>, T> use)
    {
        if (WriteFields is null) return use([]);

        (ArrayBufferWriter<byte> buffer, Utf8JsonWriter json) = _spare ?? NewBuffer();
        _spare = null;
        json.WriteStartObject();
        WriteFields(new KalshiWriter(json, dialect, directory));
        json.WriteEndObject();
        json.Flush();
        T result = use(buffer.WrittenSpan);

        json.Reset();
        buffer.ResetWrittenCount();
        if (buffer.Capacity <= LargestBufferKept) _spare = (buffer, json);
        return result;
    }

    private static (ArrayBufferWriter<byte>, Utf8JsonWriter) NewBuffer()
    {
        var buffer = new ArrayBufferWriter<byte>();
        return (buffer, new Utf8JsonWriter(buffer, KalshiWriter.Options));
    }
}
