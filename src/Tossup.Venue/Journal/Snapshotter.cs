namespace Tossup.Venue;

/// <summary>
/// Keeps a recent snapshot, so that a restart replays little. It builds each from the previous one and the finished
/// segments, on another thread, and never touches the live state: trading does not wait for it.
/// </summary>
internal sealed class Snapshotter(DataFiles files, StoreOptions options) : IDisposable
{
    private readonly Lock _lock = new();
    private readonly CancellationTokenSource _stop = new();
    private Task _work = Task.CompletedTask;
    private FileHeader? _wanted;
    private bool _isWorking;

    /// <summary>Every segment before this one is finished.</summary>
    public void SegmentBegan(FileHeader segment)
    {
        lock (_lock)
        {
            _wanted = segment;
            if (_isWorking) return;

            _isWorking = true;
        }

        _work = options.InBackground(Work);
    }

    public void Dispose()
    {
        _stop.Cancel();
        _work.GetAwaiter().GetResult();
        _stop.Dispose();
    }

    private void Work()
    {
        while (TakeWanted() is FileHeader segment)
        {
            try
            {
                try
                {
                    SnapshotBefore(segment);
                }
                finally
                {
                    files.RemoveUnfinished(FileKind.Snapshot);
                }
            }
            catch (OperationCanceledException)
            {
                return;
            }
            catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or DataFolderException)
            {
                options.Warn($"No snapshot was taken, so the next start will be slower: {failure.Message}");
            }
        }
    }

    private FileHeader? TakeWanted()
    {
        lock (_lock)
        {
            (FileHeader? wanted, _wanted) = (_wanted, null);
            _isWorking = wanted is not null;
            return wanted;
        }
    }

    private void SnapshotBefore(FileHeader segment)
    {
        int[] older = files.Numbers(FileKind.Snapshot);
        int latest = older.LastOrDefault();
        if (!IsWorthIt(latest, segment.Number)) return;

        Recovered past = Recovery.Load(files, latest, segment.Sequence - 1, stop: _stop.Token);
        if (past.LastSequence != segment.Sequence - 1)
        {
            throw new DataFolderException($"The journal ends early, at record {past.LastSequence}.");
        }

        Snapshot.Write(files, segment, past.State, _stop.Token);
        foreach (int number in older) files.Disk.Delete(files.PathOf(FileKind.Snapshot, number));
    }

    /// <summary>Waiting until the journal has grown by the size of a snapshot at most doubles what is written.</summary>
    private bool IsWorthIt(int latest, int segment)
    {
        if (latest == 0) return segment > 1;

        using IFile snapshot = files.Disk.OpenToRead(files.PathOf(FileKind.Snapshot, latest));
        return (segment - latest) * options.SegmentSize >= snapshot.Length;
    }
}
