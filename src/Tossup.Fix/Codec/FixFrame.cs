using System.Numerics;

namespace Tossup.Fix.Codec;

internal enum FrameStatus
{
    Complete,
    NeedMore,
    Garbled,
    TooLarge,
}

/// <summary>The envelope of a message: BeginString, BodyLength and MsgType in front, and CheckSum behind.</summary>
internal static class FixFrame
{
    public const byte Soh = 0x01;
    public const int MaxLength = 64 * 1024;
    public const int TrailerLength = 7;
    private const int MaxPrefixLength = 32;

    public static ReadOnlySpan<byte> Version => "FIXT.1.1"u8;

    /// <summary>How every version of FIX starts. The wrong version still frames, so that its sender can be told.</summary>
    public static ReadOnlySpan<byte> Start => "8=FIX"u8;

    /// <summary>Measures the message at the front of <paramref name="input"/>, which begins with <see cref="Start"/>.</summary>
    public static FrameStatus Measure(ReadOnlySpan<byte> input, out int length)
    {
        length = 0;
        ReadOnlySpan<byte> prefix = input[..Math.Min(input.Length, MaxPrefixLength)];
        int lengthAt = prefix.IndexOf(Soh) + 1;
        int bodyAt = lengthAt + prefix[lengthAt..].IndexOf(Soh) + 1;
        if (bodyAt == lengthAt) return prefix.Length < MaxPrefixLength ? FrameStatus.NeedMore : FrameStatus.Garbled;

        // A second '=' in the first field means that a cut-off message has run into the next one.
        if (prefix[Start.Length..lengthAt].Contains((byte)'=')) return FrameStatus.Garbled;
        if (prefix[lengthAt..(bodyAt - 1)] is not [(byte)'9', (byte)'=', .. var digits]) return FrameStatus.Garbled;
        if (!FixNumber.IsDigits(digits)) return FrameStatus.Garbled;
        if (!FixNumber.TryRead(digits, out int bodyLength) || bodyLength > MaxLength - bodyAt - TrailerLength)
        {
            return FrameStatus.TooLarge;
        }

        int trailerAt = bodyAt + bodyLength;
        length = trailerAt + TrailerLength;
        if (input.Length < length) return HasOverrun(input[bodyAt..]) ? FrameStatus.Garbled : FrameStatus.NeedMore;

        Span<byte> trailer = stackalloc byte[TrailerLength];
        WriteTrailer(input[..trailerAt], trailer);
        bool isSound = input[bodyAt..].StartsWith("35="u8)
            && input[trailerAt - 1] == Soh
            && input[trailerAt..].StartsWith(trailer);
        return isSound ? FrameStatus.Complete : FrameStatus.Garbled;
    }

    public static void WriteTrailer(ReadOnlySpan<byte> message, Span<byte> trailer)
    {
        "10=000\u0001"u8.CopyTo(trailer);
        FixNumber.WritePadded(CheckSum(message), trailer[3..6]);
    }

    // A BodyLength that is too long would otherwise hold up the sound messages behind it until enough bytes had come.
    private static bool HasOverrun(ReadOnlySpan<byte> body) => body.IndexOf("\u00018=FIX"u8) >= 0;

    private static byte CheckSum(ReadOnlySpan<byte> message)
    {
        // Bytes wrap at 256, which is the modulus that FIX asks for.
        Vector<byte> lanes = Vector<byte>.Zero;
        for (; message.Length >= Vector<byte>.Count; message = message[Vector<byte>.Count..]) lanes += new Vector<byte>(message);

        byte sum = Vector.Sum(lanes);
        foreach (byte next in message) sum += next;
        return sum;
    }
}
