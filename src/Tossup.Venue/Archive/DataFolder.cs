namespace Tossup.Venue;

/// <summary>What a sound data folder holds.</summary>
/// <param name="Warnings">Things that a start would mend by itself.</param>
public sealed record FolderReport(int Segments, long Records, AuditReport Audit, IReadOnlyList<string> Warnings);

/// <summary>
/// Reads a data folder, whether or not a venue is running on it, and changes none of its data.
/// Each call throws <see cref="DataFolderException"/> where a start would, and when a file cannot be read or written.
/// </summary>
public static class DataFolder
{
    private const int CopyChunk = 1024 * 1024;

    /// <summary>
    /// Replays the whole journal, compares the snapshot with it on the way, audits the result, and checks the history.
    /// </summary>
    public static FolderReport Verify(string folder) => Using(folder, files =>
    {
        // The history and the snapshot are read first, so that a running venue cannot put them ahead of the journal as read.
        var history = new HistoryDatabase(files.HistoryPath, isDurable: true);
        history.CheckIntegrity();
        long progress = history.StoredProgress();
        (string Path, string Hash, long Sequence)? unmatched = null;
        WithLatestSnapshot(files, number =>
        {
            (ExchangeState state, long sequence) = Snapshot.Read(files, number);
            unmatched = (files.PathOf(FileKind.Snapshot, number), StateHash.OfWhole(state), sequence);
        });

        Recovered whole = Recovery.Load(files, snapshot: 0, afterBatch: (state, batch) =>
        {
            if (batch[^1].Sequence == unmatched?.Sequence && StateHash.OfWhole(state) == unmatched.Value.Hash) unmatched = null;
        });
        if (unmatched is { } snapshot) throw DataFiles.Damage(FileKind.Snapshot, snapshot.Path, 0, "it differs from the journal");

        List<string> warnings = [];
        if (whole.TornBytes > 0)
        {
            string torn = files.PathOf(FileKind.Segment, whole.Segment.Number);
            warnings.Add($"{torn} ends in {whole.TornBytes} bytes of an unfinished write, "
                + $"at offset {whole.End}. Unless a running exchange finishes it, the next start cuts it.");
        }

        history.Fits(progress, whole, warnings.Add);
        return new FolderReport(whole.Segment.Number, whole.LastSequence, AuditReport.Of(whole.State), warnings);
    });

    /// <summary>Copies all that was acknowledged before the call into a new or empty folder, and verifies the copy.</summary>
    public static FolderReport Backup(string folder, string destination) => Using(folder, files =>
    {
        if (Directory.Exists(destination) && Directory.EnumerateFileSystemEntries(destination).Any())
        {
            throw new DataFolderException($"{destination} is not empty. A backup needs a new or empty folder.");
        }

        using (FolderLease lease = FolderLease.Take(destination))
        {
            var copy = new DataFiles(files.Disk, lease.Path);
            WithLatestSnapshot(files, number => Copy(files, copy, FileKind.Snapshot, number, long.MaxValue));
            (int last, long end) = EndOfJournal(files);

            // The first segment goes last: without it, a copy that was interrupted is refused and not taken for a whole one.
            for (int number = last; number >= 1; number--)
            {
                Copy(files, copy, FileKind.Segment, number, number == last ? end : long.MaxValue);
            }
        }

        return Verify(destination);
    });

    /// <summary>Writes one table of everything that has happened, oldest first, and returns the number of rows.</summary>
    public static long Export(string folder, ExportTable table, ExportFormat format, TextWriter output) => Using(folder, files =>
    {
        var export = new Export(table, new RowWriter(format, output));
        export.Finish(Recovery.Load(files, snapshot: 0, afterBatch: export.Add).State);
        return export.Rows;
    });

    private static T Using<T>(string folder, Func<DataFiles, T> work)
    {
        try
        {
            var files = new DataFiles(new LocalDisk(flushes: true), Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder)));
            bool hasJournal = Directory.Exists(folder) && Recovery.Survey(files) > 0;
            return hasJournal
                ? work(files)
                : throw new DataFolderException($"{files.Folder} is not a data folder: it has no journal.");
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new DataFolderException(failure.Message, failure);
        }
        catch (Exception failure) when (DataFiles.IsFromImpossibleValue(failure))
        {
            throw DataFiles.ImpossibleValue(folder, failure);
        }
    }

    private static void WithLatestSnapshot(DataFiles files, Action<int> use)
    {
        while (files.Numbers(FileKind.Snapshot) is [.., int latest])
        {
            try
            {
                use(latest);
                return;
            }
            catch (FileNotFoundException) when (files.Numbers(FileKind.Snapshot).LastOrDefault() != latest)
            {
                // A running venue has just replaced it.
            }
        }
    }

    private static (int Segment, long Offset) EndOfJournal(DataFiles files)
    {
        const long BeyondAll = long.MaxValue - 1;
        using var journal = new JournalReader(files, after: BeyondAll, () => BeyondAll);
        journal.TryRead(out _);
        return (journal.Segment.Header.Number, journal.Segment.Offset);
    }

    private static void Copy(DataFiles from, DataFiles to, FileKind kind, int number, long end)
    {
        using IFile source = from.Disk.OpenToRead(from.PathOf(kind, number));
        to.Publish(kind, number, target =>
        {
            byte[] chunk = new byte[CopyChunk];
            for (long offset = 0;
                source.Read(chunk.AsSpan(0, (int)Math.Min(CopyChunk, end - offset)), offset) is > 0 and int read;
                offset += read)
            {
                target.Write(chunk.AsSpan(0, read), offset);
            }
        });
    }
}
