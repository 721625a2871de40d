namespace Tossup.Venue;

/// <summary>All that a venue needs, besides its journal, to be as it was.</summary>
internal sealed record VenueMark(long Sequence, Timestamp Time, Dictionary<MemberId, RateLimiter.Buckets> RateLimits);

internal static class Rewind
{
    /// <summary>Cuts a stopped venue's journal after a record, and deletes every file that was derived from it.</summary>
    public static void To(long sequence, DataFiles files)
    {
        int last = CutAfter(sequence, files);
        string[] kept = [.. Enumerable.Range(1, last).Select(number => files.PathOf(FileKind.Segment, number))];
        IEnumerable<string> others = files.Disk.FilesIn(files.Folder).Except(kept);
        foreach (string path in others.Where(path => Path.GetFileName(path) != FolderLease.LockName))
        {
            files.Disk.Delete(path);
        }
    }

    /// <summary>The record's batch may go on past it, so that batch is written again without the rest.</summary>
    private static int CutAfter(long sequence, DataFiles files)
    {
        using var journal = new JournalReader(files, after: sequence - 1, () => sequence);
        if (!journal.TryRead(out RecordBatch fromMark)) throw journal.Segment.Damage($"record {sequence} is missing");

        RecordBatch kept = fromMark.FromStartOfBuffer(through: 1);
        long start = journal.Segment.FrameStart;
        ReadOnlySpan<byte> frame = Frame.Pack(new Packer(), kept, kept[0].Sequence, start);
        using IFile segment = files.Disk.OpenToWrite(journal.Segment.Path);
        segment.Write(frame, start);
        segment.Truncate(start + frame.Length);
        return journal.Segment.Header.Number;
    }
}
