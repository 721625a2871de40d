using System.Collections.Concurrent;
using System.Text;
using System.Text.RegularExpressions;
using Microsoft.Extensions.Time.Testing;
using Tossup.Fix;
using Tossup.Hosting;
using Tossup.Sandbox;
using Tossup.Venue;

namespace Tossup.Wire.Tests;

internal sealed record TestKey(string Id, string PrivateKeyFile, SigningKey Signer);

/// <summary>A whole exchange on free ports, with a manual clock. Every story ends with its audit.</summary>
internal sealed class TestExchange : IAsyncDisposable
{
    private static readonly ConcurrentDictionary<string, SigningKey> SignersByPem = [];

    // So that nothing happens in a story but what it tells.
    private static readonly string StillDemo = Regex.Replace(
        Encoding.UTF8.GetString(SandboxScenarioRules.Demo("markets").Content),
        """ "living": (true|\{.*?\})""",
        """ "living": false""");

    private readonly ConcurrentQueue<string> _notices;

    private TestExchange(TestServer server, string dialect, TimeProvider wallClock, ConcurrentQueue<string> notices) =>
        (Server, Dialect, WallClock, _notices) = (server, dialect, wallClock, notices);

    /// <summary>How long any one wait may take before its test fails.</summary>
    public static TimeSpan Deadline { get; } = TimeSpan.FromSeconds(60);

    public static DateTimeOffset Start { get; } = new(2026, 11, 2, 15, 0, 0, TimeSpan.Zero);

    public TestServer Server { get; }
    public string Dialect { get; }
    public TimeProvider WallClock { get; }
    public FakeTimeProvider FakeWallClock => WallClock as FakeTimeProvider ?? throw NativeBinary.Cannot("have its time moved");
    public TradingVenue Venue => Server.Running.Venue;
    public string Home => Server.HomeFolder;
    public IEnumerable<string> Notices => _notices.Concat(Server.Complaints);

    /// <summary>Sees every reply to this exchange's REST clients.</summary>
    public Action<RestReply>? OnReply { get; set; }

    public RestClient Anonymous => new(this, key: null);

    internal HttpClient Http { get; } = new(new SocketsHttpHandler { UseProxy = false }) { Timeout = Deadline };

    /// <summary>A wall clock that moves only when a story moves it. The native binary has the real one.</summary>
    public static TimeProvider StillWallClock() => NativeBinary.IsUnderTest ? TimeProvider.System : new FakeTimeProvider(Start);

    /// <param name="scenario">Null is the demo, with its living markets held still. One with no accounts gets the demo's.</param>
    public static async Task<TestExchange> StartAsync(
        string? scenario = null,
        string dialect = "classic",
        TimeProvider? wallClock = null,
        string? dataFolder = null,
        bool manualClock = true,
        Func<TossupOptions, TossupOptions>? alter = null)
    {
        var notices = new ConcurrentQueue<string>();
        var options = new TossupOptions
        {
            Scenarios = [TossupScenario.FromJson(scenario ?? StillDemo)],
            Dialect = dialect,
            ManualClock = manualClock,
            Start = Start,
            Seed = 1,
            WallClock = wallClock ?? TimeProvider.System,
            DataFolder = dataFolder,
            OnNotice = notices.Enqueue,
        };
        options = alter?.Invoke(options) ?? options;
        return new TestExchange(await TestServer.StartAsync(options).WaitAsync(Deadline), dialect, options.WallClock, notices);
    }

    public int FixPort(FixService service = FixService.KalshiNR) => Server.FixPorts[service.ToString()];

    public TestKey Key(string account, int index = 0)
    {
        TossupKey key = Server.Accounts[account].Keys[index];
        return new TestKey(
            key.Id,
            key.PrivateKeyFile!,
            SignersByPem.GetOrAdd(File.ReadAllText(key.PrivateKeyFile!), pem => SigningKey.FromPem(pem)));
    }

    /// <summary>The report's words for each thing that was accepted here, and that Kalshi would refuse.</summary>
    public async Task<string[]> ToleratedAsync() =>
        [.. (await Server.GetReportAsync()).Where(found => found.Code == "kalshi_would_refuse").Select(found => found.Message)];

    public RestClient Rest(string account, int key = 0) => new(this, Key(account, key));

    public async ValueTask DisposeAsync()
    {
        IReadOnlyList<string> violations = [];
        try
        {
            violations = (await Server.AuditAsync().WaitAsync(Deadline)).Violations;

            // Between them the stories provoke every refusal, and each must have words.
            IEnumerable<TossupRequest> refused = await Server.GetRequestsAsync(new() { RefusedOnly = true });
            Assert.All(refused, entry => Assert.NotEmpty(entry.Explanation));
        }
        catch (TossupException stopped) when (stopped.Code == "service_unavailable")
        {
            // The story stopped the exchange or broke its journal, so there is nothing left to audit.
        }
        finally
        {
            Http.Dispose();
            await Server.DisposeAsync().AsTask().WaitAsync(Deadline);
        }

        Assert.Empty(violations);
        ShouldHaveNoBug();
    }

    public void ShouldHaveNoBug()
    {
        if (Notices.FirstOrDefault(notice => notice.StartsWith("internal error", StringComparison.Ordinal)) is string bug)
        {
            Assert.Fail(bug);
        }
    }
}
