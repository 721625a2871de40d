using System.Text.Json;
using Tossup.Wire.Tests.Cli;
using static Tossup.Wire.Tests.Cluster.ClusterStory;

namespace Tossup.Wire.Tests.Cluster;

[Collection(nameof(ClusterStory))]
public sealed class ClusterCommandTests : IDisposable
{
    private const string Three = "127.0.0.1:1,127.0.0.1:2,127.0.0.1:3";

    private readonly TemporaryFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact, Slow]
    public async Task Dev_starts_three_nodes_that_trade_and_stops_them_again()
    {
        using var dev = new TossupProcess(
            _folder.Path, "cluster", "dev", "--port", "0", "--fix-port", "0", "--data", "state", "--clock", "manual");
        await dev.WelcomeAsync(lastLine: "Kill the leader");
        string[] bid = ["fix", "--account", "alice", "35=D|11=first|38=10|40=2|44=43|54=1|55=RAIN-TOMORROW"];
        await UntilAsync(async () => (await RunAsync(".tossup/node3", bid)).ExitCode == 0, "the third node takes an order");

        CommandResult status = await RunAsync(".tossup", "cluster", "status");
        JsonElement clock = JsonElement.Parse((await RunAsync(".tossup/node2", "clock", "advance", "1s", "--json")).Output);
        CommandResult stopped = await dev.SignalAsync("TERM");

        Assert.Matches(@"leads\.\n  Node +Role +Term +Records +Lag\n(  [\d.:]+ +[a-z]+ +\d+ +\d+ +\d+\n){3}$", status.Output);
        Assert.True(clock.TryGetProperty("now", out _));
        Assert.Equal(0, stopped.ExitCode);
        Assert.Empty(Directory.GetFiles(_folder[".tossup"], "ready.json", SearchOption.AllDirectories));
        Assert.Contains("belongs to a node of a cluster", await RefusalAsync(exitCode: 1, "--data", _folder["state/node2"]));
        Assert.Contains("belongs to node 2 of its cluster", await RefusalAsync(exitCode: 1, NodeOptions(_folder["state/node2"])));
    }

    [Theory]
    [InlineData("--data", null, "needs all of --cluster, --node, --cluster-secret and --data")]
    [InlineData("--cluster-secret", null, "needs all of")]
    [InlineData("--cluster-secret", "missing", "cannot read the cluster secret: there is no such file. Give the name")]
    [InlineData("--cluster", "127.0.0.1:1,127.0.0.1:2", "must list 3 different addresses")]
    [InlineData("--cluster", "127.0.0.1:1,127.0.0.1:1,127.0.0.1:2", "must list 3 different addresses")]
    [InlineData("--cluster", "127.0.0.1:1,127.0.0.1,127.0.0.1:3", "must be host:port, not \"127.0.0.1\"")]
    [InlineData("--node", "127.0.0.1:4", "is not one of --cluster")]
    public async Task A_node_that_is_set_up_wrongly_says_how(string option, string? value, string message)
    {
        string[] others = [.. NodeOptions(_folder["state"]).Chunk(2).Where(pair => pair[0] != option).SelectMany(pair => pair)];

        Assert.Contains(message, await RefusalAsync(exitCode: 2, value is null ? others : [.. others, option, value]));
        Assert.False(Directory.Exists(_folder["state"]));
    }

    [Fact]
    public async Task An_exchange_that_runs_alone_has_no_cluster_status()
    {
        await using TestExchange exchange = await TestExchange.StartAsync();

        CommandResult status = await CommandLine.RunAsync("cluster", "status", "--home", exchange.Home);

        Assert.Equal((1, "tossup: this exchange runs alone, with no --cluster\n"), (status.ExitCode, status.Error));
    }

    private string[] NodeOptions(string data) =>
        ["--data", data, "--cluster", Three, "--node", "127.0.0.1:1", "--cluster-secret", _folder.Save("secret", Secret)];

    private Task<CommandResult> RunAsync(string home, params string[] args) =>
        CommandLine.RunAsync([.. args, "--home", _folder[home]]);

    private async Task<string> RefusalAsync(int exitCode, params string[] options)
    {
        CommandResult result = await RunAsync("elsewhere", ["serve", "--port", "0", "--fix-port", "0", .. options]);
        Assert.Equal(exitCode, result.ExitCode);
        return result.Error;
    }
}
