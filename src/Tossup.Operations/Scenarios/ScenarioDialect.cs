using System.Text.RegularExpressions;
using Tossup.Venue;

namespace Tossup.Operations;

/// <summary>What a dialect changes for scenarios and control calls.</summary>
/// <param name="Shard">The shard that an exchange index stands for.</param>
/// <param name="Customer">A customer's name as it is kept, or null if it does not have the dialect's form.</param>
/// <param name="PartyId">What clients send for that name, given the FCM's user id.</param>
public sealed partial record ScenarioDialect(
    Func<int, int> Shard, string CustomerForm, Func<string, string?> Customer, Func<Guid, string, string> PartyId)
{
    private static readonly Dictionary<Dialect, ScenarioDialect> Table = new()
    {
        [Dialect.Classic] = new(_ => 0, "a UUID", Uuid, (_, customer) => customer),

        // A UUID passes as a suffix, so that one scenario serves both dialects.
        [Dialect.November2026] = new(
            index => index,
            "1 to 16 letters and digits",
            name => Suffix().IsMatch(name) ? name : Uuid(name),
            (fcm, suffix) => $"{fcm}_{suffix}"),
    };

    public static ScenarioDialect Of(Dialect dialect) => Table[dialect];

    private static string? Uuid(string name) => Guid.TryParseExact(name, "D", out Guid id) ? id.ToString() : null;

    [GeneratedRegex(@"^[A-Za-z0-9]{1,16}\z")]
    private static partial Regex Suffix();
}
