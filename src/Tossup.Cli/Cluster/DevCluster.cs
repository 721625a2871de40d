using System.CommandLine;
using System.CommandLine.Parsing;
using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using Tossup.Hosting;
using Tossup.Operations;

namespace Tossup.Cli;

/// <summary><c>tossup cluster dev</c>: three nodes on loopback, each a process that can be killed and started again.</summary>
internal static class DevCluster
{
    private const int Size = 3;
    private const int PortsApart = 10;
    private static readonly TimeSpan BetweenLooks = TimeSpan.FromMilliseconds(50);

    // Long enough to watch the other two go on without it.
    private static readonly TimeSpan BeforeRestart = TimeSpan.FromSeconds(5);

    private static readonly Option[] OwnOptions = [ServeOptions.Data, ServeOptions.Port, ServeOptions.FixPort];

    public static Command Create()
    {
        Command dev = new Command("dev", "Run three nodes on this machine, and restart any that is killed").WithServeOptions();
        dev.SetAction(RunAsync);
        return dev.WithExamples("tossup cluster dev", "tossup cluster dev --data state --port 0 --fix-port 0");
    }

    private static async Task RunAsync(ParseResult parsed, CancellationToken stop)
    {
        string? kept = parsed.GetValue(ServeOptions.Data);
        string data = kept ?? Directory.CreateTempSubdirectory("tossup-cluster-").FullName;
        TextWriter error = TextWriter.Synchronized(parsed.InvocationConfiguration.Error);
        using var over = CancellationTokenSource.CreateLinkedTokenSource(stop);
        Task running = Task.CompletedTask;
        try
        {
            DevNode[] nodes = Plan(parsed, data);
            running = Task.WhenAll(nodes.Select(node => KeepRunningAsync(node, error, over.Token)));
            while (!nodes.All(node => node.IsReady))
            {
                if (Array.Find(nodes, node => node.HasFailed) is { } broken)
                {
                    throw new TossupException("cannot_start", $"{broken.Name} could not start");
                }

                await Task.Delay(BetweenLooks, stop);
            }

            parsed.InvocationConfiguration.Output.WriteLine(Describe(nodes, kept));
            await running;
        }
        finally
        {
            await over.CancelAsync();
            await running;
            if (kept is null) Directory.Delete(data, recursive: true);
        }
    }

    private static DevNode[] Plan(ParseResult parsed, string data)
    {
        string home = parsed.GetRequiredValue(ServerFinder.HomeOption);
        string secret = Path.Combine(home, "cluster-secret");
        PrivateFiles.CreateFolder(home);
        PrivateFiles.Write(secret, RandomNumberGenerator.GetHexString(64, lowercase: true) + "\n", replace: false);

        string[] peers = FreeAddresses();
        string[] shared =
        [
            "serve", "--cluster", string.Join(',', peers), "--cluster-secret", secret,
            .. parsed.CommandResult.Children.OfType<OptionResult>()
                .Where(given => !given.Implicit && given.Option != ServerFinder.HomeOption && !OwnOptions.Contains(given.Option))
                .SelectMany(given => given.Tokens is [] ? [given.Option.Name] : given.Tokens.Select(Spell(given.Option))),
        ];
        return [.. peers.Select((address, place) =>
        {
            string name = $"node{place + 1}";
            string ownHome = place == 0 ? home : ShareKeys(home, Path.Combine(home, name));
            string port = Spaced(parsed.GetValue(ServeOptions.Port) ?? ServeOptions.UsualPort, place);
            string fixPort = Spaced(parsed.GetValue(ServeOptions.FixPort) ?? ServeOptions.UsualFixPort, place);
            string[] own = ["--node", address, "--data", Path.Combine(data, name), "--port", port, "--fix-port", fixPort];
            return new DevNode(name, ownHome, [.. shared, .. own, "--home", ownHome]);
        })];

        static Func<Token, string> Spell(Option option) => token => $"{option.Name}={token.Value}";
        static string Spaced(int port, int place) => $"{(port == 0 ? 0 : port + place * PortsApart)}";
    }

    /// <summary>Only nodes use these, and a node is known by its place in the list, so they may differ from run to run.</summary>
    private static string[] FreeAddresses()
    {
        TcpListener[] holders = [.. Enumerable.Range(0, Size).Select(_ => new TcpListener(IPAddress.Loopback, port: 0))];
        Array.ForEach(holders, holder => holder.Start());
        string[] addresses = Array.ConvertAll(holders, holder => $"{holder.LocalEndpoint}");
        Array.ForEach(holders, holder => holder.Dispose());
        return addresses;
    }

    private static string ShareKeys(string home, string otherHome)
    {
        PrivateFiles.CreateFolder(Path.Combine(home, KeyRing.FolderName));
        PrivateFiles.CreateFolder(otherHome);
        try
        {
            Directory.CreateSymbolicLink(Path.Combine(otherHome, KeyRing.FolderName), Path.Combine("..", KeyRing.FolderName));
        }
        catch (Exception refused) when (refused is IOException or UnauthorizedAccessException)
        {
            // It is there from an earlier run, or this system allows no links and the keys are in the first home alone.
        }

        return otherHome;
    }

    private static async Task KeepRunningAsync(DevNode node, TextWriter error, CancellationToken stop)
    {
        while (!stop.IsCancellationRequested && await node.RunAsync(error, stop) && !stop.IsCancellationRequested)
        {
            error.Complain($"{node.Name} has ended; it starts again in {BeforeRestart.TotalSeconds} seconds");
            await Task.Delay(BeforeRestart, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private static string Describe(DevNode[] nodes, string? kept) => string.Join(
        Environment.NewLine,
        [
            $"Three nodes are ready. {(kept is null ? "Nothing is kept when they stop." : $"Their state is kept in {kept}.")}",
            "",
            .. TextTable.Lines([["Node", "Process", "REST", "KalshiNR", "--home"], .. nodes.Select(node => node.Row)]),
            "",
            "Kill the leader's process, watch with `tossup cluster status`, and stop them all with Ctrl+C.",
        ]);
}
