using System.Buffers;
using System.Diagnostics;
using System.IO.Pipelines;
using System.Runtime.CompilerServices;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Connections.Features;
using Microsoft.AspNetCore.Server.Kestrel.Core.Features;
using Tossup.Fix.Codec;
using Tossup.Fix.Dictionary;
using Tossup.Fix.Reports;
using Tossup.Fix.Traffic;
using Tossup.Venue;

namespace Tossup.Fix.Sessions;

/// <summary>The life of one connection: it reads messages, has the first admitted, and winds up however it ends.</summary>
internal sealed class FixSession : IConnection, IAsyncDisposable
{
    public const string ShuttingDown = "Service shutting down";

    private const int MaxBytesPerBatch = 256 * 1024;
    // Until it has logged on, a connection may make its inbox hold little more than one message.
    private const int MaxBytesPerBatchOfStranger = 4 * 1024;
    private static readonly TimeSpan TimeToReadLogout = TimeSpan.FromSeconds(5);

    private readonly ConnectionContext _connection;
    private readonly TimeProvider _clock;
    private readonly IReception _reception;
    private readonly Watchdog _watchdog;
    private readonly Leniency _leniency;
    private readonly FixInbox _inbox;
    private readonly Histogram _replyTimes;
    private readonly Streak _streak;
    private readonly SessionRecord _record;
    private readonly CancellationTokenSource _ended = new();
    private readonly Lock _endLock = new();
    private readonly TaskCompletionSource _left = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private Seat? _seat;
    private Conversation? _conversation;
    private bool _isAddressed;
    private bool _isDisposed;
    private string? _logoutText;

    public FixSession(ConnectionContext connection, TradingVenue venue, IReception reception)
    {
        (_connection, _clock, _reception) = (connection, venue.WallClock, reception);
        Tap = new FixTap(venue, Reset);
        _leniency = new Leniency(FixDialect.Of(venue.Dialect), Tap);
        _inbox = new FixInbox(Tap.Transcript.TakeGarbled);
        (_replyTimes, _record) = (venue.Meters[Protocol.Fix].Replies, new SessionRecord(venue, connection, reception.Service));
        Outbox = new Outbox(connection.Transport.Output, _clock, _record.DropAsSlow, Tap);
        _watchdog = new Watchdog(_clock, End);
        _streak = new Streak(venue, connection.Features.Get<IArrivals>(), _replyTimes);
    }

    public Outbox Outbox { get; }

    public FixTap Tap { get; }

    public bool HasEnded => _ended.IsCancellationRequested;

    public async Task RunAsync()
    {
        CancellationToken shutdown =
            _connection.Features.Get<IConnectionLifetimeNotificationFeature>()?.ConnectionClosedRequested ?? default;
        try
        {
            await using CancellationTokenRegistration onShutdown = shutdown.Register(() => _ = StopAsync());
            while (!HasEnded && await ReceiveAsync()) await HandleBatchAsync();
        }
        catch (Exception closed) when (closed is OperationCanceledException or IOException)
        {
            // A timer ended the session, or the connection broke. Both are tidied up like any other end.
        }
        finally
        {
            Tap.Transcript.PutDown();
            await LeaveAsync();
            await CloseAsync();
        }
    }

    /// <summary>Ends the session, and completes when only the socket is left to close.</summary>
    public Task StopAsync()
    {
        End(ShuttingDown);
        return _left.Task;
    }

    public async ValueTask DisposeAsync()
    {
        await _watchdog.DisposeAsync();
        lock (_endLock) _isDisposed = true;
        _ended.Dispose();
    }

    public void End(string logoutText)
    {
        lock (_endLock)
        {
            if (_isDisposed || _logoutText is not null) return;
            _logoutText = logoutText;

            // The token is canceled at once, but the session winds up on another thread than the caller's, which may be a feed.
            _ = _ended.CancelAsync();
        }
    }

    public async Task KeepPaceAsync()
    {
        Outbox.Flush();
        await Outbox.DrainAsync(_ended.Token);
        _ended.Token.ThrowIfCancellationRequested();
        _connection.ConnectionClosed.ThrowIfCancellationRequested();

        // Nothing reads a plain socket meanwhile, so only a failed write tells that its client has left.
        if (Outbox.IsClosed) throw new OperationCanceledException();

        // The client's heartbeats wait unread behind its request, so taking our messages is its sign of life.
        _watchdog.Heard();
        await Task.Yield();
    }

    public ValueTask<bool> PassFaultsAsync(FixMessage message) =>
        Tap.TryStrike(message) is Strike strike ? SufferAsync(strike) : new(true);

    private async ValueTask<bool> SufferAsync(Strike strike)
    {
        // The fault is not for the requests that came before.
        if (_conversation is not null) await _conversation.AnswerAllAsync();
        switch (strike.Kind)
        {
            case FaultKinds.Delay:
                await _watchdog.ExcuseSilenceDuringAsync(strike.Over.WaitAsync(_ended.Token));
                return true;
            case FaultKinds.Stall:
                Outbox.HoldUntil(strike.Over);
                return true;
            case FaultKinds.Disconnect:
                Tap.Cut(strike);
                throw new OperationCanceledException();
            default:
                return strike.Kind != FaultKinds.Drop;
        }
    }

