using System.Net;
using System.Threading.Channels;
using Microsoft.AspNetCore.Connections;

namespace Tossup.Cluster;

/// <summary>Hands peers' connections to a server, DotNext's or Kestrel, as if it had accepted them itself.</summary>
public sealed class Inbox : IConnectionListenerFactory, IConnectionListenerFactorySelector, IConnectionListener
{
    private const int Backlog = 512;

    private readonly Channel<ConnectionContext> _arrivals = Channel.CreateBounded<ConnectionContext>(Backlog);

    /// <summary>What the server is told to listen on. It is no address.</summary>
    public EndPoint EndPoint { get; } = new UriEndPoint(new Uri("peers://cluster"));

    public bool CanBind(EndPoint endpoint) => ReferenceEquals(endpoint, EndPoint);

    public ValueTask<IConnectionListener> BindAsync(EndPoint endpoint, CancellationToken cancellationToken = default) =>
        new(this);

    public async ValueTask<ConnectionContext?> AcceptAsync(CancellationToken cancellationToken = default)
    {
        while (await _arrivals.Reader.WaitToReadAsync(cancellationToken))
        {
            if (_arrivals.Reader.TryRead(out ConnectionContext? arrival)) return arrival;
        }

        return null;
    }

    public ValueTask UnbindAsync(CancellationToken cancellationToken = default) => DisposeAsync();

    public async ValueTask DisposeAsync()
    {
        _arrivals.Writer.TryComplete();
        while (_arrivals.Reader.TryRead(out ConnectionContext? unserved)) await unserved.DisposeAsync();
    }

    internal void Deliver(PeerConnection connection)
    {
        if (!_arrivals.Writer.TryWrite(connection)) connection.Dispose();
    }
}

/// <summary>A feature of a connection that another node has passed on for a client. It is never passed on again.</summary>
public sealed record Relayed(string Service);
