using Tossup.Venue;

namespace Tossup.Hosting;

/// <summary>The result of recomputing every invariant of the exchange from scratch.</summary>
public sealed class TossupAudit
{
    internal TossupAudit(AuditReport report) => (Violations, StateHash) = (report.Violations, report.StateHash);

    /// <summary>Whether every invariant holds.</summary>
    public bool Ok => Violations.Count == 0;

    /// <summary>A line for each that does not.</summary>
    public IReadOnlyList<string> Violations { get; }

    /// <summary>Covers the trading state but not the clock, so it is the same after a restart.</summary>
    public string StateHash { get; }
}
