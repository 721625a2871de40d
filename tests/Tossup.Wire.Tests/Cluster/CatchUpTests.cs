using Tossup.Venue;
using static Tossup.Wire.Tests.Cluster.ClusterStory;
using static Tossup.Wire.Tests.Cluster.ServedCluster;

namespace Tossup.Wire.Tests.Cluster;

[Collection(nameof(ClusterStory))]
[Slow]
public sealed class CatchUpTests : IDisposable
{
    private readonly ServedCluster _cluster = new();

    public void Dispose() => _cluster.Dispose();

    [Fact]
    public async Task A_single_nodes_folder_becomes_a_cluster_and_the_empty_nodes_get_its_snapshot_and_its_past()
    {
        await _cluster[1].StartAsync();
        Assert.Equal(0, (await _cluster[1].BotSellsAsync("before-the-cluster")).ExitCode);
        await UntilAsync(async () => await LoadAsync(1) && HasSnapshot(1), "there is a snapshot");
        string audit = (await _cluster[1].RunAsync("audit")).Output;
        await _cluster[1].StopAsync();

        await _cluster.StartAsync();

        Assert.All(All, node => Assert.True(HasSnapshot(node)));
        Assert.Empty(DataFolder.Verify(_cluster[2].Data).Audit.Violations);
        _cluster[1].Kill();
        int leader = await _cluster.LeaderAsync(Others(1));
        Assert.Equal(audit, (await _cluster[leader].RunAsync("audit")).Output);
        CommandResult orders = await _cluster[leader].RunAsync("rest", "--account", "bot", "GET", "/portfolio/orders");
        Assert.Contains("before-the-cluster", orders.Output, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_node_that_the_log_has_left_behind_copies_the_journal_and_so_does_one_that_lost_its_disk()
    {
        await _cluster.StartAsync();
        int behind = Others(await _cluster.LeaderAsync())[0];
        int other = Others(behind)[0];
        _cluster[behind].Kill();

        await UntilAsync(async () => await LoadAsync(other) && Others(behind).All(HasTrimmedItsLog), "the log is trimmed");
        await _cluster.StartAsync(behind);
        await _cluster.AgreeAsync();
        Assert.Contains("Copying records", (await _cluster[behind].StopAsync()).Error, StringComparison.Ordinal);

        Directory.Delete(_cluster[behind].Data, recursive: true);
        await _cluster.StartAsync(behind);
        await _cluster.AgreeAsync();
        _cluster[other].Kill();
        await UntilAsync(async () => (await _cluster[behind].BotSellsAsync("after")).ExitCode == 0, "it makes a majority");
    }

    private async Task<bool> LoadAsync(int node) =>
        (await _cluster[node].RunAsync("bench", "--requests", "100000")).ExitCode == 0;

    private bool HasSnapshot(int node) => Directory.EnumerateFiles(_cluster[node].Data, "*.snapshot").Any();

    private bool HasTrimmedItsLog(int node) => !File.Exists(Path.Combine(_cluster[node].Data, "raft", "data", "0"));
}
