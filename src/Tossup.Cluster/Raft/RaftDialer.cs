using System.Diagnostics;
using System.Net;
using Microsoft.AspNetCore.Connections;

namespace Tossup.Cluster;

/// <summary>
/// Connects Raft to its peers. An election waits to hear from every node, so a call that is slow to be answered fails for
/// now and goes on ringing, for Raft's next request. And a node that is down is not called for every batch.
/// </summary>
internal sealed class RaftDialer(PeerDialer peers) : IConnectionFactory, IAsyncDisposable
{
    private static readonly TimeSpan LongestWait = TimeSpan.FromMilliseconds(150);

    private readonly CancellationTokenSource _stop = new();
    private readonly Call[] _calls = new Call[ClusterOptions.Size];

    /// <summary>Raft's name for a node. It is never dialed, and does not change with the node's address.</summary>
    public static IPEndPoint NameOf(int node) => new(IPAddress.None, port: node + 1);

    public static int NodeNamed(EndPoint name) => ((IPEndPoint)name).Port - 1;

    /// <summary>DotNext makes one call at a time to each node.</summary>
    public async ValueTask<ConnectionContext> ConnectAsync(EndPoint endpoint, CancellationToken cancellationToken = default)
    {
        int node = NodeNamed(endpoint);
        ref Call latest = ref _calls[node];
        if (latest is { Ringing: null, TimeLeft.Ticks: 0 }) latest = new Call(DialAsync(node), Stopwatch.GetTimestamp());

        Call call = latest;
        PeerConnection? connection = call.Ringing is null ? null : await call.Ringing.WaitAsync(call.TimeLeft, cancellationToken);
        _calls[node] = call with { Ringing = null };
        return connection ?? throw new IOException("The node does not answer.");
    }

    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();
        foreach (Call call in _calls.Where(call => call.Ringing is not null)) (await call.Ringing!)?.Dispose();
        _stop.Dispose();
    }

    private async Task<PeerConnection?> DialAsync(int node) =>
        (await peers.DialAsync(node, new Greeting(Purpose.Raft), _stop.Token)).Connection;

    private readonly record struct Call(Task<PeerConnection?>? Ringing, long Began)
    {
        public TimeSpan TimeLeft => new(Math.Max(0, (LongestWait - Stopwatch.GetElapsedTime(Began)).Ticks));
    }
}
