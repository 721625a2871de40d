namespace Tossup.Venue;

/// <summary>
/// Makes records durable and then publishes them. The caller that finds the journal idle does the work on its own thread,
/// which spares a lone order two thread switches. Those that come meanwhile share the next flush.
/// </summary>
/// <param name="gate">The lock that guards <see cref="Open"/>.</param>
/// <param name="keep">Makes a batch durable. Only in a cluster does it ever return before it is done.</param>
internal sealed class GroupCommit(
    Lock gate, Func<RecordBuffer, ValueTask> keep, Feeds feeds, long lastSequence, Action<string> warn)
    : IThreadPoolWorkItem
{
    private readonly TaskCompletionSource<Exception> _failed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private RecordBuffer _writing = new();
    private bool _isWriting;
    private TaskCompletionSource? _openPublished;
    private TaskCompletionSource? _writingPublished;
    private long _durableSequence = lastSequence;
    private volatile Exception? _failure;

    /// <summary>Where new records go.</summary>
    public RecordBuffer Open { get; private set; } = BufferFrom(lastSequence + 1);

    public long DurableSequence => Volatile.Read(ref _durableSequence);
    public Exception? Failure => _failure;
    public Task<Exception> Failed => _failed.Task;

    public long QueueDepth
    {
        get
        {
            lock (gate) return Open.LastSequence - DurableSequence;
        }
    }

    public ValueTask CommitAsync()
    {
        lock (gate)
        {
            ThrowIfFailed();
            bool hasWork = Open.Count > 0 || Open.Interludes.Count > 0;
            if (_isWriting)
            {
                return new ValueTask((hasWork ? _openPublished ??= NewSignal() : _writingPublished ??= NewSignal()).Task);
            }
            if (!hasWork) return ValueTask.CompletedTask;

            TakeOpen();
        }

        return WriteAsync(isAwaited: true);
    }

    /// <summary>Completes when no batch is being written, even after a failure.</summary>
    public async Task DrainAsync()
    {
        while (true)
        {
            Task written;
            lock (gate)
            {
                if (!_isWriting) return;
                written = (_writingPublished ??= NewSignal()).Task;
            }

            await written.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    /// <summary>Stops all acknowledgement for good: the state in memory may now be ahead of what is stored.</summary>
    public void Fail(Exception cause)
    {
        lock (gate)
        {
            if (_failure is not null) return;

            _failure = cause;
            _openPublished?.SetException(Unavailable());
            _openPublished = null;
        }

        _failed.SetResult(cause);

        // A leader that has lost its place needs no restart: its node opens a new venue.
        if (cause is VenueUnavailableException) return;

        object reason = cause is IOException ? cause.Message : cause;
        warn($"Trading has stopped, and nothing more will be acknowledged until a restart: {reason}");
    }

    public void ThrowIfFailed()
    {
        if (_failure is not null) throw Unavailable();
    }

    void IThreadPoolWorkItem.Execute() => _ = WriteAsync(isAwaited: false).AsTask();

    private void TakeOpen()
    {
        (Open, _writing) = (_writing, Open);
        (_writingPublished, _openPublished, _isWriting) = (_openPublished, null, true);
        Open.Reset(_writing.LastSequence + 1);
    }

    private async ValueTask WriteAsync(bool isAwaited)
    {
        try
        {
            if (_writing.Count > 0) await keep(_writing);
            Volatile.Write(ref _durableSequence, _writing.LastSequence);
        }
        catch (Exception failure)
        {
            Fail(failure);
            Finish(stored: false);
            if (isAwaited) ThrowIfFailed();
            return;
        }

        Finish(stored: true);
    }

    private void Finish(bool stored)
    {
        if (stored) feeds.Publish(_writing);

        TaskCompletionSource? published;
        lock (gate)
        {
            (published, _writingPublished, _isWriting) = (_writingPublished, null, false);
            if (_openPublished is not null)
            {
                // Handed on, so that this caller's reply does not wait for the batches of others.
                TakeOpen();
                ThreadPool.UnsafeQueueUserWorkItem(this, preferLocal: false);
            }
        }

        if (stored) published?.SetResult();
        else published?.SetException(Unavailable());
    }

    private VenueUnavailableException Unavailable() => new($"The exchange has stopped: {_failure!.Message}", _failure);

    private static TaskCompletionSource NewSignal() => new(TaskCreationOptions.RunContinuationsAsynchronously);

    private static RecordBuffer BufferFrom(long sequence)
    {
        var buffer = new RecordBuffer();
        buffer.Reset(sequence);
        return buffer;
    }
}
