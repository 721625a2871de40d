using System.Buffers;
using System.IO.Pipelines;
using System.Runtime.CompilerServices;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Connections.Features;
using Tossup.Fix.Codec;
using Tossup.Fix.Dictionary;

namespace Tossup.Fix.Sessions;

/// <summary>
/// The session layer of one connection, from Logon to Logout. Replies keep the order of the requests: before this layer
/// answers a message itself, it lets the application answer those that came before.
/// </summary>
internal sealed class FixSession : IAsyncDisposable
{
    private const int MaxBytesPerBatch = 256 * 1024;
    private static readonly TimeSpan TimeToReadLogout = TimeSpan.FromSeconds(5);

    private readonly ConnectionContext _connection;
    private readonly TimeProvider _clock;
    private readonly string _service;
    private readonly IFixApplication _application;
    private readonly Outbox _outbox;
    private readonly Watchdog _watchdog;
    private readonly FixInbox _inbox = new();
    private readonly FixMessage _message = new();
    private readonly CancellationTokenSource _ended = new();
    private readonly Lock _endLock = new();
    private byte[] _clientCompId = [];
    private byte[] _ourCompId = [];
    private bool _isLoggedOn;
    private bool _isDisposed;
    private long _nextSeqNum = 2;
    private string? _logoutText;

    /// <param name="service">The TargetCompID that this port answers to.</param>
    /// <param name="serve">Makes the application from the outbox, and from a way to end the session with a Logout.</param>
    public FixSession(
        ConnectionContext connection, TimeProvider clock, string service, Func<Outbox, Action<string>, IFixApplication> serve)
    {
        (_connection, _clock, _service) = (connection, clock, service);
        _outbox = new Outbox(connection.Transport.Output, clock, connection.Abort);
        _application = serve(_outbox, End);
        _watchdog = new Watchdog(clock, _outbox, End);
    }

    public async Task RunAsync()
    {
        CancellationToken shutdown =
            _connection.Features.Get<IConnectionLifetimeNotificationFeature>()?.ConnectionClosedRequested ?? default;
        try
        {
            await using CancellationTokenRegistration onShutdown = shutdown.Register(() => End("Service shutting down"));
            while (!_ended.IsCancellationRequested && await ReceiveAsync()) await HandleBatchAsync();
        }
        catch (Exception closed) when (closed is OperationCanceledException or IOException)
        {
            // A timer ended the session, or the connection broke. Both are tidied up like any other end.
        }
        finally
        {
            // The application stops first, so that a client who has read our Logout can log on again at once.
            await _watchdog.DisposeAsync();
            if (_isLoggedOn) await _application.StopAsync();
            if (_logoutText is not null && _clientCompId.Length > 0) _outbox.WriteLogout(_logoutText);
            await CloseAsync();
        }
    }

    public async ValueTask DisposeAsync()
    {
        await _watchdog.DisposeAsync();
        lock (_endLock) _isDisposed = true;
        _ended.Dispose();
    }

