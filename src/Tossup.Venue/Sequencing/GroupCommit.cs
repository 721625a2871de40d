namespace Tossup.Venue;

/// <summary>
/// Makes records durable and then publishes them. The caller that finds the journal idle does the work on its own thread,
/// which spares a lone order two thread switches. Those that come meanwhile share the next flush. Under load it is a
/// pipeline: one batch fills while the one before is stored, and the one before that is published.
/// </summary>
/// <param name="gate">The lock that guards <see cref="Open"/>.</param>
/// <param name="keep">Makes a batch durable. Only in a cluster does it ever return before it is done.</param>
internal sealed class GroupCommit(
    Lock gate, Func<RecordBuffer, ValueTask> keep, Feeds feeds, long lastSequence, Action<string> warn)
    : IThreadPoolWorkItem
{
    /// <summary>This many records are worth a flush and a thread of their own.</summary>
    public const int LongBatch = 256;

    private readonly TaskCompletionSource<Exception> _failed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Stack<Batch> _spare = [];
    private Batch _open = new Batch().From(lastSequence + 1);
    private Batch? _storing;
    private Batch? _publishing;
    private long _durableSequence = lastSequence;
    private volatile Exception? _failure;

    /// <summary>Where new records go.</summary>
    public RecordBuffer Open => _open.Records;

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

    private Batch? LastUnderWay => _storing ?? _publishing;

    public ValueTask CommitAsync()
    {
        lock (gate)
        {
            bool hasWork = Open.Count > 0 || Open.Interludes.Count > 0 || _failure is not null;
            if (LastUnderWay is Batch last) return new ValueTask((hasWork ? _open : last).AwaitPublished());

            ThrowIfFailed();
            if (!hasWork) return ValueTask.CompletedTask;

            TakeOpen();
        }

        return CarryAsync(isAwaited: true);
    }

    /// <summary>Only under the gate. Has another thread take the open batch, if that is long or somebody waits for it.</summary>
    public void HandOnIfDue()
    {
        bool isDue = Open.Count >= LongBatch || (_open.IsAwaited && _publishing is null);
        if (!isDue || _storing is not null || _failure is not null) return;

        TakeOpen();
        ThreadPool.UnsafeQueueUserWorkItem(this, preferLocal: false);
    }

    /// <summary>Completes when no batch is under way, even after a failure.</summary>
    public async Task DrainAsync()
    {
        while (true)
        {
            Task? published;
            lock (gate) published = LastUnderWay?.AwaitPublished();
            if (published is null) return;

            await published.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    /// <summary>
    /// Takes no more batches, for good: the state in memory may now be ahead of what is stored. Those who wait hear of it
    /// after the batches under way have ended, or a client would be refused an order and then told that it was accepted.
    /// </summary>
    public void Fail(Exception cause)
    {
        lock (gate)
        {
            if (_failure is not null) return;

            _failure = cause;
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

    void IThreadPoolWorkItem.Execute() => _ = CarryAsync(isAwaited: false).AsTask();

    private void TakeOpen()
    {
        _storing = _open;
        _open = (_spare.TryPop(out Batch? spare) ? spare : new Batch()).From(_storing.Records.LastSequence + 1);
    }

    private async ValueTask CarryAsync(bool isAwaited)
    {
        Batch batch = _storing!;
        bool isStored = true;
        try
        {
            if (batch.Records.Count > 0) await keep(batch.Records);
            Volatile.Write(ref _durableSequence, batch.Records.LastSequence);
        }
        catch (Exception failure)
        {
            isStored = false;
            Fail(failure);
        }

        Task? before;
        lock (gate) before = _publishing?.AwaitPublished();
        if (before is not null) await before;

        Finish(batch, isStored);
        if (!isStored && isAwaited) ThrowIfFailed();
    }

    private void Finish(Batch batch, bool isStored)
    {
        lock (gate)
        {
            (_storing, _publishing) = (null, batch);
            HandOnIfDue();
        }

        if (isStored) feeds.Publish(batch.Records);

        TaskCompletionSource? published;
        lock (gate)
        {
            (published, _publishing) = (batch.TakeSignal(), null);
            _spare.Push(batch);

            // On another thread, so that this caller's reply does not wait for the batches of others.
            HandOnIfDue();
            if (_failure is not null && _storing is null) _open.TakeSignal()?.SetException(Unavailable());
        }

        if (isStored) published?.SetResult();
        else published?.SetException(Unavailable());
    }

    private VenueUnavailableException Unavailable() => new($"The exchange has stopped: {_failure!.Message}", _failure);

    /// <summary>Records, and a signal for those who wait for them. It is made only if somebody does.</summary>
    private sealed class Batch
    {
        private TaskCompletionSource? _published;

        public RecordBuffer Records { get; } = new();
        public bool IsAwaited => _published is not null;

        public Batch From(long sequence)
        {
            Records.Reset(sequence);
            return this;
        }

        public Task AwaitPublished() => (_published ??= new(TaskCreationOptions.RunContinuationsAsynchronously)).Task;

        public TaskCompletionSource? TakeSignal()
        {
            (TaskCompletionSource? signal, _published) = (_published, null);
            return signal;
        }
    }
}
