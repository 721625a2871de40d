using System.Buffers.Binary;
using System.IO.Pipelines;
using System.Net.Security;
using System.Net.Sockets;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Connections.Features;
using Microsoft.AspNetCore.Http.Features;

namespace Tossup.Cluster;

/// <summary>A TLS connection between two nodes, as a stream or as pipes. Disposing either end of it closes it.</summary>
internal sealed class PeerConnection : ConnectionContext, IDuplexPipe, IConnectionSocketFeature, IDisposable
{
    private const int BufferSize = 128 * 1024;
    private const int QuietSeconds = 5;

    private readonly CancellationTokenSource _closed = new();

    public PeerConnection(Socket socket)
    {
        // A peer that has lost power says nothing, and must not keep a connection for ever.
        socket.SetSocketOption(SocketOptionLevel.Socket, SocketOptionName.KeepAlive, true);
        socket.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveTime, QuietSeconds);
        socket.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveInterval, 1);
        socket.NoDelay = true;
        (Socket, LocalEndPoint, RemoteEndPoint) = (socket, socket.LocalEndPoint, socket.RemoteEndPoint);
        Stream = new SslStream(new ClosingStream(this));
        Input = PipeReader.Create(Stream, new(bufferSize: BufferSize, leaveOpen: true));
        Output = PipeWriter.Create(Stream, new(minimumBufferSize: BufferSize));
        (Transport, ConnectionClosed) = (this, _closed.Token);
        Features.Set<IConnectionSocketFeature>(this);
    }

    public Socket Socket { get; }
    public SslStream Stream { get; }
    public PipeReader Input { get; }
    public PipeWriter Output { get; }

    public override IDuplexPipe Transport { get; set; }
    public override string ConnectionId { get; set; } = Guid.NewGuid().ToString();
    public override IFeatureCollection Features { get; } = new FeatureCollection();
    public override IDictionary<object, object?> Items { get; set; } = new Dictionary<object, object?>();

    public async Task SayAsync<T>(T message, JsonTypeInfo<T> type, CancellationToken cancellation)
    {
        byte[] bytes = [0, 0, .. JsonSerializer.SerializeToUtf8Bytes(message, type)];
        BinaryPrimitives.WriteUInt16LittleEndian(bytes, checked((ushort)(bytes.Length - sizeof(ushort))));
        await Stream.WriteAsync(bytes, cancellation);
    }

    /// <summary>Reads one message and no further, so that the stream can go on to something else.</summary>
    public async Task<T> HearAsync<T>(JsonTypeInfo<T> type, CancellationToken cancellation)
    {
        byte[] length = new byte[sizeof(ushort)];
        await Stream.ReadExactlyAsync(length, cancellation);
        byte[] bytes = new byte[BinaryPrimitives.ReadUInt16LittleEndian(length)];
        await Stream.ReadExactlyAsync(bytes, cancellation);
        return JsonSerializer.Deserialize(bytes, type) ?? throw new JsonException("A peer sent null.");
    }

    /// <summary>Whether this is one of the ways in which talking to a peer fails.</summary>
    public static bool IsBreak(Exception failure) =>
        failure is IOException or SocketException or ObjectDisposedException or OperationCanceledException or JsonException
            or System.Security.Authentication.AuthenticationException;

    public override void Abort(ConnectionAbortedException abortReason) => Close();

    public void Dispose() => Stream.Dispose();

    public override ValueTask DisposeAsync()
    {
        Dispose();
        return base.DisposeAsync();
    }

    private void Close()
    {
        try
        {
            Socket.Shutdown(SocketShutdown.Both);
        }
        catch (Exception gone) when (gone is SocketException or ObjectDisposedException)
        {
            // It is closed already.
        }

        Socket.Dispose();

        // The caller may hold a lock, so those who wait are woken on another thread.
        _ = _closed.CancelAsync();
    }

    private sealed class ClosingStream(PeerConnection connection) : NetworkStream(connection.Socket)
    {
        protected override void Dispose(bool disposing)
        {
            if (disposing) connection.Close();
            base.Dispose(disposing);
        }
    }
}
