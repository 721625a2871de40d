using System.Buffers.Binary;
using System.Net;
using System.Text;

namespace Tossup.Bench;

/// <summary>Just enough of a WebSocket client to count a book's frames and check their <c>seq</c>.</summary>
internal sealed class Subscriber(int port) : IDisposable
{
    public const string Path = "/trade-api/ws/v2";

    private const byte WholeText = 0x81;
    private const byte Ping = 0x89;
    private const byte Masked = 0x80;
    private const byte LongLength = 126;

    private readonly HttpConnection _connection = new(port);
    private readonly byte[] _buffer = new byte[32 * 1024];
    private int _buffered;
    private long _lastSeq;

    /// <summary>If set, it gets each frame that has a <c>seq</c>.</summary>
    public List<byte[]>? Recording { get; set; }

    public static byte[] Upgrade(string signature)
    {
        const string Asking = "Connection: Upgrade\r\nUpgrade: websocket\r\nSec-WebSocket-Version: 13\r\n";
        string key = $"Sec-WebSocket-Key: {Convert.ToBase64String(Guid.NewGuid().ToByteArray())}\r\n";
        return Encoding.UTF8.GetBytes(HttpConnection.Head("GET", Path, Asking + key + signature));
    }

    public static byte[] Command(string market)
    {
        byte[] command = Encoding.UTF8.GetBytes(
            $$$"""{"id":1,"cmd":"subscribe","params":{"channels":["orderbook_delta"],"market_ticker":"{{{market}}}"}}""");

        // A mask of zeros leaves the text as it is.
        return [WholeText, (byte)(Masked | command.Length), 0, 0, 0, 0, .. command];
    }

    public void Open(string signature)
    {
        _connection.Send(Upgrade(signature));
        _connection.Receive(HttpStatusCode.SwitchingProtocols);
    }

    public void Subscribe(string market) => _connection.Send(Command(market));

    /// <summary>Fails on a gap, an error or a close.</summary>
    public async Task ReadUpToAsync(long seq)
    {
        while (_lastSeq < seq)
        {
            int count = await _connection.Socket.ReceiveAsync(_buffer.AsMemory(_buffered));
            if (count == 0) throw new IOException($"A subscriber was dropped after seq {_lastSeq}.");

            ReadOnlySpan<byte> rest = TakeFrames(_buffer.AsSpan(0, _buffered + count));
            rest.CopyTo(_buffer);
            _buffered = rest.Length;
        }
    }

    public void Dispose() => _connection.Dispose();

    private ReadOnlySpan<byte> TakeFrames(ReadOnlySpan<byte> bytes)
    {
        while (bytes.Length >= 4)
        {
            (int start, int length) =
                bytes[1] < LongLength ? (2, bytes[1]) : (4, BinaryPrimitives.ReadUInt16BigEndian(bytes[2..]));
            if (bytes.Length < start + length) break;

            if (bytes[0] != Ping) Check(bytes.Slice(start, length));
            bytes = bytes[(start + length)..];
        }

        return bytes;
    }

    private void Check(ReadOnlySpan<byte> frame)
    {
        if (Text.NumberAfter("\"seq\":"u8, frame) == _lastSeq + 1)
        {
            _lastSeq++;
            Recording?.Add(frame.ToArray());
        }
        else if (frame.IndexOf("\"subscribed\""u8) < 0)
        {
            throw new InvalidDataException($"After seq {_lastSeq} came {Encoding.UTF8.GetString(frame)}");
        }
    }
}
