using Microsoft.AspNetCore.Connections;
using Tossup.Fix.OrderEntry;
using Tossup.Fix.Sessions;
using Tossup.Venue;

namespace Tossup.Fix;

/// <summary>Kalshi's FIX interface to one venue. The host accepts connections, and hands each to the gateway.</summary>
public sealed class FixGateway : IDisposable
{
    private readonly TradingVenue _venue;
    private readonly Switchboard _switchboard = new();
    private readonly IDisposable _subscription;

    public FixGateway(TradingVenue venue) => (_venue, _subscription) = (venue, venue.Subscribe(_switchboard));

    /// <summary>Runs a session on the connection, and completes when it has ended.</summary>
    public async Task ServeAsync(ConnectionContext connection, FixService service)
    {
        await using var session = new FixSession(
            connection,
            _venue.WallClock,
            service.ToString(),
            (outbox, end) => new OrderEntrySession(_venue, _switchboard, outbox, end));
        await session.RunAsync();
    }

    public void Dispose() => _subscription.Dispose();
}
