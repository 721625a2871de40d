using System.Text.Json;
using Tossup.Cli;
using Tossup.Engine;
using Tossup.Hosting;
using Tossup.Operations;
using Tossup.Wire.Tests.Cli;

namespace Tossup.Wire.Tests.Native;

/// <summary>The native binary, serving what a test's options ask for.</summary>
internal sealed class NativeServer : IAsyncDisposable
{
    // RSA keys are slow to make, so exchanges share them, as those inside one process do.
    private static readonly string SharedKeys =
        Directory.CreateDirectory(Path.Combine(AppContext.BaseDirectory, "keys")).FullName;

    private readonly TemporaryFolder _folder = new();
    private readonly TossupProcess _process;
    private string[]? _lastWords;

    private NativeServer(TossupOptions options)
    {
        Home = options.HomeFolder ?? Directory.CreateDirectory(_folder["home"]).FullName;
        if (options.HomeFolder is null) Directory.CreateSymbolicLink(Path.Combine(Home, "keys"), SharedKeys);

        // A file, unlike a pipe, holds a notice by the time that the call which caused it has returned.
        _process = new TossupProcess(["sh", "-c", "exec \"$@\" 2> errors", "sh"], _folder.Path, ["serve", .. Flags(options)]);
    }

    public string Home { get; }
    public ReadyFile Ready { get; private set; } = null!;

    public IEnumerable<string> Complaints =>
        _lastWords ?? File.ReadAllLines(_folder["errors"]).Select(line => line.Replace("tossup: ", "", StringComparison.Ordinal));

    public static async Task<NativeServer> StartAsync(TossupOptions options)
    {
        var server = new NativeServer(options);
        try
        {
            await server._process.WelcomeAsync();
            server.ReadAgain();
            return server;
        }
        catch (Exception failure)
        {
            server.Release();
            throw new TossupException("cannot_start", string.Join('\n', server.Complaints), failure);
        }
    }

    public ReadyFile ReadAgain() => Ready = ReadyFile.Read(Home) ?? Ready;

    public Task<JsonElement> SendAsync(ControlRequest call) => _lastWords is null
        ? ControlCommand.SendAsync(Ready, call, CancellationToken.None)
        : throw new TossupException("service_unavailable", "The test has stopped it.");

    public async ValueTask DisposeAsync()
    {
        if (_lastWords is not null) return;

        try
        {
            Assert.True((await _process.SignalAsync("TERM")).ExitCode == 0, string.Join('\n', Complaints));
        }
        finally
        {
            Release();
        }
    }

    private void Release()
    {
        _process.Dispose();
        _lastWords = [.. Complaints];
        _folder.Dispose();
    }

    private IEnumerable<string> Flags(TossupOptions options)
    {
        TossupOptions usual = new();
        (string Flag, object? Value, Func<TossupOptions, TossupOptions> Forget)[] table =
        [
            ("--home", Home, rest => rest with { HomeFolder = null }),
            ("--data", options.DataFolder, rest => rest with { DataFolder = null }),
            ("--venue", options.Venue, rest => rest with { Venue = false }),
            ("--dialect", options.Dialect, rest => rest with { Dialect = usual.Dialect }),
            ("--clock", options.ManualClock ? "manual" : "real", rest => rest with { ManualClock = false }),
            ("--start", options.Start is { } start ? Timestamp.From(start) : null, rest => rest with { Start = null }),
            ("--seed", options.Seed, rest => rest with { Seed = null }),
            ("--replay", options.ReplayFile, rest => rest with { ReplayFile = null }),
            ("--speed", options.ReplaySpeed, rest => rest with { ReplaySpeed = usual.ReplaySpeed }),
            ("--port", options.Port, rest => rest with { Port = 0 }),
            ("--fix-port", options.FixPort, rest => rest with { FixPort = 0 }),
            ("--tls", options.Tls, rest => rest with { Tls = false }),
            ("--cert", options.CertificateFile, rest => rest with { CertificateFile = null }),
        ];
        TossupOptions unspoken =
            table.Aggregate(options with { Scenarios = [], OnNotice = null }, (rest, row) => row.Forget(rest));
        if (unspoken != usual) throw NativeBinary.Cannot($"be given all of {unspoken}");

        return table.Where(row => row.Value is not null).Select(row => $"{row.Flag}={row.Value}")
            .Concat(options.Scenarios.Select((scenario, place) => $"--scenario={Save(scenario.Read(), place)}"));
    }

    private string Save(ScenarioFile scenario, int place)
    {
        if (scenario.Path is null) File.WriteAllBytes(_folder[$"scenario{place}"], scenario.Content);
        return scenario.Path ?? $"scenario{place}";
    }
}