    /// <summary>Ends the session with a Logout. Any thread may call it; the first reason wins.</summary>
    private void End(string logoutText)
    {
        lock (_endLock)
        {
            if (_isDisposed || _logoutText is not null) return;
            _logoutText = logoutText;

            // The token is canceled at once, but the session winds up on another thread than the caller's, which may be a feed.
            _ = _ended.CancelAsync();
        }
    }

    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    private async ValueTask<bool> ReceiveAsync()
    {
        if (_outbox.IsCrowded) await _outbox.DrainAsync(_ended.Token);

        PipeReader input = _connection.Transport.Input;
        ReadResult read = await input.ReadAsync(_ended.Token);
        ReadOnlySequence<byte> bytes = read.Buffer.Slice(0, Math.Min(read.Buffer.Length, MaxBytesPerBatch));
        bool isOpen = !bytes.IsEmpty || !read.IsCompleted;
        _inbox.Append(bytes);
        input.AdvanceTo(bytes.End);
        return isOpen;
    }

    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder))]
    private async ValueTask HandleBatchAsync()
    {
        DateTime now = _clock.GetUtcNow().UtcDateTime;
        FrameStatus status = _inbox.Next(out ArraySegment<byte> frame);
        if (status == FrameStatus.Complete) _watchdog.Heard();

        for (; status == FrameStatus.Complete && !_ended.IsCancellationRequested; status = _inbox.Next(out frame))
        {
            _message.Load(frame);
            await (_isLoggedOn ? HandleAsync(now) : LogOnAsync(now));
        }

        if (status == FrameStatus.TooLarge) End("Message too large: the limit is 64 KB");
        await _application.AnswerAllAsync();
        _outbox.Flush();
    }

    private async ValueTask LogOnAsync(DateTime now)
    {
        _clientCompId = _message[Tag.SenderCompID] is { IsEmpty: false } sender ? sender.ToArray() : "UNKNOWN"u8.ToArray();
        _ourCompId = _message[Tag.TargetCompID] is { IsEmpty: false } target ? target.ToArray() : "Kalshi"u8.ToArray();
        using (Outbox.Lease lease = _outbox.Open()) lease.Writer.Address(_ourCompId, _clientCompId);

        if ((HeaderRules.RefuseLogon(_message, _service, now) ?? await _application.LogOnAsync(_message)) is { } refusal)
        {
            End(refusal);
            return;
        }

        _isLoggedOn = true;
        long heartBtInt = _message.Integer(Tag.HeartBtInt)!.Value;
        _outbox.WriteLogon(heartBtInt);
        _watchdog.LoggedOn(TimeSpan.FromSeconds(heartBtInt));
        _application.Start();
    }

    private async ValueTask HandleAsync(DateTime now)
    {
        if ((HeaderRules.RefuseVersion(_message) ?? HeaderRules.RefuseSeqNum(_message, _nextSeqNum)) is { } refusal)
        {
            bool isDuplicate = _message.Flag(Tag.PossDupFlag) == true && _message.Integer(Tag.MsgSeqNum) < _nextSeqNum;
            if (!isDuplicate) End(refusal);
            return;
        }

        long seqNum = _nextSeqNum++;
        FieldFault? fault = HeaderRules.CheckCompId(_message, Tag.SenderCompID, _clientCompId)
            ?? HeaderRules.CheckCompId(_message, Tag.TargetCompID, _ourCompId)
            ?? _message.Fault
            ?? HeaderRules.CheckSendingTime(_message, now)
            ?? await (_message.Type!.IsSessionLevel ? HandleSessionLevelAsync() : _application.HandleAsync(_message));
        if (fault is null) return;

        await _application.AnswerAllAsync();
        _outbox.WriteReject(_message, seqNum, fault);
        if (fault.Reason == SessionRejectReason.CompIDProblem) End(fault.Text);
    }

    private async ValueTask<FieldFault?> HandleSessionLevelAsync()
    {
        MessageDefinition? type = _message.Type;
        if (type == Messages.TestRequest)
        {
            await _application.AnswerAllAsync();
            _outbox.WriteHeartbeat(_message[Tag.TestReqID]);
        }
        else if (type == Messages.Logout)
        {
            End(logoutText: "");
        }
        else if (type != Messages.Heartbeat && type != Messages.Reject)
        {
            string expected = $"other than {type!.Name}: {_service} logs on once and never retransmits";
            return new FieldFault(SessionRejectReason.InvalidMsgType, Tag.MsgType, expected);
        }

        return null;
    }

    private async Task CloseAsync()
    {
        using var patience = new CancellationTokenSource(TimeToReadLogout, _clock);
        using var done = CancellationTokenSource.CreateLinkedTokenSource(patience.Token, _connection.ConnectionClosed);
        await _outbox.CloseAsync(patience.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await Task.Delay(Timeout.Infinite, done.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

        // A client that never reads would otherwise hold its socket for ever.
        if (patience.IsCancellationRequested) _connection.Abort();
    }
}
