using System.Buffers.Binary;
using System.IO.Hashing;

namespace Tossup.Venue;

/// <summary>
/// The start of a segment or snapshot: its kind, format version and number, a sequence, and a checksum of those.
/// </summary>
/// <param name="Sequence">The first record of a segment, or the first that a snapshot does not reflect.</param>
internal readonly record struct FileHeader(FileKind Kind, int Number, long Sequence, int Version = FileHeader.FormatVersion)
{
    public const int FormatVersion = 2;
    public const int Size = 32;

    public void WriteTo(IFile file)
    {
        Span<byte> bytes = stackalloc byte[Size];
        MagicOf(Kind).CopyTo(bytes);
        BinaryPrimitives.WriteInt32LittleEndian(bytes[8..], Version);
        BinaryPrimitives.WriteInt32LittleEndian(bytes[12..], Number);
        BinaryPrimitives.WriteInt64LittleEndian(bytes[16..], Sequence);
        BinaryPrimitives.WriteUInt64LittleEndian(bytes[24..], XxHash3.HashToUInt64(bytes[..24]));
        file.Write(bytes, 0);
    }

    public static FileHeader Read(IFile file, FileKind kind, int number, string path)
    {
        Span<byte> bytes = stackalloc byte[Size];
        if (file.Read(bytes, 0) < Size || !bytes.StartsWith(MagicOf(kind)))
        {
            throw DataFiles.Damage(kind, path, 0, "it has no header");
        }

        // Read before the checksum, which a later format may keep elsewhere.
        int version = BinaryPrimitives.ReadInt32LittleEndian(bytes[8..]);
        if (version > FormatVersion)
        {
            throw new DataFolderException(
                $"{path} has format {version} at offset 8, and this Tossup reads up to format {FormatVersion}. "
                + "Use the newer Tossup that wrote it or, if none did, restore it from a backup.");
        }

        if (BinaryPrimitives.ReadUInt64LittleEndian(bytes[24..]) != XxHash3.HashToUInt64(bytes[..24]))
        {
            throw DataFiles.Damage(kind, path, 0, "its header fails its checksum");
        }

        int named = BinaryPrimitives.ReadInt32LittleEndian(bytes[12..]);
        return named == number
            ? new FileHeader(kind, number, BinaryPrimitives.ReadInt64LittleEndian(bytes[16..]), version)
            : throw DataFiles.Damage(kind, path, 12, $"it was written as number {named}");
    }

    private static ReadOnlySpan<byte> MagicOf(FileKind kind) => kind == FileKind.Segment ? "TOSSUP-J"u8 : "TOSSUP-S"u8;
}
