using Tossup.Wire.Tests.Cluster;
using Tossup.Wire.Tests.Rest;
using Tossup.Wire.Tests.Sandbox;

namespace Tossup.Wire.Tests.Operating;

[Collection(nameof(ClusterStory))]
[InProcess]
public sealed class ClusterVenueTests : IAsyncDisposable
{
    private readonly HostedCluster _cluster = new();

    public ValueTask DisposeAsync() => _cluster.DisposeAsync();

    [Fact]
    public async Task A_venue_grows_into_a_cluster_that_a_sandbox_cannot_join_and_each_copy_is_a_venue()
    {
        await (await RealMarket.StartAsync(_cluster.Folder["node0"], RealMarket.Opening)).DisposeAsync();
        TestExchange first = await _cluster.StartAsync(0, RealMarket.AsVenue);
        TestExchange sandbox = await _cluster.StartAsync(2, options => options with { DataFolder = _cluster.Folder["sandbox"] });
        await ClusterStory.UntilAsync(
            () => first.Notices.Any(line => line.Contains("without --venue, and this node has"))
                && sandbox.Notices.Any(line => line.Contains("with --venue, and this node has")),
            "both say that they differ");
        await first.ShouldMeasure(("cluster_role{role=joining}", 1), ("cluster_has_leader", 0));
        await sandbox.Server.DisposeAsync();

        TestExchange[] nodes =
            [first, await _cluster.StartAsync(1, RealMarket.AsVenue), await _cluster.StartAsync(2, RealMarket.AsVenue)];
        TestExchange leader = await HostedCluster.LeaderAsync(nodes), follower = nodes.Last(node => node != leader);
        await follower.Member("maya").Bids(1, at: 0.40m);

        (await follower.ControlAsync("POST /reset")).ShouldBeRefused(403, "sandbox_only");
        await leader.ShouldMeasure(("cluster_role{role=leader}", 1), ("orders_total{protocol=rest}", 1));
        await follower.ShouldMeasure(
            ("cluster_role{role=follower}", 1),
            ("cluster_role{role=leader}", 0),
            ("cluster_has_leader", 1),
            ("cluster_term", (await leader.MetricsAsync())["cluster_term"]),
            ("journal_sequence", leader.Venue.DurableSequence),
            ("orders_total{protocol=rest}", 0));
        await CommandLine.RunAsync("data", "backup", "--data", follower.Venue.DataFolder!, "--to", _cluster.Folder["backup"]);
        Assert.Contains(
            "holds a venue", await RealMarket.RefusalToServeAsync(_cluster.Folder["other"], "--data", _cluster.Folder["backup"]));
    }
}
