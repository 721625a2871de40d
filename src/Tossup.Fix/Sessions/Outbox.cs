using System.Buffers;
using System.IO.Pipelines;
using Tossup.Fix.Codec;
using Tossup.Fix.Traffic;
using Tossup.Venue;

namespace Tossup.Fix.Sessions;

/// <summary>
/// The outgoing half of a session. Any thread may write messages and flush them, and none ever waits for the client:
/// what the socket cannot take yet stays here, and a client that falls too far behind is dropped.
/// </summary>
internal sealed class Outbox(PipeWriter output, TimeProvider clock, Action dropConnection, FixTap? tap = null)
{
    public const int MaxBacklog = 32 * 1024 * 1024;

    private readonly Lock _lock = new();
    private readonly FixWriter _writer = new();

    // Where in the stream faults hold it up. The writer's first byte is at _sent, and it has been flushed up to _flushed.
    private readonly Queue<(long At, Task Release)> _holds = new();
    private long _sent;
    private int _flushed;
    private Task? _blockedWrite;
    private int _backlog;
    private bool _isStamped;
    private bool _isClosed;
    private long _lastFlush = clock.GetTimestamp();

    public TimeSpan SinceLastSent => clock.GetElapsedTime(Volatile.Read(ref _lastFlush));

    /// <summary>Whether the client should be made to read some replies before it sends more requests.</summary>
    public bool IsCrowded => Volatile.Read(ref _backlog) > MaxBacklog / 2;

    /// <summary>Whether nothing more can reach the client.</summary>
    public bool IsClosed => Volatile.Read(ref _isClosed);

    /// <summary>Gives this thread the writer until the lease is disposed. Nothing is sent before <see cref="Flush"/>.</summary>
    public Lease Open()
    {
        Lock.Scope scope = _lock.EnterScope();
        if (!_isStamped) _writer.Stamp(clock.GetUtcNow().UtcDateTime);
        _isStamped = true;
        return new Lease(_writer, scope);
    }

    /// <summary>Hands everything written so far to the socket, in one write.</summary>
    public void Flush()
    {
        lock (_lock)
        {
            if (!_isStamped) return;
            _isStamped = false;
            Volatile.Write(ref _lastFlush, clock.GetTimestamp());
            ShowToTap();

            // The batch that has just been written does not count against the client: one mass cancel can exceed the limit.
            if (_isClosed) Discard();
            else if (_blockedWrite is null) Send();
            else if (_backlog <= MaxBacklog) _backlog = _writer.Written.Length;
            else Drop();
        }
    }

    /// <summary>Keeps back whatever is flushed from now on, until a task that never fails has completed.</summary>
    public void HoldUntil(Task release)
    {
        lock (_lock) _holds.Enqueue((_sent + _flushed, release));
    }

    /// <summary>Completes when the socket has taken everything that was flushed.</summary>
    public async Task DrainAsync(CancellationToken cancellation)
    {
        while (Volatile.Read(ref _blockedWrite) is { } write) await write.WaitAsync(cancellation);
    }

    /// <summary>Sends what is left, and ends the stream.</summary>
    public async Task CloseAsync(CancellationToken cancellation)
    {
        Flush();
        lock (_lock) tap?.Finish();
        try
        {
            await DrainAsync(cancellation);
        }
        finally
        {
            lock (_lock) _isClosed = true;
        }

        await output.CompleteAsync();
    }

    private void ShowToTap()
    {
        while (tap is not null && _flushed < _writer.Written.Length)
        {
            var message = new Outgoing(_writer.Written[_flushed..]);
            Strike? strike = tap.Send(message, isHeard: !_isClosed);
            if (strike is { Over.IsCompleted: false }) HoldUntil(strike.Over);
            _isClosed |= strike?.Kind == FaultKinds.Disconnect;
            if (strike?.Kind == FaultKinds.Drop) _writer.Remove(_flushed, message.Bytes.Length);
            else _flushed += message.Bytes.Length;
        }

        _flushed = _writer.Written.Length;
        tap?.Transcript.LogIfAnswered();
    }

    private void Send()
    {
        while (_holds.TryPeek(out (long At, Task Release) over) && over.Release.IsCompleted) _holds.Dequeue();
        bool isHeld = _holds.TryPeek(out (long At, Task Release) hold);
        int length = isHeld ? (int)(hold.At - _sent) : _flushed;
        _backlog = _flushed - length;
        if (_flushed == 0) return;

        output.Write(_writer.Written[..length]);
        _writer.Remove(0, length);
        (_sent, _flushed) = (_sent + length, _flushed - length);
        ValueTask<FlushResult> write = output.FlushAsync();
        if (write.IsCompletedSuccessfully && !isHeld) _isClosed = write.Result.IsCompleted;
        else _blockedWrite = ResumeAfterAsync(write.AsTask(), hold.Release ?? Task.CompletedTask);
    }

    private async Task ResumeAfterAsync(Task<FlushResult> write, Task release)
    {
        // Yielding lets the caller store this task before it is cleared below.
        await Task.WhenAll(write, release)
            .ConfigureAwait(ConfigureAwaitOptions.ForceYielding | ConfigureAwaitOptions.SuppressThrowing);
        bool isBroken = !write.IsCompletedSuccessfully || (await write).IsCompleted;
        lock (_lock)
        {
            _isClosed |= isBroken;
            _blockedWrite = null;
            if (!_isClosed) Send();
        }
    }

    private void Drop()
    {
        _isClosed = true;
        Discard();
        dropConnection();
    }

    private void Discard()
    {
        _writer.Clear();
        _flushed = 0;
    }
}
