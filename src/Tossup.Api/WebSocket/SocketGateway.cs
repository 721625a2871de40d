using System.Net.WebSockets;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Tossup.Engine;
using Tossup.Venue;

namespace Tossup.Api;

/// <summary>Kalshi's WebSocket endpoint: it admits a signed handshake, and serves the connection until it ends.</summary>
internal sealed class SocketGateway : IDisposable
{
    private const string Path = "/trade-api/ws/v2";
    private const WebSocketCloseStatus ServiceRestart = (WebSocketCloseStatus)1012;

    private readonly TradingVenue _venue;
    private readonly Hub _hub;
    private readonly IDisposable _feed;
    private readonly CancellationTokenRegistration _onStopping;

    private SocketGateway(TradingVenue venue, CancellationToken stopping)
    {
        (_venue, _hub) = (venue, new Hub(venue));
        _feed = venue.Subscribe(_hub);
        _onStopping = stopping.Register(() => _hub.Close(_hub.Dialect.Stopping, "The exchange is stopping"));
    }

    public static void Map(IEndpointRouteBuilder routes, VenueSeat seat)
    {
        CancellationToken stopping = routes.ServiceProvider.GetRequiredService<IHostApplicationLifetime>().ApplicationStopping;
        Attached<SocketGateway> gateway = seat.Attach(venue => new SocketGateway(venue, stopping));
        routes.Map(Path, http => gateway.Current.ServeAsync(http));
    }

    /// <summary>
    /// The host stops before the venue does, so any connection that is still here is ended by a revert,
    /// or by a node of a cluster reading its journal again.
    /// </summary>
    public void Dispose()
    {
        _hub.Close(ServiceRestart, _venue.IsDurable ? "This node is restarting" : "The exchange was reverted");
        _onStopping.Dispose();
        _feed.Dispose();
    }

    private async Task ServeAsync(HttpContext http)
    {
        var visit = new Visit(http, _venue, RestDialect.Of(_venue.Dialect), SocketKinds.Connect, body: []);
        (ApiKey? key, ApiError? refusal) = Signatures.Check(http.Request, body: [], _venue);
        refusal ??= Handshake.Check(http);
        if (refusal is null && http.Features.Get<IPass>()?.TryAdmit() == false)
        {
            refusal = new ApiError(429, "too_many_requests", "the exchange has all the connections that it takes");
        }

        if (refusal is null && await visit.PassFaultsAsync())
        {
            var session = new Session(key!, _hub, _venue.Tap);
            try
            {
                refusal = await JoinAsync(session);
                if (refusal is null)
                {
                    visit.LogUpgrade();
                    var connection = new Connection(session, _hub, _venue);
                    await _venue.Meters[Protocol.WebSocket].CountConnectionAsync(() => connection.RunAsync(http));
                }
            }
            finally
            {
                _hub.Leave(session);
            }
        }

        if (refusal is not null) visit.Answer(refusal);
    }

    private async Task<ApiError?> JoinAsync(Session session)
    {
        ApiError? refusal = ApiError.Unavailable;
        int limit = MostConnections(_venue.RateLimits.TierOf(session.Key.Member));
        try
        {
            // The key may have been revoked since its signature was checked. From this turn on, the hub hears of that.
            await _hub.InTurnAsync(
                exchange => exchange.State.Members[session.Key.Id].IsRevoked,
                isRevoked => refusal =
                    isRevoked ? new ApiError(401, "authentication_error", "NOT_FOUND")
                    : _hub.IsClosed ? ApiError.Unavailable
                    : _hub.TryJoin(session, limit) ? null
                    : new ApiError(429, "too_many_requests", $"this account may have {limit} connections open"));
            return refusal;
        }
        catch (VenueUnavailableException)
        {
            return ApiError.Unavailable;
        }
    }

    private static int MostConnections(Tier? tier) => tier?.Name switch
    {
        null => 10_000,
        "prime" or "prestige" => 1_000,
        "paragon" => 750,
        "premier" => 500,
        _ => 200,
    };
}
