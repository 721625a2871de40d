using System.Diagnostics;
using System.Globalization;
using System.Net;
using System.Net.Sockets;
using DotNext.Net.Cluster.Consensus.Raft;
using DotNext.Net.Cluster.Consensus.Raft.Membership;
using DotNext.Net.Cluster.Consensus.Raft.StateMachine;

namespace Tossup.Bench;

/// <summary>
/// Three processes of DotNext as it comes: plain TCP, its own log, and a state machine that does nothing. Its followers
/// answer before they flush.
/// </summary>
internal sealed class BareRaft : IDisposable
{
    /// <summary>Makes this program serve as one of them.</summary>
    public const string Flag = "--serve-raft";

    private const int NotLeader = -1;

    private readonly ServerProcess[] _nodes;

    public BareRaft(Lab lab)
    {
        string[] addresses = ServedCluster.FreeAddresses();
        string self = Build.Jit.ProgramNamed("Tossup.Bench"), all = string.Join(',', addresses);
        _nodes = [.. addresses.Select(address => new ServerProcess(self, Flag, lab.NewPath(), all, address))];
    }

    /// <summary>How long the leader takes to replicate batches of these sizes, each after the one before.</summary>
    public TimeSpan Replicate(int[] sizes)
    {
        var spent = Stopwatch.StartNew();
        for (int asked = 0; spent.Elapsed < ServerProcess.Patience; asked++, Thread.Sleep(50))
        {
            using var client = new TcpClient(ServerProcess.Host, _nodes[asked % _nodes.Length].Port);
            using var stream = new BufferedStream(client.GetStream());
            using var writer = new BinaryWriter(stream);
            using var reader = new BinaryReader(stream);
            Array.ForEach([sizes.Length, .. sizes], writer.Write);
            if (reader.ReadInt64() is not NotLeader and long ticks) return TimeSpan.FromTicks(ticks);
        }

        throw new IOException("Bare DotNext kept no leader.");
    }

    public void Dispose() => Array.ForEach(_nodes, node => node.Dispose());

    /// <summary>Serves until the process is killed.</summary>
    public static async Task ServeAsync(string folder, string nodes, string self, string port)
    {
        // The same pages, timeouts and threads as Tossup's, so that neither is held back by a setting.
        ThreadPool.SetMinThreads(12, 12);
        await using var log = new WriteAheadLog(
            new() { Location = folder, ChunkSize = 4 * 1024 * 1024 }, IStateMachine.CreateNoOp(snapshotThreshold: 4096));
        var configuration = new RaftCluster.TcpConfiguration(IPEndPoint.Parse(self))
        {
            ConfigurationStorage = null,
            ColdStart = false,
            LowerElectionTimeout = 450,
            UpperElectionTimeout = 650,
        };
        var members = ((InMemoryClusterConfigurationStorage<EndPoint>)configuration.ConfigurationStorage!)
            .CreateInitialConfigurationBuilder();
        members.UnionWith(nodes.Split(',').Select(IPEndPoint.Parse));
        members.Build();
        await using var raft = new RaftCluster(configuration) { AuditTrail = log };
        await raft.StartAsync();

        using var listener = new TcpListener(IPAddress.Loopback, int.Parse(port, CultureInfo.InvariantCulture));
        listener.Start();
        while (true)
        {
            using TcpClient client = await listener.AcceptTcpClientAsync();
            using var reader = new BinaryReader(new BufferedStream(client.GetStream()));
            try
            {
                int[] sizes = [.. Enumerable.Range(0, reader.ReadInt32()).Select(_ => reader.ReadInt32())];
                await client.GetStream().WriteAsync(BitConverter.GetBytes(await TimeAsync(raft, sizes)));
            }
            catch (IOException)
            {
                // That caller only wanted to know that the port is open.
            }
        }
    }

    private static async Task<long> TimeAsync(RaftCluster raft, int[] sizes)
    {
        byte[] bytes = new byte[sizes.Max()];
        Random.Shared.NextBytes(bytes);
        var spent = Stopwatch.StartNew();
        try
        {
            foreach (int size in sizes)
            {
                var entry = new BinaryLogEntry { Term = raft.AuditTrail.Term, Content = bytes.AsMemory(0, size) };
                await raft.ReplicateAsync(entry, CancellationToken.None);
            }

            return spent.Elapsed.Ticks;
        }
        catch (NotLeaderException)
        {
            return NotLeader;
        }
    }
}
