using System.Diagnostics;

namespace Tossup.Venue;

/// <summary>Puts commands and timers in one order, and runs each on the engine under a lock, on its caller's thread.</summary>
internal sealed class Sequencer
{
    // The wall clock can be stepped, so the alarm never trusts it for longer than this.
    private static readonly TimeSpan LongestSleep = TimeSpan.FromMinutes(1);

    // Agents that are far behind catch up in slices, so that clients get the lock in between and no batch grows without end.
    private const int TurnsPerSlice = 2_000;

    private readonly Lock _gate = new();
    private readonly Agents _agents;
    private readonly Exchange _exchange;
    private readonly VenueDirectory _directory;
    private readonly GroupCommit _commit;
    private readonly VenueOptions _options;
    private ITimer? _alarm;
    private Timestamp _alarmAt = Timestamp.Never;
    private bool _isStopped;

    // Null until it leads. Until then its records come from a leader, and are stored before they get here.
    private volatile Func<RecordBuffer, ValueTask>? _keep;

    public Sequencer(Recovered past, VenueDirectory directory, VenueOptions options)
    {
        (_directory, _options) = (directory, options);
        _exchange = new Exchange(past.State, Dialects.RulesOf(options.Dialect));
        Clock = options.RunningClock ?? new ExchangeClock(options, past.LastSequence == 0 ? null : past.State.Now);
        Action<string> alarm = options.Alarm ?? options.Warn;
        (Feeds, _agents) = (new Feeds(alarm), new Agents(alarm));
        _commit = new GroupCommit(_gate, KeepAsync, Feeds, past.LastSequence, alarm);
    }

    public ExchangeClock Clock { get; }
    public Feeds Feeds { get; }
    public Exception? Failure => _commit.Failure;
    public Task<Exception> Failed => _commit.Failed;
    public long DurableSequence => _commit.DurableSequence;
    public long QueueDepth => _commit.QueueDepth;
    public bool IsFollowing => _keep is null;

    /// <summary>Only for a transaction, which holds the lock.</summary>
    public ExchangeState State => _exchange.State;
    public long Sequence => _commit.Open.LastSequence;

