using System.IO.Pipelines;
using System.Net.Sockets;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Connections.Features;
using Microsoft.AspNetCore.Http.Features;
using Tossup.Venue;

namespace Tossup.Hosting;

/// <summary>A socket as a pair of pipes with nothing in between. Completing the output closes it.</summary>
internal sealed class DirectConnection : ConnectionContext, IDuplexPipe, IConnectionSocketFeature
{
    private const int BufferSize = 128 * 1024;

    private readonly CancellationTokenSource _closed = new();

    public DirectConnection(Socket socket)
    {
        socket.NoDelay = true;
        (Socket, LocalEndPoint, RemoteEndPoint) = (socket, socket.LocalEndPoint, socket.RemoteEndPoint);
        Output = PipeWriter.Create(new ClosingStream(this), new(minimumBufferSize: BufferSize));
        NetworkStream incoming = OwnThreadStream.IfAllowed(socket);
        Input = PipeReader.Create(incoming, new(bufferSize: BufferSize, minimumReadSize: BufferSize / 2));
        (Transport, ConnectionClosed) = (this, _closed.Token);
        Features.Set<IConnectionSocketFeature>(this);
        Features.Set(incoming as IArrivals);
    }

    public Socket Socket { get; }
    public PipeReader Input { get; }
    public PipeWriter Output { get; }

    public override IDuplexPipe Transport { get; set; }
    public override string ConnectionId { get; set; } = Guid.NewGuid().ToString();
    public override IFeatureCollection Features { get; } = new FeatureCollection();
    public override IDictionary<object, object?> Items { get; set; } = new Dictionary<object, object?>();

    public override void Abort(ConnectionAbortedException abortReason)
    {
        Socket.Close(timeout: 0);

        // The caller may hold a lock, so those who wait are woken on another thread.
        _ = _closed.CancelAsync();
    }

    public override async ValueTask DisposeAsync()
    {
        Close();
        await Input.CompleteAsync();
        await base.DisposeAsync();
    }

    private void Close()
    {
        try
        {
            // Closing on unread input would reset the connection, and the client could lose the Logout that says why.
            Socket.Shutdown(SocketShutdown.Send);
            Span<byte> unread = stackalloc byte[4096];
            for (int left = Socket.Available; left > 0;) left -= Math.Max(1, Socket.Receive(unread));
        }
        catch (Exception gone) when (gone is SocketException or ObjectDisposedException)
        {
            // The client has left, or the connection was aborted.
        }

        Socket.Dispose();
        _ = _closed.CancelAsync();
    }

    private sealed class ClosingStream(DirectConnection connection) : NetworkStream(connection.Socket)
    {
        protected override void Dispose(bool disposing)
        {
            if (disposing) connection.Close();
            base.Dispose(disposing);
        }
    }
}
