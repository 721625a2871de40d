using System.Net;

namespace Tossup.Hosting;

/// <summary>How an exchange starts. The defaults suit a test: the demo, on free loopback ports, leaving no files.</summary>
public sealed record TossupOptions
{
    /// <summary>
    /// Markets and accounts. With none, the demo's are used; if none has <c>accounts</c>, the demo's accounts are.
    /// </summary>
    public IReadOnlyList<TossupScenario> Scenarios { get; init; } = [];

    /// <summary>Which vintage of Kalshi's API to speak: <c>classic</c> or <c>2026-11</c>.</summary>
    public string Dialect { get; init; } = "classic";

    /// <summary>Whether the exchange clock stands still until it is advanced.</summary>
    public bool ManualClock { get; init; }

    /// <summary>Where the exchange clock starts. Null is now.</summary>
    public DateTimeOffset? Start { get; init; }

    /// <summary>Fixes the ids that the exchange gives out, and the moves of living markets. Null is random.</summary>
    public long? Seed { get; init; }

    /// <summary>A recording of Kalshi's WebSocket feed to play on the exchange clock, from the start.</summary>
    public string? ReplayFile { get; init; }

    /// <summary>How many times faster than recorded <see cref="ReplayFile"/> plays.</summary>
    public double ReplaySpeed { get; init; } = 1;

    /// <summary>Keeps the state between runs. If it already holds any, <see cref="Scenarios"/> is ignored.</summary>
    public string? DataFolder { get; init; }

    /// <summary>
    /// Runs a real market, which needs <see cref="DataFolder"/>. It has no demo, generated keys, house, faults, checkpoints
    /// or manual clock, and a call for one is refused with <c>sandbox_only</c>. A data folder stays what it was begun as.
    /// </summary>
    public bool Venue { get; init; }

    /// <summary>
    /// Holds generated keys and <c>ready.json</c>. Null is a temporary folder, whose keys last as long as the process.
    /// </summary>
    public string? HomeFolder { get; init; }

    /// <summary>The address of every port. Any but loopback lets other machines in.</summary>
    public IPAddress BindAddress { get; init; } = IPAddress.Loopback;

    /// <summary>
    /// The only names, beside addresses and localhost, under which the control API and the console answer. With none, an
    /// exchange that has TLS or is bound beyond loopback answers under any.
    /// </summary>
    public IReadOnlyList<string> AllowedHosts { get; init; } = [];

    /// <summary>For REST and the control API. 0 picks a free port.</summary>
    public int Port { get; init; }

    /// <summary>For KalshiNR; other FIX session types follow it. 0 picks free ports.</summary>
    public int FixPort { get; init; }

    /// <summary>Whether every port speaks TLS. The certificate is self-signed, and kept in the home folder.</summary>
    public bool Tls { get; init; }

    /// <summary>Turns TLS on with this certificate and its private key: a PEM or PKCS #12 file with no password.</summary>
    public string? CertificateFile { get; init; }

    /// <summary>
    /// Makes this one node of a cluster: the three nodes' addresses for each other, as <c>host:port</c>, in the same order on
    /// each. Only the leader carries out the methods of <see cref="TossupServer"/> that change the exchange.
    /// </summary>
    public IReadOnlyList<string> ClusterNodes { get; init; } = [];

    /// <summary>Which of <see cref="ClusterNodes"/> this is.</summary>
    public string? ClusterNode { get; init; }

    /// <summary>A file with the same secret on every node.</summary>
    public string? ClusterSecretFile { get; init; }

    /// <summary>The real time, which signatures and heartbeats go by even when the exchange clock is manual.</summary>
    public TimeProvider WallClock { get; init; } = TimeProvider.System;

    /// <summary>
    /// Hears notices and warnings, a line at a time, on any thread. On a <see cref="Venue"/> it also hears of the start and
    /// the stop, FIX logons and logouts, and calls to the control API.
    /// </summary>
    public Action<string>? OnNotice { get; init; }

    /// <summary>Hears why a client's request was refused, a line at a time and up to ten a second, on any thread.</summary>
    public Action<string>? OnRefusal { get; init; }

    /// <summary>Hears everything with its fields, in place of <see cref="OnNotice"/> and <see cref="OnRefusal"/>.</summary>
    public Action<TossupLogEntry>? OnLog { get; init; }

    /// <summary>
    /// Puts ready.json in a temporary folder, so that exchanges that share their keys are not taken for each other.
    /// </summary>
    public bool HasPrivateReadyFile { get; init; }
}
