using System.Collections.Concurrent;
using Tossup.Hosting;
using static Tossup.Wire.Tests.Cluster.ClusterStory;

namespace Tossup.Wire.Tests.Cluster;

/// <summary>Nodes in this process, with a manual clock and the still demo.</summary>
internal sealed class HostedCluster : IAsyncDisposable
{
    private readonly ConcurrentBag<TestExchange> _started = [];

    public TemporaryFolder Folder { get; } = new();
    public string[] Addresses { get; } = [.. ServedCluster.All.Select(_ => $"127.0.0.1:{FreePort()}")];

    public async Task<(TestExchange Leader, TestExchange[] Followers)> StartAsync()
    {
        TestExchange[] nodes = await Task.WhenAll(ServedCluster.All.Select(node => StartAsync(node)));
        TestExchange leader = await LeaderAsync(nodes);
        return (leader, [.. nodes.Except([leader])]);
    }

    public async Task<TestExchange> StartAsync(int node, Func<TossupOptions, TossupOptions>? alter = null)
    {
        TestExchange started = await TestExchange.StartAsync(
            dataFolder: Folder[$"node{node}"],
            alter: options => (alter ?? (same => same))(options with
            {
                HomeFolder = Folder["home"],
                ClusterNodes = Addresses,
                ClusterNode = Addresses[node],
                ClusterSecretFile = Folder.Save($"secret{node}", Secret),
            }));
        _started.Add(started);
        return started;
    }

    public static async Task<TestExchange> LeaderAsync(params TestExchange[] nodes)
    {
        TestExchange? leader = null;
        await UntilAsync(
            () => (leader = Array.Find(nodes, Leads)) is not null && nodes.All(node =>
                LeaderOf(node) == LeaderOf(leader) && node.Server.Accounts.Count > 0),
            "they all know one leader");
        return leader!;

        static int? LeaderOf(TestExchange node) => node.Server.Running.Node!.Reign.Leader;
        static bool Leads(TestExchange node) => LeaderOf(node) == node.Server.Running.Node!.Options.Self;
    }

    public async ValueTask DisposeAsync()
    {
        foreach (TestExchange node in _started) await node.DisposeAsync();
        Folder.Dispose();
    }
}
