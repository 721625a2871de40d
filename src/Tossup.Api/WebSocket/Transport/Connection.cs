using System.Buffers;
using System.Net.WebSockets;
using Microsoft.AspNetCore.Http;
using Tossup.Venue;

namespace Tossup.Api;

/// <summary>One client's socket, from the upgrade to the close: its commands in, its frames out, and the pings.</summary>
internal sealed class Connection(Session session, Hub hub, TradingVenue venue)
{
    private const int LongestCommand = 1 << 20;
    private const int ReadSize = 1 << 10;
    private const int SecondsBetweenPings = 10;

    private static readonly TimeSpan Second = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan CommandTimeout = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan TimeToClose = TimeSpan.FromSeconds(1);

    private readonly CommandDesk _desk =
        new(session, hub, isRateLimited: venue.RateLimits.TierOf(session.Key.Member) is not null);

    private int _secondsToPing = SecondsBetweenPings;

    public async Task RunAsync(HttpContext http)
    {
        using ITimer seconds = venue.WallClock.CreateTimer(_ => EachSecond(), state: null, Second, Second);

        Stream stream = await Handshake.AcceptAsync(http);
        using var socket = WebSocket.CreateFromStream(
            new InboundStream(stream, session.Outbox), new() { IsServer = true, KeepAliveInterval = TimeSpan.Zero });
        using var givingUp = new CancellationTokenSource();
        Task writing = UntilBroken(session.Outbox.PumpAsync(stream, givingUp.Token));
        Task reading = UntilBroken(ReadAsync(socket, givingUp.Token));
        await Task.WhenAny(writing, reading, session.Closed);
        if (session.Line.IsCut) Visit.Reset(http);

        Close(socket.CloseStatus ?? WebSocketCloseStatus.NormalClosure, "");
        (WebSocketCloseStatus status, string reason) = await session.Closed;

        // Before the client hears the close, so that it can connect again at once even at its limit.
        hub.Leave(session);

        // This is real time, since a client that does not read or answer must not outlast a wall clock that stands still.
        givingUp.CancelAfter(TimeToClose);
        using CancellationTokenRegistration abort = givingUp.Token.Register(() =>
        {
            if (!writing.IsCompleted) http.Abort();
        });
        await UntilBroken(socket.CloseOutputAsync(status, reason, givingUp.Token));
        session.Outbox.Close();
        await Task.WhenAll(writing, reading);
    }

    private static async Task UntilBroken(Task work)
    {
        try
        {
            await work;
        }
        catch (Exception broken)
            when (broken is WebSocketException or IOException or OperationCanceledException or ObjectDisposedException)
        {
            // The client has gone or has broken the protocol. Either way the connection is over.
        }
    }

    private async Task ReadAsync(WebSocket socket, CancellationToken cancellation)
    {
        var message = new ArrayBufferWriter<byte>();
        while (true)
        {
            ValueWebSocketReceiveResult part = await socket.ReceiveAsync(message.GetMemory(ReadSize), cancellation);
            if (part.MessageType == WebSocketMessageType.Close) return;

            message.Advance(part.Count);
            if (message.WrittenCount > LongestCommand)
            {
                Close(WebSocketCloseStatus.MessageTooBig, $"A command may have at most {LongestCommand} bytes");
            }

            if (session.IsClosed)
            {
                message.ResetWrittenCount();
            }
            else if (part.EndOfMessage)
            {
                await ExecuteAsync(Command.Parse(message.WrittenMemory), cancellation);
                message = new ArrayBufferWriter<byte>();
                await session.Outbox.RoomAsync();
            }
        }
    }

    private async Task ExecuteAsync(Command command, CancellationToken cancellation)
    {
        command.Strike = venue.Tap.HasFaults ? venue.Tap.TryStrike(command.Kind, session.Key.Member) : null;
        if (command.Strike?.Kind == FaultKinds.Delay) await command.Strike.Over.WaitAsync(cancellation);

        Task turn = _desk.ExecuteAsync(command);
        try
        {
            try
            {
                await turn.WaitAsync(CommandTimeout, venue.WallClock, cancellation);
            }
            catch (TimeoutException)
            {
                // The next command still waits, so that a stalled disk cannot make them pile up.
                hub.Run(() => _desk.TimeOut(command));
                await turn.WaitAsync(cancellation);
            }
        }
        catch (VenueUnavailableException)
        {
            hub.Run(session.Fail);
        }
    }

    // Quiet is counted in whole seconds, so that sending a frame reads no clock.
    private void EachSecond()
    {
        if (venue.Failure is not null) hub.Run(session.Fail);

        bool isPutOff = hub.Dialect.PingsOnlyWhenQuiet && session.Line.TakeHasSpoken();
        if (!isPutOff && --_secondsToPing > 0) return;

        _secondsToPing = SecondsBetweenPings;
        if (!isPutOff && !session.Outbox.IsFull) hub.Run(() => session.Line.Send(Frame.Heartbeat));
    }

    private void Close(WebSocketCloseStatus status, string reason) => hub.Run(() => session.Close(status, reason));
}
