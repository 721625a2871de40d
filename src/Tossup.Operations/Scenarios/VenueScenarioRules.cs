using System.Text.Json;
using Tossup.Engine;
using Tossup.Venue;

namespace Tossup.Operations;

/// <summary>What a real venue asks of a scenario: nothing in it is made up, and only members hold their private keys.</summary>
public sealed class VenueScenarioRules : IScenarioRules
{
    public void ReadOpening(Scenario scenario, IReadOnlyList<ScenarioFile> files) => scenario.Read(files);

    public string? HouseBriefOf(Fields market, MarketSetup setup, Timestamp now)
    {
        JsonInput living = market.Required(Scenario.LivingKey);
        if (living.Element.ValueKind != JsonValueKind.Object && !living.AsFlag()) return null;

        throw market.Whole.Fault(
            $"market {setup.Listing.Ticker}: a venue (--venue) has no house to keep it alive; "
            + $"leave out \"{Scenario.LivingKey}\"");
    }

    public void OnListed(Transaction transaction, IEnumerable<Market> markets) { }

    public void Check(Scenario scenario, Timestamp now, Notices notices)
    {
        foreach (MarketDraft market in scenario.Markets)
        {
            if (Objection(market, now) is not string cause) continue;

            throw market.Origin.Fault($"market {market.Setup.Listing.Ticker}: {cause}");
        }

        for (int index = 0; index < scenario.Accounts.Count; index++)
        {
            scenario.Accounts[index] = WithOwnKeys(scenario.Accounts[index], notices);
        }
    }

    private static string? Objection(MarketDraft market, Timestamp now)
    {
        Timestamp? closes = new Fields(market.Origin, "a market").Filled("close_time")?.AsRecordedTime(now);
        return market.Setup switch
        {
            { Quotes.Count: > 0 } => "a venue (--venue) has no house to stand behind quotes; leave out its bids, asks and book",
            { Listing.OpeningPrice.Centicents: > 0 } => "a venue (--venue) shows only its own trades; leave out the last price",
            _ when market.Setup.Phase.ClosesAt > closes => "its close time has passed, so a venue (--venue) does not open it",
            _ => null,
        };
    }

    private static AccountDraft WithOwnKeys(AccountDraft account, Notices notices)
    {
        string name = account.Setup.Profile.Name;
        IReadOnlyList<KeyDraft> keys = new Fields(account.Origin, "an account")["keys"] is null ? [] : account.Keys;
        if (keys.Any(key => key.Generate is not null))
        {
            throw account.Origin.Fault($"account {name}: a venue (--venue) generates no keys; give each its \"public_key\"");
        }

        if (keys is []) notices.Add(name, "no public key, and a venue generates none, so nobody can trade as this account");
        else if (account.Setup.Profile.Tier is null) notices.Add(name, "no tier, so no rate limit");
        return account with { Keys = keys };
    }
}
