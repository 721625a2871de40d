using Tossup.Engine;
using Tossup.Venue;

namespace Tossup.Operations;

/// <summary>The ways in which a sandbox and a venue read a scenario differently.</summary>
public interface IScenarioRules
{
    /// <summary>Reads the files that fill a new exchange.</summary>
    void ReadOpening(Scenario scenario, IReadOnlyList<ScenarioFile> files);

    /// <summary>The <see cref="Market.HouseBrief"/> of a market that has the key <see cref="Scenario.LivingKey"/>.</summary>
    string? HouseBriefOf(Fields market, MarketSetup setup, Timestamp now);

    /// <summary>Refuses or adjusts a scenario that has been read whole.</summary>
    void Check(Scenario scenario, Timestamp now, Notices notices);

    /// <summary>Runs in the transaction that has just listed these markets.</summary>
    void OnListed(Transaction transaction, IEnumerable<Market> markets);
}
