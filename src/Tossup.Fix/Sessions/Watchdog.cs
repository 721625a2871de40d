namespace Tossup.Fix.Sessions;

/// <summary>A session's timers: the time to log on, our heartbeats, and the client's silence.</summary>
internal sealed class Watchdog : IAsyncDisposable
{
    private static readonly TimeSpan TimeToLogOn = TimeSpan.FromSeconds(10);

    private readonly TimeProvider _clock;
    private readonly Action<string> _endSession;
    private readonly ITimer _timer;
    private readonly Lock _lock = new();
    private ILine? _line;
    private TimeSpan _interval;
    private long _lastHeard;
    private bool _hasAsked;
    private bool _isExcused;
    private bool _isStopped;

    public Watchdog(TimeProvider clock, Action<string> endSession)
    {
        (_clock, _endSession) = (clock, endSession);
        _timer = clock.CreateTimer(_ => Wake(), null, TimeToLogOn, Timeout.InfiniteTimeSpan);
    }

    public void LoggedOn(ILine line, TimeSpan heartbeatInterval)
    {
        lock (_lock) (_line, _interval, _lastHeard) = (line, heartbeatInterval, _clock.GetTimestamp());
        _timer.Change(heartbeatInterval, Timeout.InfiniteTimeSpan);
    }

    public void Heard()
    {
        lock (_lock) (_lastHeard, _hasAsked) = (_clock.GetTimestamp(), false);
    }

    /// <summary>While we are not reading, the client's heartbeats wait unread.</summary>
    public async Task ExcuseSilenceDuringAsync(Task wait)
    {
        lock (_lock) _isExcused = true;
        await wait;
        Heard();
        lock (_lock) _isExcused = false;
    }

    public ValueTask DisposeAsync()
    {
        lock (_lock) _isStopped = true;
        return _timer.DisposeAsync();
    }

    private void Wake()
    {
        string? reason;
        lock (_lock)
        {
            if (_isStopped) return;
            if (_isExcused) Heard();
            reason = _line is null ? "No Logon within 10 seconds" : KeepAlive(_line, _interval);
        }

        if (reason is not null) _endSession(reason);
    }

    /// <summary>Sends what is due and sets the timer again. Returns the reason to end the session, or null.</summary>
    private string? KeepAlive(ILine line, TimeSpan interval)
    {
        TimeSpan silence = _clock.GetElapsedTime(_lastHeard), askAfter = interval * 1.5, giveUpAfter = interval * 2;
        if (silence >= giveUpAfter) return "Heartbeat timeout: nothing received for two heartbeat intervals";

        if (silence >= askAfter && !_hasAsked) line.Interject().WriteTestRequest();
        else if (line.SinceLastSent >= interval) line.Interject().WriteHeartbeat([]);
        _hasAsked = silence >= askAfter;
        _ = line.FlushAsync().AsTask();

        TimeSpan untilHeartbeat = interval - line.SinceLastSent, untilOverdue = (_hasAsked ? giveUpAfter : askAfter) - silence;
        long ticks = Math.Min(untilHeartbeat.Ticks, untilOverdue.Ticks);
        _timer.Change(TimeSpan.FromTicks(Math.Max(ticks, TimeSpan.TicksPerMillisecond)), Timeout.InfiniteTimeSpan);
        return null;
    }
}
