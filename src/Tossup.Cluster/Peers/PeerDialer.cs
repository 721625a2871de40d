using System.Net.Sockets;
using System.Security.Authentication;

namespace Tossup.Cluster;

/// <summary>Calls the other nodes.</summary>
/// <param name="cluster">The one that this node belongs to by now, if any.</param>
internal sealed class PeerDialer(ClusterOptions options, string terms, Func<Guid?> cluster)
{
    private static readonly TimeSpan TimeToAnswer = TimeSpan.FromSeconds(2);

    private readonly string?[] _lastComplaints = new string?[ClusterOptions.Size];

    /// <returns>No connection unless the node made this one welcome, and no answer if it gave none.</returns>
    public async Task<(PeerConnection? Connection, Answer? Answer)> DialAsync(
        int node, Greeting greeting, CancellationToken cancellation)
    {
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        patience.CancelAfter(TimeToAnswer);
        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp);
        IDisposable? unwanted = socket;
        try
        {
            await socket.ConnectAsync(options.Nodes[node], patience.Token);
            var connection = new PeerConnection(socket);
            unwanted = connection;
            await options.Secret.CallAsync(connection.Stream, patience.Token);
            greeting = greeting with { From = options.Self, To = node, Terms = terms, Cluster = cluster() };
            await connection.SayAsync(greeting, ClusterJson.Default.Greeting, patience.Token);
            Answer answer = await connection.HearAsync(ClusterJson.Default.Answer, patience.Token);
            Complain(node, answer.Verdict == Verdict.Mismatch ? answer.Reason : null);
            if (answer.Verdict != Verdict.Welcome) return (null, answer);

            unwanted = null;
            return (connection, answer);
        }
        catch (Exception failure) when (PeerConnection.IsBreak(failure))
        {
            if (failure is AuthenticationException) Complain(node, "it does not have this node's cluster secret");
            return (null, null);
        }
        finally
        {
            unwanted?.Dispose();
        }
    }

    /// <summary>Null if the node does not answer, or is not set up to be a peer of this one.</summary>
    public async Task<Standing?> AskAsync(int node, CancellationToken cancellation)
    {
        (PeerConnection? connection, Answer? answer) = await DialAsync(node, new Greeting(Purpose.Standing), cancellation);
        using (connection) return connection is null ? null : answer!.Standing;
    }

    /// <summary>A node is called several times a second, so the same thing is said only once.</summary>
    private void Complain(int node, string? reason)
    {
        if (Interlocked.Exchange(ref _lastComplaints[node], reason) != reason && reason is not null)
        {
            options.Warn($"Cannot work with {options.AddressOf(node)}: {reason}.");
        }
    }
}
