using System.Buffers;
using System.IO.Pipelines;
using Tossup.Fix.Codec;

namespace Tossup.Fix.Sessions;

/// <summary>
/// The outgoing half of a session. Any thread may write messages and flush them, and none ever waits for the client:
/// what the socket cannot take yet stays here, and a client that falls too far behind is dropped.
/// </summary>
internal sealed class Outbox(PipeWriter output, TimeProvider clock, Action dropConnection)
{
    public const int MaxBacklog = 32 * 1024 * 1024;

    private readonly Lock _lock = new();
    private readonly FixWriter _writer = new();
    private Task? _blockedWrite;
    private int _backlog;
    private bool _isStamped;
    private bool _isClosed;
    private long _lastFlush = clock.GetTimestamp();

    public TimeSpan SinceLastSent => clock.GetElapsedTime(Volatile.Read(ref _lastFlush));

    /// <summary>Whether the client should be made to read some replies before it sends more requests.</summary>
    public bool IsCrowded => Volatile.Read(ref _backlog) > MaxBacklog / 2;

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

            // The batch that has just been written does not count against the client: one mass cancel can exceed the limit.
            if (_isClosed) _writer.Clear();
            else if (_blockedWrite is null) Send();
            else if (_backlog <= MaxBacklog) _backlog = _writer.Written.Length;
            else Drop();
        }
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

    private void Send()
    {
        _backlog = 0;
        if (_writer.Written.IsEmpty) return;

        output.Write(_writer.Written);
        _writer.Clear();
        ValueTask<FlushResult> write = output.FlushAsync();
        if (write.IsCompletedSuccessfully) _isClosed = write.Result.IsCompleted;
        else _blockedWrite = ResumeAfterAsync(write.AsTask());
    }

    private async Task ResumeAfterAsync(Task<FlushResult> write)
    {
        // Yielding lets the caller store this task before it is cleared below.
        await ((Task)write).ConfigureAwait(ConfigureAwaitOptions.ForceYielding | ConfigureAwaitOptions.SuppressThrowing);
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
        _writer.Clear();
        dropConnection();
    }
}
