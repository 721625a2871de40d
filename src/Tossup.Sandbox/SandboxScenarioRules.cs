using Tossup.Engine;
using Tossup.Operations;
using Tossup.Venue;

namespace Tossup.Sandbox;

/// <summary>In a sandbox the demo stands in for what a scenario leaves out, and the house keeps living markets.</summary>
public sealed class SandboxScenarioRules(Dialect dialect) : IScenarioRules
{
    public void ReadOpening(Scenario scenario, IReadOnlyList<ScenarioFile> files)
    {
        scenario.Read(files is [] ? [Demo("markets")] : files);
        if (!scenario.StatesAccounts) scenario.Read([Demo("traders"), Demo($"broker-{dialect.Name()}")]);
    }

    public string? HouseBriefOf(Fields market, MarketSetup setup, Timestamp now) =>
        LivingTerms.Read(market.Required(Scenario.LivingKey), setup, now)?.ToBrief();

    public void Check(Scenario scenario, Timestamp now, Notices notices) { }

    public void OnListed(Transaction transaction, IEnumerable<Market> markets) => LivingMarket.OpenBooks(transaction, markets);

    internal static ScenarioFile Demo(string part)
    {
        string name = $"demo/{part}.jsonc";
        using Stream resource = typeof(SandboxScenarioRules).Assembly.GetManifestResourceStream(name)!;
        byte[] content = new byte[resource.Length];
        resource.ReadExactly(content);
        return new ScenarioFile(name, content);
    }
}