    private void Reset()
    {
        Strike.Reset(_connection.Features.Get<IConnectionSocketFeature>()?.Socket);
        _connection.Abort();
        End(logoutText: "");
    }

    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    private async ValueTask<bool> ReceiveAsync()
    {
        if (Outbox.IsCrowded) await Outbox.DrainAsync(_ended.Token);

        PipeReader input = _connection.Transport.Input;
        ReadResult read = await input.ReadAsync(_ended.Token);
        int most = _conversation is null ? MaxBytesPerBatchOfStranger : MaxBytesPerBatch;
        ReadOnlySequence<byte> bytes = read.Buffer.Slice(0, Math.Min(read.Buffer.Length, most));
        bool isOpen = !bytes.IsEmpty || !read.IsCompleted;
        _inbox.Append(bytes);
        _streak.Received(bytes.Length);
        input.AdvanceTo(bytes.End);
        return isOpen;
    }

    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder))]
    private async ValueTask HandleBatchAsync()
    {
        (DateTime now, long start, int messages) = (_clock.GetUtcNow().UtcDateTime, Stopwatch.GetTimestamp(), 0);
        FrameStatus status = _inbox.Next(out ArraySegment<byte> frame);
        if (status == FrameStatus.Complete) _watchdog.Heard();

        for (; status == FrameStatus.Complete && !HasEnded; status = _inbox.Next(out frame), messages++)
        {
            await (_conversation?.HandleAsync(frame, now) ?? LogOnAsync(frame, now));
        }

        if (status == FrameStatus.TooLarge) End("Message too large: the limit is 64 KB");
        Tap.Transcript.PutDown();
        if (!HasEnded && _streak.GoesOn(messages, start)) return;

        if (_conversation is not null) await _conversation.AnswerAllAsync();
        _replyTimes.RecordSince(start, messages);

        // Otherwise the last request has its Logout to come.
        if (!HasEnded) Tap.Transcript.LogAll();
    }

    private async ValueTask LogOnAsync(ArraySegment<byte> frame, DateTime now)
    {
        var logon = new FixMessage();
        logon.Load(frame);
        Tap.Take(frame, logon);
        var names = new CompIds(
            logon[Tag.SenderCompID] is { IsEmpty: false } sender ? sender.ToArray() : "UNKNOWN"u8.ToArray(),
            logon[Tag.TargetCompID] is { IsEmpty: false } target ? target.ToArray() : "Kalshi"u8.ToArray());
        using (Lease lease = Outbox.Open()) lease.Writer.Address(names.Ours, names.Client);
        _isAddressed = true;

        string? refusal = HeaderRules.RefuseLogon(logon, _reception.Service, now, _leniency)
            ?? await RefuseByFaultAsync(logon)
            ?? _reception.Admit(logon, this, out _seat);
        if ((refusal ?? await _seat!.Application.PrepareAsync()) is { } text)
        {
            End(text);
            return;
        }

        _conversation = new Conversation(_seat!, this, names, _watchdog, _leniency);
        _record.LoggedOn(logon.Text(Tag.SenderCompID), Tap.Transcript.Member);
        Tap.MendGap();
        await _conversation.StartAsync(logon, now);
    }

    private async ValueTask<string?> RefuseByFaultAsync(FixMessage logon)
    {
        await PassFaultsAsync(logon);
        return Tap.InHand?.Kind switch
        {
            FaultKinds.Fail => Refusal.Unavailable.Text,
            FaultKinds.RateLimit => Refusal.RateLimited,
            _ => null,
        };
    }

    /// <summary>The key is freed before the Logout is sent, so that a client who has read it can log on again at once.</summary>
    private async Task LeaveAsync()
    {
        try
        {
            await _watchdog.DisposeAsync();
            if (_seat is not null) await _seat.Application.StopAsync();
            if (_isAddressed) await (_seat?.Line ?? new PlainLine(Outbox)).EndAsync(_logoutText);
        }
        finally
        {
            _record.Ended(_logoutText);
            _seat?.Release();
            _left.SetResult();
        }
    }

    private async Task CloseAsync()
    {
        using var patience = new CancellationTokenSource(TimeToReadLogout, _clock);
        using var done = CancellationTokenSource.CreateLinkedTokenSource(patience.Token, _connection.ConnectionClosed);
        await Outbox.CloseAsync(patience.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

        // Under TLS, the end of our stream does not reach the client by itself.
        if (!done.IsCancellationRequested && _connection.Features.Get<ISslStreamFeature>() is { } tls)
        {
            await SayGoodbyeAsync(tls).WaitAsync(done.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        await Task.Delay(Timeout.Infinite, done.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

        // A client that never reads would otherwise hold its socket for ever.
        if (patience.IsCancellationRequested) _connection.Abort();

        // On a broken stream the call itself throws.
        static async Task SayGoodbyeAsync(ISslStreamFeature tls) => await tls.SslStream.ShutdownAsync();
    }
}
