namespace Tossup.Venue;

/// <param name="StateHash">Covers what trading depends on, and not the clock or sequence numbers.</param>
public sealed record AuditReport(IReadOnlyList<string> Violations, string StateHash)
{
    internal static AuditReport Of(ExchangeState state) => new(Audit.Violations(state), Venue.StateHash.Of(state));
}
