using System.Buffers.Binary;
using System.Text.Json;
using DotNext.IO;
using DotNext.Net.Cluster.Consensus.Raft.StateMachine;

namespace Tossup.Cluster;

/// <summary>A node's place in its cluster, and the point of the Raft log up to which its journal stands in for it.</summary>
/// <param name="Index">Of an entry that ends a batch. 0 until the node has one.</param>
/// <param name="Sequence">The last record of that batch.</param>
internal sealed record Position(Guid Cluster, int Node, long Index = 0, long Term = 0, long Sequence = 0)
{
    public const string Folder = "raft";
    private const string Name = "cluster.json";
    private const int KnownFormat = 1;

    public int Format { get; init; } = KnownFormat;

    public static bool IsIn(string dataFolder) => File.Exists(Path.Combine(dataFolder, Name));

    /// <summary>Null if the folder belongs to no cluster.</summary>
    /// <exception cref="DataFolderException">It cannot be this node's.</exception>
    public static Position? Load(Replica replica, int node)
    {
        string folder = replica.Venue.DataFolder!;
        string path = Path.Combine(folder, Name);
        if (!IsIn(folder)) return null;

        const string Remedy = "Delete that file, and the node joins again as a newcomer.";
        try
        {
            return JsonSerializer.Deserialize(File.ReadAllBytes(path), ClusterJson.Default.Position) switch
            {
                null or { Index: < 0 } or { Term: < 0 } => throw new JsonException("It is not a position."),
                { Format: > KnownFormat } => throw new DataFolderException($"{path} is of a newer Tossup. Use that."),
                var other when other.Node != node => throw new DataFolderException(
                    $"{folder} belongs to node {other.Node + 1} of its cluster, and --node names node {node + 1}. "
                    + "Keep the nodes of --cluster in their first order."),
                var ahead when ahead.Sequence > replica.Sequence =>
                    throw new DataFolderException($"The journal is shorter than {path} says. {Remedy}"),
                var position => position,
            };
        }
        catch (Exception unreadable) when (unreadable is JsonException or IOException or UnauthorizedAccessException)
        {
            throw new DataFolderException($"Cannot read {path}: {unreadable.Message} {Remedy}", unreadable);
        }
    }

    public void Save(Replica replica) =>
        replica.Save(Name, JsonSerializer.SerializeToUtf8Bytes(this, ClusterJson.Default.Position));
}

/// <summary>
/// What Raft takes for a snapshot. It only says how much of the journal a node must have: Raft gives a request half a
/// second, so the journal and its own snapshot travel apart.
/// </summary>
internal sealed class PositionSnapshot(Position position) : ISnapshot
{
    public long Index => position.Index;
    public long Term => position.Term;
    public long? Length => sizeof(long);
    public bool IsReusable => true;

    public static async ValueTask<long> ReadSequenceAsync(LogEntry snapshot, CancellationToken token) =>
        BinaryPrimitives.ReadInt64LittleEndian(await snapshot.ToByteArrayAsync(token: token));

    public ValueTask WriteToAsync<TWriter>(TWriter writer, CancellationToken token)
        where TWriter : IAsyncBinaryWriter => writer.WriteLittleEndianAsync(position.Sequence, token);
}
