namespace Tossup.Venue;

/// <summary>A state as the files of a data folder hold it.</summary>
/// <param name="Segment">The segment in which reading ended.</param>
/// <param name="LastFrame">Where its last whole frame starts.</param>
/// <param name="End">Where that frame ends.</param>
/// <param name="TornBytes">How much follows that, from a write that never finished.</param>
internal sealed record Recovered(
    ExchangeState State, long LastSequence, FileHeader Segment, long LastFrame, long End, long TornBytes);

/// <summary>Rebuilds a state from the latest snapshot and the journal after it. It changes no file.</summary>
internal static class Recovery
{
    /// <summary>The number of the last segment, or 0 in a new folder, once it is sure that none is missing.</summary>
    public static int Survey(DataFiles files)
    {
        // Snapshots are listed first: a running venue makes one only after its segment.
        int lastSnapshot = files.Numbers(FileKind.Snapshot).LastOrDefault();
        int[] segments = files.Numbers(FileKind.Segment);
        int needed = Math.Max(Math.Max(lastSnapshot, segments.LastOrDefault()), files.Disk.Exists(files.HistoryPath) ? 1 : 0);
        if (segments.Length < needed)
        {
            int missing = segments.TakeWhile((number, index) => number == index + 1).Count() + 1;
            throw new DataFolderException(
                $"{files.PathOf(FileKind.Segment, missing)} is missing. Restore it, or the whole folder, from a backup.");
        }

        foreach (int number in segments) new FrameReader(files, FileKind.Segment, number).Dispose();
        return segments.Length;
    }

    /// <param name="snapshot">The one to start from, or 0 to replay the whole journal.</param>
    /// <param name="lastSequence">Where to stop, if before the end. It must be the last of a batch.</param>
    public static Recovered Load(
        DataFiles files,
        int snapshot,
        long lastSequence = long.MaxValue,
        Action<ExchangeState, RecordBatch>? afterBatch = null,
        CancellationToken stop = default)
    {
        (ExchangeState state, long reflected) = snapshot == 0 ? (new ExchangeState(), 0) : Snapshot.Read(files, snapshot, stop);
        using var journal = new JournalReader(files, reflected, () => lastSequence);
        if (journal.NextSequence != reflected + 1)
        {
            string path = files.PathOf(FileKind.Snapshot, snapshot);
            throw DataFiles.Damage(FileKind.Snapshot, path, 16, "it does not belong to this journal");
        }

        while (journal.TryRead(out RecordBatch batch))
        {
            Apply(state, batch, journal.Segment, stop);
            afterBatch?.Invoke(state, batch);
        }

        FrameReader last = journal.Segment;
        return new Recovered(state, journal.NextSequence - 1, last.Header, last.FrameStart, last.Offset, last.BytesLeft);
    }

    public static void Apply(ExchangeState state, RecordBatch batch, FrameReader source, CancellationToken stop)
    {
        stop.ThrowIfCancellationRequested();
        try
        {
            foreach (JournalRecord record in batch) state.Apply(record.Events, record.Time);
        }
        catch (Exception misfit) when (misfit is not OutOfMemoryException)
        {
            throw source.DamageInFrame("its events do not follow from those before", misfit);
        }
    }
}
