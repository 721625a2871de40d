using System.IO.Compression;

namespace Tossup.Venue;

/// <summary>
/// The rows of 64 consecutive numbers, which SQLite stores as one: an insert costs it more than an order costs the engine.
/// Each row is there as its place and its bytes, in the order in which they came. Neighbours are much alike, so a block is
/// compressed, which leaves the disk to the journal's flushes.
/// </summary>
internal sealed class Block
{
    public const int Size = 64;

    private const int Quality = 1;
    private const int WindowBits = 14;

    private readonly ArraySegment<byte>[] _rows = new ArraySegment<byte>[Size];
    private readonly Unpacker _unpacker = new();
    private byte[] _bytes = [];

    /// <summary>A bit for each place that has a row.</summary>
    public ulong Places { get; private set; }

    /// <summary>All its rows, to which more can be appended.</summary>
    public ArraySegment<byte> Rows { get; private set; }

    public ArraySegment<byte> this[int place] => _rows[place];

    public static (long Block, int Place) Locate(long number) => (number / Size, (int)(number % Size));

    public static void Append(Packer rows, int place, ReadOnlySpan<byte> row) => rows.Put(place).Put(row);

    /// <summary>The stored form, which is valid until the packer is used again.</summary>
    public static ReadOnlySpan<byte> Pack(ReadOnlySpan<byte> rows, Packer packer)
    {
        int start = packer.Clear().Put(rows.Length).Length;
        Span<byte> room = packer.Reserve(BrotliEncoder.GetMaxCompressedLength(rows.Length));
        return BrotliEncoder.TryCompress(rows, room, out int length, Quality, WindowBits)
            ? packer.Written[..(start + length)]
            : throw new InvalidOperationException("A block cannot be compressed.");
    }

    /// <exception cref="InvalidDataException">It is damaged.</exception>
    public Block Load(ArraySegment<byte> stored)
    {
        int length = _unpacker.Load(stored).Int32();
        if (_bytes.Length < length) _bytes = new byte[2 * length];
        if (!BrotliDecoder.TryDecompress(_unpacker.Rest, _bytes, out int written) || written != length)
        {
            throw new InvalidDataException("a block of rows is damaged");
        }

        (Rows, Places) = (new ArraySegment<byte>(_bytes, 0, length), 0);
        for (_unpacker.Load(Rows); !_unpacker.IsAtEnd;)
        {
            int place = _unpacker.Int32();
            _rows[place] = _unpacker.Bytes();
            Places |= 1UL << place;
        }

        return this;
    }
}
