using System.Buffers;
using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Connections.Features;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Transport.Sockets;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Tossup.Cluster;
using Tossup.Fix;
using Tossup.Venue;

namespace Tossup.Hosting;

/// <summary>One Kestrel, with a port for HTTP and one for each FIX session type. It reads no configuration.</summary>
internal sealed class Listeners : IAsyncDisposable
{
    // A query may list a thousand tickers.
    private const int LongestRequestLine = 32 * 1024;
    private const int MostUnreadBytes = 64 * 1024;

    private static readonly TimeSpan TimeToFinish = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan TimeToSendHeaders = TimeSpan.FromSeconds(10);

    private readonly WebApplication _web;
    private readonly IPAddress _address;
    private readonly string _scheme;
    private readonly Dictionary<string, ListenOptions> _fix = [];
    private ListenOptions? _http;

    public Listeners(
        TossupOptions options, Attached<FixGateway> fix, ServerCertificate? certificate, ClusterNode? node, Meters meters,
        OperatorLog log)
    {
        FixRouter? router = node is null ? null : new FixRouter(node, fix);
        (_address, _scheme) = (options.BindAddress, certificate is null ? "http" : "https");
        var capacity = new Capacity();
        var httpLobby = new Lobby("HTTP", capacity.HttpLobby, capacity, log.Warn);
        var fixLobby = new Lobby("FIX", capacity.FixLobby, capacity, log.Warn);
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel =>
        {
            kestrel.AddServerHeader = false;

            kestrel.Limits.MaxRequestLineSize = LongestRequestLine;
            kestrel.Limits.RequestHeadersTimeout = TimeToSendHeaders;
            // What a peer relays is inside TLS already, and has been through that peer's lobby.
            if (node is not null) kestrel.Listen(node.Relays.EndPoint, listen => TakeRelayed(listen, router!));
            kestrel.Listen(_address, options.Port, listen => _http = Guard(listen, httpLobby));
            _http!.Use(serve => client => meters[Protocol.Rest].CountConnectionAsync(() => serve(client)));
            foreach (FixService service in Enum.GetValues<FixService>())
            {
                int port = options.FixPort == 0 ? 0 : options.FixPort + (int)service;

                // TLS brings pipes of its own, and needs Kestrel's transport to tell it when a client has left.
                IPEndPoint address = certificate is null ? new DirectEndPoint(_address, port) : new IPEndPoint(_address, port);
                kestrel.Listen(address, listen =>
                {
                    _fix[service.ToString()] = Guard(listen, fixLobby);
                    listen.Run(client => router?.ServeAsync(client, service) ?? fix.Current.ServeAsync(client, service));
                });
            }
        });
        builder.Services.Configure<SocketTransportOptions>(
            sockets => (sockets.CreateBoundListenSocket, sockets.MaxReadBufferSize) = (Bind, MostUnreadBytes));
        builder.Services.AddSingleton<IConnectionListenerFactory>(new DirectTransport(Bind));
        if (node is not null) builder.Services.AddSingleton<IConnectionListenerFactory>(node.Relays);
        builder.Services.Configure<HostOptions>(host => host.ShutdownTimeout = TimeToFinish);
        builder.Services.AddSingleton<IHostLifetime, CallersLifetime>().AddRoutingCore();
        if (log.IsHeard) builder.Logging.AddProvider(new FailureLog(log.Alarm));
        _web = builder.Build();

        // The lobby comes first, so that a handshake that never ends is counted too.
        ListenOptions Guard(ListenOptions port, Lobby lobby)
        {
            port.Use(lobby.Before);
            certificate?.Secure(port);
            return port;
        }
    }

    public static int HighestFixPort => IPEndPoint.MaxPort - (int)Enum.GetValues<FixService>().Max();

    public IEndpointRouteBuilder Routes => _web;

    /// <summary>Where a client on this machine connects. A wildcard is not an address to connect to.</summary>
    public IPAddress Host => _address.Equals(IPAddress.Any) || _address.Equals(IPAddress.IPv6Any) ? IPAddress.Loopback : _address;

    public string Origin => $"{_scheme}://{new IPEndPoint(Host, _http!.IPEndPoint!.Port)}";

    public Dictionary<string, int> FixPorts => _fix.ToDictionary(fix => fix.Key, fix => fix.Value.IPEndPoint!.Port);

    public void Use(Func<RequestDelegate, RequestDelegate> middleware) => _web.Use(middleware);

    public Task StartAsync(CancellationToken cancellation) => _web.StartAsync(cancellation);

    public async ValueTask DisposeAsync()
    {
        await _web.StopAsync();
        await _web.DisposeAsync();
    }

    public static Socket Bind(EndPoint endPoint)
    {
        try
        {
            return SocketTransportOptions.CreateDefaultBoundListenSocket(endPoint);
        }
        catch (SocketException error)
        {
            throw error.SocketErrorCode == SocketError.AddressAlreadyInUse
                ? new TossupException(
                    "port_in_use",
                    $"port {((IPEndPoint)endPoint).Port} is already in use; choose another, or 0 for a free one",
                    error)
                : new TossupException("cannot_listen", $"cannot listen on {endPoint}: {error.Message}", error);
        }
    }

    private static void TakeRelayed(ListenOptions listen, FixRouter router)
    {
        // Kestrel's HTTP asks its transport's pool for blocks of no size, which only a pool of its own kind makes usable.
        var blocks = new Blocks(listen.ApplicationServices.GetRequiredService<IMemoryPoolFactory<byte>>().Create());
        listen.Use(http => connection =>
        {
            connection.Features.Set<IMemoryPoolFeature>(blocks);
            return Enum.TryParse(connection.Features.GetRequiredFeature<Relayed>().Service, out FixService service)
                ? router.ServeAsync(connection, service)
                : http(connection);
        });
    }

    private sealed record Blocks(MemoryPool<byte> MemoryPool) : IMemoryPoolFeature;

    /// <summary>Leaves Ctrl+C and SIGTERM to the program that hosts the exchange, which may be a test run.</summary>
    private sealed class CallersLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;
        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
