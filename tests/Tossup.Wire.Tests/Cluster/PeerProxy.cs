using System.Net;
using System.Net.Sockets;

namespace Tossup.Wire.Tests.Cluster;

/// <summary>The network from one node to another. While it is cut, nothing crosses and nobody is told.</summary>
internal sealed class PeerProxy : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, port: 0);
    private readonly Func<int> _target;
    private volatile TaskCompletionSource _whole = new();

    public PeerProxy(Func<int> targetPort)
    {
        _target = targetPort;
        _whole.SetResult();
        _listener.Start();
        _ = AcceptAsync();
    }

    public string Address => $"{_listener.LocalEndpoint}";

    public void Cut() => _whole = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>What was held up arrives late, as it may on a real network.</summary>
    public void Mend() => _whole.TrySetResult();

    public void Dispose()
    {
        _listener.Dispose();
        Mend();
    }

    private async Task AcceptAsync()
    {
        while (true) _ = JoinAsync(await _listener.AcceptTcpClientAsync());
    }

    private async Task JoinAsync(TcpClient caller)
    {
        using (caller)
        using (var called = new TcpClient { NoDelay = true })
        {
            caller.NoDelay = true;
            await called.ConnectAsync(IPAddress.Loopback, _target());
            (Stream near, Stream far) = (caller.GetStream(), called.GetStream());
            await Task.WhenAny(CarryAsync(near, far), CarryAsync(far, near));
            await _whole.Task;
        }
    }

    private async Task CarryAsync(Stream from, Stream to)
    {
        byte[] buffer = new byte[64 * 1024];
        while (await from.ReadAsync(buffer) is > 0 and int count)
        {
            await _whole.Task;
            await to.WriteAsync(buffer.AsMemory(0, count));
        }
    }
}
