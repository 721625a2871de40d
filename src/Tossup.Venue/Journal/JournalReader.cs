namespace Tossup.Venue;

/// <summary>Reads the journal batch by batch, across its segments, and checks all that it reads.</summary>
public sealed class JournalReader : IDisposable
{
    private readonly DataFiles _files;
    private readonly Func<long> _lastWanted;
    private readonly long _after;
    private readonly RecordBuffer _records = new();
    private FrameReader _segment;

    /// <param name="lastWanted">The sequence to stop at, asked anew for each batch.</param>
    internal JournalReader(DataFiles files, long after, Func<long> lastWanted)
    {
        (_files, _after, _lastWanted) = (files, after, lastWanted);
        _segment = new FrameReader(files, FileKind.Segment, SegmentHolding(files, after + 1));
        NextSequence = _segment.Header.Sequence;
    }

    internal long NextSequence { get; private set; }
    internal FrameReader Segment => _segment;

    /// <summary>
    /// Gives the next records, which are valid until the next call. False when there are no more for now: the reader of a
    /// running venue can be asked again later.
    /// </summary>
    /// <exception cref="DataFolderException">The journal is damaged.</exception>
    public bool TryRead(out RecordBatch batch)
    {
        batch = default;
        if (NextBatch() is not Frame frame) return false;

        _segment.Unpack(frame, _records);
        int seen = (int)Math.Max(0, _after + 1 - frame.FirstSequence);
        batch = new RecordBatch(_records, seen, frame.Count - seen);
        return true;
    }

    /// <summary>What to throw when the batch that was read last passed its checksum, and yet makes no sense.</summary>
    public DataFolderException DamageInBatch(string cause, Exception misfit) => _segment.DamageInFrame(cause, misfit);

    public void Dispose() => _segment.Dispose();

    /// <summary>The next frame that has a wanted record, left undecoded in <see cref="Segment"/>.</summary>
    internal Frame? NextBatch()
    {
        while (NextSequence <= _lastWanted() && NextFrame() is Frame frame)
        {
            if (frame.FirstSequence != NextSequence) throw _segment.DamageInFrame($"record {NextSequence} should be here");

            NextSequence += frame.Count;
            if (frame.Count > 0 && frame.LastSequence > _after) return frame;
        }

        return null;
    }

    /// <summary>
    /// Null at the end, or at a torn tail. Each batch is flushed before the next is begun, so a crash can tear only the
    /// last: a bad frame with anything begun after it is damage.
    /// </summary>
    private Frame? NextFrame()
    {
        while (true)
        {
            if (_segment.Next() is Frame frame) return frame;

            int next = _segment.Header.Number + 1;
            bool hasNextSegment = _files.Disk.Exists(_files.PathOf(FileKind.Segment, next));
            if (!hasNextSegment && !_segment.HasLaterFrame()) return null;

            // A running venue may have finished this frame only after our first look.
            if (_segment.Next() is Frame finished) return finished;
            if (_segment.BytesLeft > 0) throw _segment.Damage("a batch fails its checksum, and later ones follow it");

            var following = new FrameReader(_files, FileKind.Segment, next);
            using FrameReader ended = _segment;
            _segment = following;
            if (following.Header.Sequence != NextSequence)
            {
                throw ended.Damage($"it ends before record {following.Header.Sequence - 1}");
            }
        }
    }

    private static int SegmentHolding(DataFiles files, long sequence)
    {
        (int low, int high) = (1, files.Numbers(FileKind.Segment).LastOrDefault(1));
        while (low < high)
        {
            int middle = (low + high + 1) / 2;
            using var segment = new FrameReader(files, FileKind.Segment, middle);
            (low, high) = segment.Header.Sequence <= sequence ? (middle, high) : (low, middle - 1);
        }

        return low;
    }
}
