using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.Connections;

namespace Tossup.Hosting;

/// <summary>An address that <see cref="DirectTransport"/> serves, and not Kestrel's own transport.</summary>
internal sealed class DirectEndPoint(IPAddress address, int port) : IPEndPoint(address, port);

/// <summary>
/// Connections that are read and written on the caller's thread. Kestrel's own put a pipe and a loop on each side of the
/// socket, which costs a FIX round trip two more thread switches than the whole exchange takes.
/// </summary>
internal sealed class DirectTransport(Func<EndPoint, Socket> bind)
    : IConnectionListenerFactory, IConnectionListenerFactorySelector
{
    public bool CanBind(EndPoint endpoint) => endpoint is DirectEndPoint;

    public ValueTask<IConnectionListener> BindAsync(EndPoint endpoint, CancellationToken cancellationToken = default)
    {
        Socket socket = bind(endpoint);
        socket.Listen();
        return new(new Listener(socket));
    }

    private sealed class Listener(Socket socket) : IConnectionListener
    {
        // Long enough for a connection to close, if the process has run out of descriptors.
        private static readonly TimeSpan AfterFailure = TimeSpan.FromMilliseconds(50);

        public EndPoint EndPoint { get; } = socket.LocalEndPoint!;

        public async ValueTask<ConnectionContext?> AcceptAsync(CancellationToken cancellationToken = default)
        {
            while (true)
            {
                Socket? accepted = null;
                try
                {
                    accepted = await socket.AcceptAsync(cancellationToken);
                    return new DirectConnection(accepted);
                }
                catch (Exception failure) when (failure is SocketException or IOException or ObjectDisposedException)
                {
                    accepted?.Dispose();
                    if (socket.SafeHandle.IsClosed) return null;
                    if (accepted is null) await Task.Delay(AfterFailure, cancellationToken);
                }
            }
        }

        public ValueTask UnbindAsync(CancellationToken cancellationToken = default) => DisposeAsync();

        public ValueTask DisposeAsync()
        {
            socket.Dispose();
            return ValueTask.CompletedTask;
        }
    }
}