    /// <summary>Starts to take commands: opens a new exchange, or does for a stored one what fell due meanwhile.</summary>
    /// <param name="keep">Makes a batch durable.</param>
    public ValueTask LeadAsync(PublicIds ids, Func<RecordBuffer, ValueTask> keep)
    {
        lock (_gate)
        {
            _keep = keep;
            if (!Clock.IsManual)
            {
                _alarm = _options.WallClock.CreateTimer(
                    _ => _ = RingAsync(), null, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
            }
            Timestamp now = CatchUp();
            if (State.Members.All.Count == 0) Execute(new OpenExchange(ids), now, Charter.NoteFor(_options));
            foreach (KeyId session in State.Members.CancelingOnDisconnect.ToArray())
            {
                Execute(new CancelSessionOrders(session, Disconnected: true), now, note: []);
            }
        }

        return CommitAsync();
    }

    /// <summary>Applies and publishes a leader's records, which <paramref name="read"/> adds to the buffer.</summary>
    public ValueTask FollowAsync(Action<RecordBuffer> read)
    {
        lock (_gate)
        {
            RecordBuffer open = _commit.Open;
            int next = open.Count;
            read(open);
            for (; next < open.Count; next++)
            {
                if (open[next].Sequence == 1) Charter.Check(open[next], _options);
                State.Apply(open[next].Events, open[next].Time);
                _directory.Learn(open[next].Events);
            }

            if (Clock.IsManual) Clock.MoveTo(State.Now);
        }

        return CommitAsync();
    }

    public Grounds? Submit<TCommand>(in TCommand command, ReadOnlySpan<byte> note)
        where TCommand : ICommand
    {
        lock (_gate)
        {
            Grounds? grounds = Execute(command, CatchUp(), note).Grounds;
            _commit.HandOnIfDue();
            return grounds;
        }
    }

    public void Note(ReadOnlySpan<byte> note)
    {
        lock (_gate) Record(CatchUp(), note);
    }

    public ValueTask CommitAsync() => _commit.CommitAsync();

    public async ValueTask<TResult> TransactAsync<TResult>(Func<Transaction, TResult> work)
    {
        try
        {
            lock (_gate)
            {
                TResult result = work(new Transaction(this, CatchUp()));

                // A new market may have given an agent something to do.
                SetAlarm(_agents.Next(State).At);
                return result;
            }
        }
        finally
        {
            await _commit.CommitAsync();
        }
    }

    public Outcome Execute<TCommand>(in TCommand command, Timestamp now, ReadOnlySpan<byte> note)
        where TCommand : ICommand
    {
        ThrowIfFollowing();
        try
        {
            Rejection rejection = _exchange.Execute(command, now, _commit.Open.Events);

            // Of the gateways, only FIX has something to note with an order.
            bool isNewOrder = command is PlaceOrder && rejection == Rejection.None;
            if (isNewOrder) _options.Meters[note.IsEmpty ? Protocol.Rest : Protocol.Fix].CountOrder();
            return new Outcome(rejection, Seal(note), rejection == Rejection.None ? null : _exchange.Explain(command, rejection));
        }
        catch (Exception bug) when (_commit.Open.HasUnsealedEvents)
        {
            // The state has taken half of a command. None of that is stored, so a restart undoes it.
            _commit.Fail(bug);
            _commit.ThrowIfFailed();
            throw;
        }
    }

    public void WhenPublished(Action action) => _commit.Open.Interludes.Add((_commit.Open.Count, action));

    public void Employ(IAgent agent)
    {
        lock (_gate)
        {
            _agents.Add(agent);
            if (!_isStopped) SetAlarm(_agents.Next(State).At);
        }
    }

    public async ValueTask<Timestamp?> AdvanceClockAsync(Func<Timestamp, Timestamp> target)
    {
        if (await TransactAsync(_ => MoveClock(target(Clock.Now))) is not Timestamp moved) return null;

        bool hasArrived = false;
        while (!hasArrived) hasArrived = await TransactAsync(now => Arrive(now.Now, moved));

        return moved;
    }

    public void Fail(Exception cause) => _commit.Fail(cause);

    /// <summary>Refuses new work, and waits for what was taken to be stored. False if it had been stopped before.</summary>
    public async Task<bool> StopAsync()
    {
        lock (_gate)
        {
            if (_isStopped) return false;

            _isStopped = true;
            _alarm?.Dispose();
        }

        await IgnoringFailureAsync(_commit.CommitAsync);
        await _commit.DrainAsync();
        return true;
    }

    private async ValueTask KeepAsync(RecordBuffer records)
    {
        if (_keep is not { } keep) return;

        long start = Stopwatch.GetTimestamp();
        await keep(records);
        _options.Meters.Flushes.RecordSince(start);
    }

    private void ThrowIfFollowing()
    {
        if (IsFollowing) throw new VenueUnavailableException("This node is not the cluster's leader.");
    }

    private Timestamp? MoveClock(Timestamp target)
    {
        ThrowIfFollowing();
        if (!Clock.IsManual || target < Clock.Now || target > Timestamp.EndOfTime) return null;

        Clock.MoveTo(target);
        return target;
    }

    private bool Arrive(Timestamp now, Timestamp target)
    {
        if (now < target || _agents.Next(State).At <= target) return false;

        // The record has no events. It is there so that a restart finds the clock where it was left.
        Record(now, note: []);
        return true;
    }

    /// <summary>Runs the timers and the turns that are due, and returns the time for whatever comes next.</summary>
    private Timestamp CatchUp()
    {
        _commit.ThrowIfFailed();
        if (_isStopped) throw new VenueUnavailableException("The exchange is shutting down.");

        Timestamp now = Timestamp.Max(Clock.Now, State.Now);
        if (IsFollowing) return now;

        for (int turns = 0; ; turns++)
        {
            (IAgent? agent, Timestamp turnAt) = _agents.Next(State);
            Timestamp reached = Timestamp.Max(State.Now, Timestamp.Min(turnAt, now));
            if (_exchange.NextTimerAt <= reached) FireTimers(reached);
            if (turnAt > now || turns == TurnsPerSlice)
            {
                SetAlarm(Timestamp.Min(turnAt, _exchange.NextTimerAt));
                return reached;
            }

            _agents.GiveTurn(agent!, new Transaction(this, reached), now);
        }
    }

    private void FireTimers(Timestamp now)
    {
        try
        {
            while (_exchange.FireTimer(now, _commit.Open.Events)) Seal(note: []);
        }
        catch (Exception bug)
        {
            _commit.Fail(bug);
            _commit.ThrowIfFailed();
        }
    }

    private void Record(Timestamp now, ReadOnlySpan<byte> note)
    {
        ThrowIfFollowing();
        State.Apply(events: default, now);
        Seal(note);
    }

    private EventSpan Seal(ReadOnlySpan<byte> note)
    {
        EventSpan events = _commit.Open.Seal(State.Now, note);
        _directory.Learn(events);
        _options.Meters.CountTrades(events);
        SetAlarm(_exchange.NextTimerAt);
        return events;
    }

    private void SetAlarm(Timestamp due)
    {
        if (_alarm is null || due >= _alarmAt) return;

        Timestamp now = Clock.Now;
        _alarmAt = Timestamp.Min(due, now + LongestSleep);
        long milliseconds = Math.Max(0, _alarmAt.UnixMicros - now.UnixMicros) / TimeSpan.MicrosecondsPerMillisecond + 1;
        _alarm.Change(TimeSpan.FromMilliseconds(milliseconds), Timeout.InfiniteTimeSpan);
    }

    private Task RingAsync() => IgnoringFailureAsync(() =>
    {
        lock (_gate)
        {
            _alarmAt = Timestamp.Never;
            CatchUp();
        }

        return _commit.CommitAsync();
    });

    private static async Task IgnoringFailureAsync(Func<ValueTask> work)
    {
        try
        {
            await work();
        }
        catch (VenueUnavailableException)
        {
            // It was reported when it happened, and nobody here waits for an answer.
        }
    }
}
