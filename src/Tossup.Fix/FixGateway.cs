using Microsoft.AspNetCore.Connections;
using Tossup.Fix.Routing;
using Tossup.Fix.Sessions;
using Tossup.Fix.Traffic;
using Tossup.Venue;

namespace Tossup.Fix;

/// <summary>Kalshi's FIX interface to one venue. The host accepts connections, and hands each to the gateway.</summary>
public sealed class FixGateway : IAsyncDisposable
{
    private readonly TradingVenue _venue;
    private readonly Switchboard _switchboard;
    private readonly HashSet<FixSession> _sessions = [];
    private bool _isStopped;

    /// <summary>Returns once it has caught up with the journal.</summary>
    /// <exception cref="DataFolderException">The part of the journal that it needs is damaged.</exception>
    public FixGateway(TradingVenue venue, FixCheckpoint? revertedTo = null)
    {
        _venue = venue;
        _switchboard = new Switchboard(venue);
        revertedTo?.RestoreTo(_switchboard.RequestIds);
    }

    /// <summary>Every type of message that a fault can be aimed at.</summary>
    public static IEnumerable<MessageKind> MessageKinds => FixKinds.All;

    public FixCheckpoint Checkpoint() => new(_switchboard.RequestIds);

    /// <summary>Runs a session on the connection, and completes when it has ended.</summary>
    public async Task ServeAsync(ConnectionContext connection, FixService service)
    {
        var reception = new Reception(_venue, _switchboard, service, connection.Features.Get<IPass>());
        await using var session = new FixSession(connection, _venue, reception);
        lock (_sessions)
        {
            if (_isStopped) return;
            _sessions.Add(session);
        }

        try
        {
            await _venue.Meters[Protocol.Fix].CountConnectionAsync(session.RunAsync);
        }
        finally
        {
            lock (_sessions) _sessions.Remove(session);
        }
    }

    /// <summary>Logs every client out. It waits until the sessions are done with the venue, but for no client.</summary>
    public async ValueTask DisposeAsync()
    {
        FixSession[] sessions;
        lock (_sessions) (_isStopped, sessions) = (true, [.. _sessions]);
        await Task.WhenAll(sessions.Select(session => session.StopAsync()));
        _switchboard.Dispose();
    }
}
