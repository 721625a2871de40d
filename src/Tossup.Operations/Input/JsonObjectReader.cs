using System.Buffers;
using System.IO.Compression;
using System.Text;
using System.Text.Json;

namespace Tossup.Operations;

/// <summary>
/// The objects of a file too large to hold, one at a time. They may be in a row or in lists, in any Unicode encoding, and
/// the file may be gzipped.
/// </summary>
public sealed class JsonObjectReader : IDisposable
{
    private const int MaxObjectBytes = 16 << 20;

    private static readonly SearchValues<byte> Filler = SearchValues.Create(" \t\r\n,[]\uFEFF"u8);

    private readonly Stream _utf8;
    private readonly Func<string, string, RefusalException> _refuse;
    private byte[] _buffer = new byte[1 << 16];
    private int _start;
    private int _end;
    private TextPlace _place = TextPlace.Start;

    /// <param name="refuse">Words a fault, given its line:column and its cause.</param>
    public JsonObjectReader(string path, Func<string, string, RefusalException> refuse)
    {
        _refuse = refuse;
        bool isGzip = Head(path, isGzip: false) is [0x1F, 0x8B, ..];
        byte[] head = Head(path, isGzip);
        if (head is [0x50, 0x4B, 3, 4] or [0x28, 0xB5, 0x2F, 0xFD] or [0xFD, 0x37, 0x7A, 0x58] or [0x42, 0x5A, 0x68, _])
        {
            throw refuse($"{_place}", "this is compressed, but not with gzip; unpack it first");
        }

        Stream saved = Open(path, isGzip);
        _utf8 = JsonSource.WideEncodingOf(head) is Encoding wide
            ? Encoding.CreateTranscodingStream(saved, wide, Encoding.UTF8)
            : saved;
    }

    /// <summary>The line of the object that the file ended in the middle of, if it did.</summary>
    public long? CutShortAt { get; private set; }

    private Span<byte> Unread => _buffer.AsSpan(_start.._end);

    /// <summary>Null at the end. The object is valid until the next call.</summary>
    public JsonInput? Next(string name)
    {
        while (true)
        {
            SkipBetweenObjects();
            if (MeasureObject() is int length)
            {
                var source = new JsonSource(_buffer.AsMemory(_start, length), _refuse, _place);
                Consume(length);
                return source.Parse(name)[0];
            }

            if (Refill()) continue;

            if (Unread is [(byte)'{', ..]) CutShortAt = _place.Line;
            return null;
        }
    }

    public void Dispose() => _utf8.Dispose();

    private static Stream Open(string path, bool isGzip)
    {
        // Shared, since its recorder may still be writing.
        var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        if (file.CanSeek) return isGzip ? new GZipStream(file, CompressionMode.Decompress) : file;

        file.Dispose();
        throw new IOException("it is read more than once, so it must be a file and not a pipe");
    }

    private static byte[] Head(string path, bool isGzip)
    {
        using Stream stream = Open(path, isGzip);
        byte[] head = new byte[4];
        return head[..stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false)];
    }

    /// <summary>Passes white space, the punctuation of lists, byte-order marks and whole lines of comment.</summary>
    private void SkipBetweenObjects()
    {
        while (true)
        {
            Consume(Unread.IndexOfAnyExcept(Filler) is >= 0 and int gap ? gap : Unread.Length);
            if (Unread is not ([(byte)'#', ..] or [(byte)'/', (byte)'/', ..])) return;
            if (Unread.IndexOfAny("\r\n"u8) is not (>= 0 and int comment)) return;

            Consume(comment);
        }
    }

    /// <summary>Null if more must be read to find its end.</summary>
    private int? MeasureObject()
    {
        if (Unread is [] or [(byte)'#', ..] or [(byte)'/'] or [(byte)'/', (byte)'/', ..]) return null;
        if (Unread[0] != '{') throw _refuse($"{_place}", "a JSON object should start here");

        var reader = new Utf8JsonReader(Unread, isFinalBlock: false, new JsonReaderState(JsonSource.Lenient));
        try
        {
            return reader.Read() && reader.TrySkip() ? (int)reader.BytesConsumed : null;
        }
        catch (JsonException error)
        {
            throw _refuse($"{_place.Of(error)}", JsonSource.CauseOf(error));
        }
    }

    private void Consume(int count)
    {
        // A line feed after a carriage return that was already counted is no new line.
        bool endsLine = _start > 0 && _buffer[_start - 1] == '\r' && Unread[..count] is [(byte)'\n', ..];
        _place = _place.After(Unread[(endsLine ? 1 : 0)..count]);
        _start += count;
    }

    private bool Refill()
    {
        // One byte that was read stays, to tell whether it was a carriage return.
        int dropped = Math.Max(0, _start - 1);
        _buffer.AsSpan(dropped.._end).CopyTo(_buffer);
        (_start, _end) = (_start - dropped, _end - dropped);
        if (_end == MaxObjectBytes) throw _refuse($"{_place}", $"this object has not ended after {MaxObjectBytes >> 20} MB");
        if (_end == _buffer.Length) Array.Resize(ref _buffer, _buffer.Length * 2);

        int count = _utf8.ReadAtLeast(_buffer.AsSpan(_end), _buffer.Length - _end, throwOnEndOfStream: false);
        _end += count;
        return count > 0;
    }
}
