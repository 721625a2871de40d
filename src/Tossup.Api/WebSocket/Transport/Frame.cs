using System.Buffers.Binary;
using System.Buffers.Text;
using Tossup.Engine;

namespace Tossup.Api;

/// <summary>A message that is encoded once, and shared by all who get it. Only its sid and seq differ between them.</summary>
internal sealed class Frame
{
    private const int LongestHeader = 10;
    private const int LongestNumbers = 56;
    private const int AlreadyFramed = -1;
    private const byte FinalText = 0x81;

    private readonly byte[] _bytes;
    private readonly int _numbersAt;

    /// <param name="numbersAt">Where in the JSON the sid and seq go.</param>
    public Frame(byte[] json, int numbersAt) => (_bytes, _numbersAt) = (json, numbersAt);

    public static Frame Heartbeat { get; } = new([0x89, 9, .. "heartbeat"u8], AlreadyFramed) { Type = "ping" };

    public string Type { get; init; } = "";

    /// <summary>Set in a book's frames and in tickers.</summary>
    public MarketId Market { get; init; }
    public SocketError? Error { get; init; }

    /// <summary>Whether it is the snapshot of a listed market.</summary>
    public bool IsSnapshot => Type == "orderbook_snapshot" && Market != default;
    public bool IsOfBook => IsSnapshot || Type == "orderbook_delta";

    /// <summary>The most bytes that it takes on the wire.</summary>
    public int Size => LongestHeader + LongestNumbers + _bytes.Length;

    /// <summary>A ping, pong or close, complete with its header.</summary>
    public static Frame Control(byte[] framed) => new(framed, AlreadyFramed);

    /// <summary>Writes it for one reader, and returns its length. A sid or seq of 0 is left out.</summary>
    public int WriteTo(Span<byte> wire, int sid, long seq)
    {
        if (_numbersAt == AlreadyFramed) return Append(wire, 0, _bytes);

        Span<byte> numbers = stackalloc byte[LongestNumbers];
        numbers = numbers[..AppendNumber(numbers, AppendNumber(numbers, 0, ",\"sid\":"u8, sid), ",\"seq\":"u8, seq)];
        int end = WriteHeader(wire, _bytes.Length + numbers.Length);
        end = Append(wire, end, _bytes.AsSpan(.._numbersAt));
        end = Append(wire, end, numbers);
        return Append(wire, end, _bytes.AsSpan(_numbersAt..));
    }

    /// <summary>What one reader reads in it.</summary>
    public ReadOnlySpan<byte> TextFor(int sid, long seq)
    {
        byte[] wire = new byte[Size];
        int end = WriteTo(wire, sid, seq);
        return wire.AsSpan((wire[1] switch { 126 => 4, 127 => LongestHeader, _ => 2 })..end);
    }

    private static int WriteHeader(Span<byte> wire, int length)
    {
        wire[0] = FinalText;
        switch (length)
        {
            case < 126:
                wire[1] = (byte)length;
                return 2;
            case <= ushort.MaxValue:
                wire[1] = 126;
                BinaryPrimitives.WriteUInt16BigEndian(wire[2..], (ushort)length);
                return 4;
            default:
                wire[1] = 127;
                BinaryPrimitives.WriteInt64BigEndian(wire[2..], length);
                return LongestHeader;
        }
    }

    private static int AppendNumber(Span<byte> target, int at, ReadOnlySpan<byte> name, long number)
    {
        if (number == 0) return at;

        at = Append(target, at, name);
        Utf8Formatter.TryFormat(number, target[at..], out int digits);
        return at + digits;
    }

    private static int Append(Span<byte> target, int at, ReadOnlySpan<byte> bytes)
    {
        bytes.CopyTo(target[at..]);
        return at + bytes.Length;
    }
}
