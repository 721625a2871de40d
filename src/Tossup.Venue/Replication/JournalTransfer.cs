using System.Text;

namespace Tossup.Venue;

/// <summary>Copies the end of a journal, and a snapshot, to a node that has the start. It is a stream of tagged pieces.</summary>
internal static class JournalTransfer
{
    private const int BufferSize = 256 * 1024;

    private enum Piece : byte
    {
        /// <summary>The batches that follow begin a segment, so a snapshot may stand before them.</summary>
        Segment = 1,

        /// <summary>A frame at offset 0.</summary>
        Batch = 2,

        /// <summary>The first record that it does not reflect, a length, and the file without its header.</summary>
        Snapshot = 3,
        End = 4,
    }

    public static void Send(DataFiles files, long after, long through, Stream to)
    {
        using var writer = new BinaryWriter(new BufferedStream(to, BufferSize), Encoding.UTF8, leaveOpen: true);
        using var journal = new JournalReader(files, after, () => through);
        (var packer, int segment) = (new Packer(), 0);
        while (journal.NextBatch() is Frame frame)
        {
            if (segment != journal.Segment.Header.Number) writer.Write((byte)Piece.Segment);
            segment = journal.Segment.Header.Number;
            writer.Write((byte)Piece.Batch);
            writer.Write(frame.Repack(packer, journal.Segment.Body, offset: 0));
        }

        SendSnapshot(files, after, through, writer);
        writer.Write((byte)Piece.End);
    }

    /// <summary>Adds segments to a stopped venue's folder. Each is flushed once, and is there whole or not at all.</summary>
    public static bool TryReceiveFiles(Stream from, DataFiles files, long after)
    {
        using BinaryReader reader = ReaderOf(from);
        Dictionary<long, int> segmentsByStart = [];
        (long next, int number) = (after + 1, files.Numbers(FileKind.Segment).Last());
        try
        {
            var piece = (Piece)reader.ReadByte();
            while (piece == Piece.Segment)
            {
                segmentsByStart[next] = ++number;
                files.Publish(FileKind.Segment, number, file => (piece, next) = ReceiveSegment(reader, file, number, next));
            }

            if (piece == Piece.Snapshot) ReceiveSnapshot(reader, files, segmentsByStart);
            return true;
        }
        catch (IOException)
        {
            // The peer has gone. If it is the disk that failed, the venue finds that out as it opens.
            return false;
        }
    }

    /// <summary>Each batch is valid until the next is asked for.</summary>
    public static IEnumerable<ArraySegment<byte>> ReadBatches(Stream from)
    {
        using BinaryReader reader = ReaderOf(from);
        byte[] buffer = [];
        for (Piece piece; (piece = (Piece)reader.ReadByte()) is Piece.Segment or Piece.Batch;)
        {
            if (piece == Piece.Batch) yield return ReadBatch(reader, ref buffer, out _);
        }
    }

    private static void SendSnapshot(DataFiles files, long after, long through, BinaryWriter writer)
    {
        int number = files.Numbers(FileKind.Snapshot).LastOrDefault();
        if (number == 0) return;

        string path = files.PathOf(FileKind.Snapshot, number);
        using IFile snapshot = files.Disk.OpenToRead(path);
        long sequence = FileHeader.Read(snapshot, FileKind.Snapshot, number, path).Sequence;
        if (sequence <= after || sequence > through) return;

        writer.Write((byte)Piece.Snapshot);
        writer.Write(sequence);
        writer.Write(snapshot.Length);
        byte[] buffer = new byte[BufferSize];
        for (long offset = FileHeader.Size; snapshot.Read(buffer, offset) is > 0 and int read; offset += read)
        {
            writer.Write(buffer, 0, read);
        }
    }

    private static (Piece Following, long Next) ReceiveSegment(BinaryReader reader, IFile file, int number, long next)
    {
        new FileHeader(FileKind.Segment, number, next).WriteTo(file);
        (var packer, long end) = (new Packer(), FileHeader.Size);
        byte[] buffer = [];
        Piece piece;
        while ((piece = (Piece)reader.ReadByte()) == Piece.Batch)
        {
            ArraySegment<byte> batch = ReadBatch(reader, ref buffer, out Frame frame);
            if (frame.FirstSequence != next) throw new IOException($"Record {next} was not sent.");

            file.Write(frame.Repack(packer, batch[Frame.Size..], end), end);
            (end, next) = (end + batch.Count, frame.LastSequence + 1);
        }

        return (piece, next);
    }

    private static void ReceiveSnapshot(BinaryReader reader, DataFiles files, Dictionary<long, int> segmentsByStart)
    {
        (long sequence, long length) = (reader.ReadInt64(), reader.ReadInt64());
        int number = segmentsByStart[sequence];
        files.Publish(FileKind.Snapshot, number, file =>
        {
            new FileHeader(FileKind.Snapshot, number, sequence).WriteTo(file);
            byte[] buffer = new byte[BufferSize];
            for (long offset = FileHeader.Size; offset < length; offset += BufferSize)
            {
                Span<byte> part = buffer.AsSpan(0, (int)Math.Min(BufferSize, length - offset));
                reader.ReadExactly(part);
                file.Write(part, offset);
            }
        });
    }

    private static ArraySegment<byte> ReadBatch(BinaryReader reader, ref byte[] buffer, out Frame frame)
    {
        if (buffer.Length < Frame.Size) buffer = new byte[BufferSize];
        reader.ReadExactly(buffer.AsSpan(0, Frame.Size));
        frame = Frame.ReadHead(buffer, offset: 0) ?? throw Garbled();
        if (buffer.Length < Frame.Size + frame.Length) Array.Resize(ref buffer, Frame.Size + frame.Length);

        Span<byte> body = buffer.AsSpan(Frame.Size, frame.Length);
        reader.ReadExactly(body);
        return frame.Matches(body) ? new ArraySegment<byte>(buffer, 0, Frame.Size + frame.Length) : throw Garbled();

        static IOException Garbled() => new("A batch that a peer sent fails its checksum.");
    }

    private static BinaryReader ReaderOf(Stream from) =>
        new(new BufferedStream(from, BufferSize), Encoding.UTF8, leaveOpen: true);
}
