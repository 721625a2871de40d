using System.Buffers.Binary;
using System.IO.Hashing;

namespace Tossup.Venue;

/// <summary>
/// The head of one batch of records in a file. A batch is there whole, or not at all. A frame with no records marks a
/// clean stop in a segment, and the end of a snapshot.
/// </summary>
internal readonly record struct Frame(int Length, int Count, long FirstSequence, ulong Checksum)
{
    public const int Size = 32;

    public long LastSequence => FirstSequence + Count - 1;

    /// <summary>Packs records as a frame that belongs at <paramref name="offset"/>.</summary>
    public static ReadOnlySpan<byte> Pack(Packer packer, RecordBatch records, long firstSequence, long offset)
    {
        packer.Clear().Reserve(Size);
        Span<byte> bytes = packer.Put(records).Written;
        var head = new Frame(bytes.Length - Size, records.Count, firstSequence, XxHash3.HashToUInt64(bytes[Size..]));
        head.WriteHead(bytes, offset);
        return bytes;
    }

    /// <summary>Packs this frame again, for another place.</summary>
    public ReadOnlySpan<byte> Repack(Packer packer, ReadOnlySpan<byte> body, long offset)
    {
        Span<byte> bytes = packer.Clear().Reserve(Size + body.Length);
        body.CopyTo(bytes[Size..]);
        WriteHead(bytes, offset);
        return bytes;
    }

    /// <summary>Null unless these bytes are the head of a frame that was written at this very offset.</summary>
    public static Frame? ReadHead(ReadOnlySpan<byte> bytes, long offset)
    {
        if (bytes.Length < Size || BinaryPrimitives.ReadUInt64LittleEndian(bytes[24..]) != HeadChecksum(bytes, offset))
        {
            return null;
        }

        var frame = new Frame(
            BinaryPrimitives.ReadInt32LittleEndian(bytes),
            BinaryPrimitives.ReadInt32LittleEndian(bytes[4..]),
            BinaryPrimitives.ReadInt64LittleEndian(bytes[8..]),
            BinaryPrimitives.ReadUInt64LittleEndian(bytes[16..]));
        return frame is { Length: >= 0, Count: >= 0 } ? frame : null;
    }

    public bool Matches(ReadOnlySpan<byte> body) => body.Length == Length && XxHash3.HashToUInt64(body) == Checksum;

    private void WriteHead(Span<byte> bytes, long offset)
    {
        BinaryPrimitives.WriteInt32LittleEndian(bytes, Length);
        BinaryPrimitives.WriteInt32LittleEndian(bytes[4..], Count);
        BinaryPrimitives.WriteInt64LittleEndian(bytes[8..], FirstSequence);
        BinaryPrimitives.WriteUInt64LittleEndian(bytes[16..], Checksum);
        BinaryPrimitives.WriteUInt64LittleEndian(bytes[24..], HeadChecksum(bytes, offset));
    }

    private static ulong HeadChecksum(ReadOnlySpan<byte> bytes, long offset) => XxHash3.HashToUInt64(bytes[..24], seed: offset);
}
