namespace Tossup.Venue;

/// <param name="StateHash">Covers what trading depends on, and not the clock or sequence numbers.</param>
public sealed record AuditReport(IReadOnlyList<string> Violations, string StateHash)
{
    internal static AuditReport Of(ExchangeState state) => new(ViolationsOf(state), Venue.StateHash.Of(state));

    private static IReadOnlyList<string> ViolationsOf(ExchangeState state)
    {
        try
        {
            return Audit.Violations(state);
        }
        catch (Exception failure) when (DataFiles.IsFromImpossibleValue(failure))
        {
            return [$"The state holds a value that no exchange can have stored: {failure.Message}"];
        }
    }
}
