namespace Tossup.Venue;

internal sealed record StoreOptions
{
    /// <summary>A segment takes no more batches once it is this large.</summary>
    public long SegmentSize { get; init; } = 32 * 1024 * 1024;
    public bool TakesSnapshots { get; init; } = true;
    public Action<string> Warn { get; init; } = _ => { };
    public Func<Action, Task> InBackground { get; init; } = work => Background.Start("Tossup snapshot", work);
}

/// <summary>The writing end of a data folder. One thread at a time may use it, and none after it has thrown.</summary>
internal sealed class Store : IDisposable
{
    private readonly StoreOptions _options;
    private readonly Snapshotter? _snapshotter;
    private readonly Packer _packer = new();
    private FileHeader _segment;
    private IFile _file;
    private long _end;
    private long _nextSequence;

    private Store(DataFiles files, StoreOptions options, Recovered past)
    {
        (Files, _options, _segment, _end, _nextSequence) = (files, options, past.Segment, past.End, past.LastSequence + 1);
        _snapshotter = options.TakesSnapshots ? new Snapshotter(files, options) : null;
        _file = files.Disk.OpenToWrite(SegmentPath);
    }

    public DataFiles Files { get; }

    public long LastSequence => Volatile.Read(ref _nextSequence) - 1;

    private string SegmentPath => Files.PathOf(FileKind.Segment, _segment.Number);

    /// <exception cref="DataFolderException">It is damaged, or of a newer format. Nothing in it has been changed.</exception>
    public static Store Open(DataFiles files, StoreOptions options, out Recovered past)
    {
        if (Recovery.Survey(files) == 0)
        {
            files.Publish(FileKind.Segment, 1, new FileHeader(FileKind.Segment, 1, Sequence: 1).WriteTo);
        }

        past = Recovery.Load(files, files.Numbers(FileKind.Snapshot).LastOrDefault());
        var store = new Store(files, options, past);
        try
        {
            store.Resume(past);
            return store;
        }
        catch
        {
            store.Dispose();
            throw;
        }
    }

    /// <summary>Returns once the records would survive a power cut.</summary>
    public void Append(RecordBuffer records)
    {
        MakeRoom();
        Write(Frame.Pack(_packer, records.All, _nextSequence, _end), records.Count);
    }

    /// <summary>The same for a batch that is packed already, which must be the next.</summary>
    public void Append(Frame frame, ReadOnlySpan<byte> body)
    {
        MakeRoom();
        Write(frame.Repack(_packer, body, _end), frame.Count);
    }

    /// <summary><see cref="Append(RecordBuffer)"/>, as a sequencer takes it.</summary>
    public ValueTask KeepAsync(RecordBuffer records)
    {
        Append(records);
        return ValueTask.CompletedTask;
    }

    /// <summary>Puts a frame after the last batch, so that later damage to that batch is not taken for a torn tail.</summary>
    public void MarkCleanStop()
    {
        try
        {
            Write(Frame.Pack(_packer, records: default, _nextSequence, _end), count: 0);
        }
        catch (IOException failure)
        {
            _options.Warn($"Everything is stored, but the clean stop could not be noted: {failure.Message}");
        }
    }

    public void Dispose()
    {
        _snapshotter?.Dispose();
        _file.Dispose();
    }

    private void Resume(Recovered past)
    {
        if (past.TornBytes > 0)
        {
            _file.Truncate(_end);
            _options.Warn($"Cut a torn tail of {past.TornBytes} bytes from {SegmentPath} at offset {_end}: "
                + "a write that a crash left unfinished.");
        }

        // The last batch may be only in the system's cache, and clients are about to hear of it. If its flush failed, the
        // system has given up on those bytes while it goes on showing them, so only writing them again stores them.
        byte[] lastFrame = new byte[past.End - past.LastFrame];
        _file.Write(lastFrame.AsSpan(0, _file.Read(lastFrame, past.LastFrame)), past.LastFrame);
        _file.Flush();
        Files.Disk.FlushFolder(Files.Folder);
        Files.RemoveUnfinished(FileKind.Segment);
        _snapshotter?.SegmentBegan(_segment);
    }

    private void MakeRoom()
    {
        if (_end < _options.SegmentSize && _segment.Version == FileHeader.FormatVersion) return;

        var next = new FileHeader(FileKind.Segment, _segment.Number + 1, _nextSequence);
        Files.Publish(FileKind.Segment, next.Number, next.WriteTo);
        _file.Dispose();
        (_segment, _end) = (next, FileHeader.Size);
        _file = Files.Disk.OpenToWrite(SegmentPath);
        _snapshotter?.SegmentBegan(next);
    }

    private void Write(ReadOnlySpan<byte> frame, int count)
    {
        try
        {
            _file.Write(frame, _end);
            _file.Flush();
        }
        catch (IOException)
        {
            Retract();
            throw;
        }

        _end += frame.Length;
        Volatile.Write(ref _nextSequence, _nextSequence + count);
    }

    /// <summary>
    /// The clients of this batch hear that the exchange is unavailable, so it is best if a restart does not find it.
    /// </summary>
    private void Retract()
    {
        try
        {
            _file.Truncate(_end);
        }
        catch (IOException)
        {
            // The first failure is the one to report.
        }
    }
}
