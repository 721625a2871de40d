using System.Net;
using System.Net.Sockets;

namespace Tossup.Wire.Tests.Cli;

public sealed class ServeTests : IDisposable
{
    private const string Dana =
        """{ "accounts": [{ "name": "dana", "balance_dollars": 10, "keys": [{ "type": "ed25519" }] }] }""";

    private readonly TemporaryFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_newcomer_runs_the_command_that_the_demo_suggests_and_stops_it()
    {
        using var serve = TossupProcess.Serve(_folder.Path);
        List<string> welcome = await serve.WelcomeAsync();

        using var suggested = new TossupProcess(_folder.Path, welcome[^1].Trim().Split(' ')[1..]);
        Assert.Contains("\"balance\": 1000000,", (await suggested.ExitAsync()).Output);
        Assert.True(
            File.Exists(_folder[welcome.First(line => line.StartsWith("  alice", StringComparison.Ordinal)).Split(' ')[^1]]));

        Assert.Equal(new(0, "", ""), await serve.SignalAsync("TERM"));
        Assert.False(File.Exists(_folder[".tossup/ready.json"]));
    }

    [Fact]
    public async Task The_timers_do_not_inherit_the_low_priority_of_the_history()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Only there does a thread inherit its priority.");
        using var serve = TossupProcess.Serve(_folder.Path, "--clock", "manual");
        await serve.WelcomeAsync();

        await RunAsync("rest", "--account", "alice", "GET", "/portfolio/fills");

        Assert.Equal(serve.NicenessOf(".NET Finalizer"), serve.NicenessOf(".NET Timer"));
    }

    [Fact]
    public async Task What_was_acknowledged_is_there_after_a_kill()
    {
        string[] options =
            ["--data", "state", "--clock", "manual", "--start", "2027-01-31", "--scenario", _folder.Save("dana.json", Dana)];
        using (var killed = TossupProcess.Serve(_folder.Path, options))
        {
            await killed.WelcomeAsync();
            await RunAsync("account", "deposit", "dana", "5");
            await RunAsync("clock", "advance", "1h");
        }

        using var serve = TossupProcess.Serve(_folder.Path, options);

        Assert.Contains("manual clock at 2027-01-31T01:00:00Z", (await serve.WelcomeAsync())[0]);
        Assert.Contains("\"balance\": 1500,", (await RunAsync("rest", "--account", "dana", "GET", "/portfolio/balance")).Output);
        Assert.Contains(
            "tossup: state already holds an exchange, so the scenario is ignored", (await serve.SignalAsync("TERM")).Error);
    }

    [Fact]
    public async Task A_port_in_use_is_one_plain_line()
    {
        using var holder = new TcpListener(IPAddress.Loopback, 0);
        holder.Start();
        int port = ((IPEndPoint)holder.LocalEndpoint).Port;

        using var serve = new TossupProcess(
            _folder.Path, "serve", "--port", $"{port}", "--fix-port", "0", "--scenario", _folder.Save("dana.json", Dana));

        Assert.Equal(
            new(1, "", $"tossup: port {port} is already in use; choose another, or 0 for a free one{Environment.NewLine}"),
            await serve.ExitAsync());
    }

    private Task<CommandResult> RunAsync(params string[] args) => CommandLine.RunAsync([.. args, "--home", _folder[".tossup"]]);
}
