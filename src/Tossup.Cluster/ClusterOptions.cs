using System.Net;
using System.Net.Sockets;

namespace Tossup.Cluster;

/// <summary>A node is known by its place in <see cref="Nodes"/>, so its address may change, or differ by peer.</summary>
public sealed record ClusterOptions
{
    /// <summary>
    /// DotNext takes the median of the answers that made a majority for what is committed. That is sound for three nodes;
    /// with more, it can count a batch that only a minority has while another node is catching up.
    /// </summary>
    public const int Size = 3;

    public required IReadOnlyList<DnsEndPoint> Nodes { get; init; }

    /// <summary>This node's place, from 0.</summary>
    public required int Self { get; init; }

    public required ClusterSecret Secret { get; init; }

    /// <summary>Makes the socket that peers connect to, bound to this node's address.</summary>
    public required Func<DnsEndPoint, Socket> Bind { get; init; }

    /// <summary>Takes each sentence that the operator should read. Any thread may call it.</summary>
    public required Action<string> Warn { get; init; }

    internal IEnumerable<int> Others => Enumerable.Range(0, Size).Where(node => node != Self);

    public string AddressOf(int node) =>
        Nodes[node].Host.Contains(':') ? $"[{Nodes[node].Host}]:{Nodes[node].Port}" : $"{Nodes[node].Host}:{Nodes[node].Port}";
}
