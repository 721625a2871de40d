using Microsoft.Data.Sqlite;

namespace Tossup.Venue;

/// <summary>
/// The thread that copies the journal into the history. It reads the journal's files, so there is no queue to fill:
/// however far behind it falls, trading neither waits nor uses more memory.
/// </summary>
internal sealed class HistoryFollower : IFeed, IDisposable
{
    private const int RecordsPerCommit = 20_000;

    // A commit costs as much as hundreds of rows, so it lets rows gather unless a reader is waiting.
    private static readonly TimeSpan Gathering = TimeSpan.FromMilliseconds(100);

    private readonly Sequencer _sequencer;
    private readonly HistoryDatabase _database;
    private readonly IDisposable _subscription;
    private readonly Task _running;
    private readonly ManualResetEventSlim _hasWork = new(initialState: true, spinCount: 0);
    private readonly ManualResetEventSlim _isAwaited = new(initialState: false, spinCount: 0);
    private readonly Queue<(long Sequence, TaskCompletionSource Reached)> _waiting = [];
    private long _progress;
    private long _reachedMicros;
    private Exception? _ended;

    public HistoryFollower(
        DataFiles files, HistoryDatabase database, long progress, VenueDirectory directory, Sequencer sequencer)
    {
        (_sequencer, _database, _progress) = (sequencer, database, progress);
        _subscription = sequencer.Feeds.Add(this);
        _running = Background.Start("Tossup history", () => Run(files, directory));
    }

    public long Backlog => Math.Max(0, _sequencer.DurableSequence - Volatile.Read(ref _progress));

    public bool IsEmpty => Volatile.Read(ref _progress) == 0;

    /// <summary>Whether it is known to hold every record up to a time.</summary>
    public bool HasPassed(Timestamp time) => Volatile.Read(ref _reachedMicros) > time.UnixMicros;

    public void Publish(RecordBatch batch) => _hasWork.Set();

    public Task CatchUpAsync()
    {
        lock (_waiting)
        {
            if (_ended is not null) return Task.FromException(Unavailable());

            long durable = _sequencer.DurableSequence;
            if (_progress >= durable) return Task.CompletedTask;

            var reached = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
            _waiting.Enqueue((durable, reached));
            Wake();
            return reached.Task;
        }
    }

    /// <summary>Catches up, unless that would be slow.</summary>
    public async Task FinishIfCloseAsync()
    {
        if (Backlog <= RecordsPerCommit) await CatchUpAsync().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    /// <summary>Stops where it is. The next start takes up the rest.</summary>
    public void Dispose()
    {
        _subscription.Dispose();
        End(new ObjectDisposedException(nameof(History), "The exchange is shutting down."));
        _running.GetAwaiter().GetResult();
        _database.CloseReaders();
        _hasWork.Dispose();
        _isAwaited.Dispose();
    }

    private void Run(DataFiles files, VenueDirectory directory)
    {
        try
        {
            // Loading SQLite now would slow the start of a server that may never be asked about its past.
            if (!AwaitWork()) return;

            using SqliteConnection connection = _database.OpenToWrite(isNew: _progress == 0);
            using var writer = new HistoryWriter(connection, directory);
            using var journal = new JournalReader(files, _progress, () => _sequencer.DurableSequence);
            do
            {
                while (Backlog > 0 && Volatile.Read(ref _ended) is null)
                {
                    Reach(writer.Copy(journal, _progress + RecordsPerCommit));
                    Volatile.Write(ref _reachedMicros, writer.Time.UnixMicros);
                }
            }
            while (AwaitWork());
        }
        catch (Exception failure)
        {
            End(failure);
            _sequencer.Fail(new IOException($"The history in {files.HistoryPath} cannot be kept: {failure.Message}", failure));
        }
    }

    private bool AwaitWork()
    {
        _hasWork.Wait();
        _isAwaited.Wait(Gathering);
        lock (_waiting)
        {
            _hasWork.Reset();
            _isAwaited.Reset();
            return _ended is null;
        }
    }

    private void Reach(long sequence)
    {
        lock (_waiting)
        {
            Volatile.Write(ref _progress, sequence);
            while (_waiting.TryPeek(out var first) && first.Sequence <= sequence) _waiting.Dequeue().Reached.SetResult();
        }
    }

    private void End(Exception cause)
    {
        lock (_waiting)
        {
            _ended ??= cause;
            while (_waiting.TryDequeue(out var waiter)) waiter.Reached.SetException(Unavailable());
            Wake();
        }
    }

    private void Wake()
    {
        _hasWork.Set();
        _isAwaited.Set();
    }

    private VenueUnavailableException Unavailable() => new($"The history has stopped: {_ended!.Message}", _ended);
}
