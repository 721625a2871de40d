using System.Text.RegularExpressions;

namespace Tossup.Install.Tests;

/// <summary>What build-native.sh made, copied to a machine that has neither .NET nor time zone data.</summary>
public sealed class NativeBinaryTests : IDisposable
{
    private readonly Stranger _stranger;

    public NativeBinaryTests()
    {
        string built = Checkout.PathOf("artifacts/native");
        Checkout.Needs(File.Exists(Path.Combine(built, "tossup")), "There is no native binary: run ./build-native.sh.");
        _stranger = new Stranger();
        string installed = Directory.CreateDirectory(_stranger.Aside("bin")).FullName;
        foreach (string file in Directory.GetFiles(built, "libe_sqlite3.*").Append(Path.Combine(built, "tossup")))
        {
            File.Copy(file, Path.Combine(installed, Path.GetFileName(file)));
        }

        _stranger.AddToPath(installed);
        _stranger.Variables["TZDIR"] = _stranger.Variables["DOTNET_ROOT"] =
            Directory.CreateDirectory(_stranger.Aside("empty")).FullName;
    }

    public void Dispose() => _stranger.Dispose();

    [Fact]
    public async Task It_runs_the_first_trade()
    {
        await _stranger.ServeAsync("tossup serve");

        (await _stranger.RunAsync(FirstTrade.Commands)).ShouldShowTheTrade();
    }

    [Fact]
    public async Task The_systemd_units_command_starts_a_venue()
    {
        string command = File.ReadLines(Checkout.PathOf("deploy/tossup.service"))
            .Single(line => line.StartsWith("ExecStart=", StringComparison.Ordinal));
        _stranger.Save("venue.json", """{ "markets": [{ "ticker": "FOG" }] }""");

        await _stranger.ServeAsync(Regex.Replace(command, "^ExecStart=/usr/local/bin/|/var/lib/tossup/|/etc/tossup/", ""));

        Assert.Contains("\"ticker\": \"FOG\"", await _stranger.RunAsync("tossup rest --home home GET /markets"));
        Assert.Equal("true\n", await _stranger.RunAsync("jq .venue home/ready.json"));
    }

    [Fact]
    public async Task Three_of_it_are_a_cluster_that_runs_the_first_trade()
    {
        await _stranger.ServeAsync("tossup cluster dev");

        // A node is ready before there is a leader, and so before there are accounts.
        await _stranger.RunAsync("until tossup rest --account alice GET /portfolio/balance; do (( SECONDS < 60 )); done");

        (await _stranger.RunAsync(FirstTrade.Commands)).ShouldShowTheTrade();
    }
}
