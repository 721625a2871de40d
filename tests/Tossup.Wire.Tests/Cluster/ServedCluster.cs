using System.Text.Json;
using Tossup.Wire.Tests.Durability;
using static Tossup.Wire.Tests.Cluster.ClusterStory;

namespace Tossup.Wire.Tests.Cluster;

/// <summary>Three real processes, each of which reaches each other through a proxy of its own.</summary>
internal sealed class ServedCluster : IDisposable
{
    public static readonly int[] All = [0, 1, 2];

    private readonly TemporaryFolder _shared = new();
    private readonly ServedFolder[] _nodes = [new(), new(), new()];
    private readonly int[] _ports = new int[3];
    private readonly Dictionary<(int From, int To), PeerProxy> _links;
    private readonly string _secret;

    public ServedCluster()
    {
        _secret = _shared.Save("secret", Secret);
        _links = All.SelectMany(Others, (from, to) => (from, to)).ToDictionary(link => link, link => Proxy(link.to));

        // So that every node can say where the generated keys are.
        string keys = Directory.CreateDirectory(_shared["keys"]).FullName;
        foreach (ServedFolder node in _nodes)
        {
            Directory.CreateSymbolicLink(Path.Combine(Directory.CreateDirectory(node.Home).FullName, "keys"), keys);
        }

        PeerProxy Proxy(int to) => new(() => Volatile.Read(ref _ports[to]));
    }

    public ServedFolder this[int node] => _nodes[node];

    public static int[] Others(int node) => [.. All.Where(other => other != node)];

    /// <summary>Starts them all, and waits until each has the accounts.</summary>
    public async Task StartAsync()
    {
        await Task.WhenAll(All.Select(StartAsync));
        await AgreeAsync();
        await UntilAsync(() => _nodes.All(HasAccounts), "every node lists the accounts");
        Array.ForEach(_nodes, node => node.ReadReadyFile());

        static bool HasAccounts(ServedFolder node) => File.ReadAllText(Path.Combine(node.Home, "ready.json")).Contains("maker");
    }

    public async Task StartAsync(int node)
    {
        string own = $"127.0.0.1:{_ports[node] = FreePort()}";
        string cluster = string.Join(',', All.Select(peer => peer == node ? own : _links[(node, peer)].Address));
        _nodes[node].Options = ["--cluster", cluster, "--node", own, "--cluster-secret", _secret];
        try
        {
            await _nodes[node].StartAsync();
        }
        catch (InvalidOperationException stopped) when (stopped.Message.Contains("already in use", StringComparison.Ordinal))
        {
            // Someone's outgoing connection was given the port meanwhile.
            await StartAsync(node);
        }
    }

    public void Isolate(int node)
    {
        foreach (var link in _links.Where(link => link.Key.From == node || link.Key.To == node)) link.Value.Cut();
    }

    public void Mend()
    {
        foreach (PeerProxy link in _links.Values) link.Mend();
    }

    /// <summary>Waits until one of these nodes, or else of all, leads.</summary>
    public async Task<int> LeaderAsync(params int[] among)
    {
        int leader = -1;
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        await UntilAsync(
            async () =>
            {
                int[] asked = among is [] ? All : among;
                if (!(await http.GetAsync(_nodes[asked[0]].Health)).IsSuccessStatusCode) return false;

                string[] roles = await RolesAsync(asked[0]);
                return (leader = asked.FirstOrDefault(node => roles[node] == "leader", -1)) >= 0;
            },
            "a node leads");
        return leader;
    }

    public async Task<string[]> RolesAsync(int asked) =>
    [
        .. JsonElement.Parse((await _nodes[asked].RunAsync("cluster", "status", "--json")).Output).GetProperty("nodes")
            .EnumerateArray().Select(node => node.GetProperty("role").GetString()!),
    ];

    /// <summary>Waits until one leads and two are fit to, all with a clean audit and the same state hash.</summary>
    public Task AgreeAsync() => UntilAsync(
        async () =>
        {
            if ((await RolesAsync(0)).Order().ToArray() is not ["follower", "follower", "leader"]) return false;

            CommandResult[] audits = await Task.WhenAll(_nodes.Select(node => node.RunAsync("audit")));
            Assert.DoesNotContain(audits, audit => audit.Output.Contains("failed", StringComparison.Ordinal));
            return audits.Distinct().ToArray() is [{ ExitCode: 0 }];
        },
        "the nodes agree");

    public void Dispose()
    {
        Array.ForEach(_nodes, node => node.Dispose());
        foreach (PeerProxy link in _links.Values) link.Dispose();
        _shared.Dispose();
    }
}
