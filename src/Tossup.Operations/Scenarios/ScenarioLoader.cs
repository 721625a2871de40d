using System.Collections.Concurrent;
using Tossup.Engine;
using Tossup.Venue;

namespace Tossup.Operations;

/// <summary>Adds scenarios to an exchange, each whole or not at all, and knows the accounts that there are.</summary>
public sealed class ScenarioLoader(VenueSeat seat, KeyRing keys, IScenarioRules rules)
{
    private readonly ScenarioDialect _dialect = ScenarioDialect.Of(seat.Venue.Dialect);
    private readonly ConcurrentDictionary<KeyTerms, string?> _keyFiles = [];

    /// <summary>Raised when a scenario has admitted accounts, before whoever added it is answered.</summary>
    public Func<Task>? AccountsAdded { get; set; }

    /// <summary>Fills a new exchange. Returns the notices.</summary>
    public Task<IReadOnlyList<string>> FillAsync(IReadOnlyList<ScenarioFile> files) =>
        LoadAsync(scenario => rules.ReadOpening(scenario, files));

    /// <summary>Refuses files that cannot be read, where they will not be loaded until later.</summary>
    public void Check(IReadOnlyList<ScenarioFile> files) => Draft(scenario => scenario.Read(files), new Notices());

    public Task<IReadOnlyList<string>> AddAsync(ScenarioFile file) => LoadAsync(scenario => scenario.Read([file]));

    public async Task<IReadOnlyList<AccountCard>> ListAccountsAsync()
    {
        (AccountCard[] accounts, ILookup<string, KeyTerms> keysByName) = await seat.Venue.TransactAsync(transaction =>
        {
            MemberRegistry members = transaction.State.Members;
            return (
                members.All.Where(member => !member.IsHouse).Select(member => Card(member, transaction.State.Ids)).ToArray(),
                members.Keys.Where(key => !key.IsRevoked).ToLookup(key => members[key.Member].Profile.Name, key => key.Terms));
        });

        // Finding a key's file may read the disk, so it waits until the exchange is free again.
        return [.. accounts.Select(card => card with { Keys = [.. keysByName[card.Name].Select(key => Card(card.Name, key))] })];
    }

    private static AccountCard Card(Member member, PublicIds ids) => new(
        member.Profile.Name,
        ids.Of(member.Id),
        Keys: [],
        [.. member.Accounts.Select(account => account.Name.Customer).OfType<string>().Distinct()]);

    private KeyCard Card(string account, KeyTerms key) =>
        new(key.PublicId, _keyFiles.GetOrAdd(key, _ => keys.FindFile(account, key)));

    private Scenario Draft(Action<Scenario> read, Notices notices)
    {
        Timestamp now = seat.Venue.Now;
        var scenario = new Scenario(_dialect, rules, now, notices);
        read(scenario);
        rules.Check(scenario, now, notices);
        return scenario;
    }

    private async Task<IReadOnlyList<string>> LoadAsync(Action<Scenario> read)
    {
        var notices = new Notices();
        Scenario scenario = Draft(read, notices);

        // A dry run first, so that a bad scenario fails at once and leaves no key files behind.
        if (scenario.Accounts.Count > 0)
        {
            await seat.Venue.TransactAsync(transaction => ComposerFor(transaction).Compose(scenario, key => key.Terms));
        }

        Dictionary<string, KeyTerms> completed = await CompleteKeysAsync(scenario);

        IReadOnlyList<string> lateNotices = await seat.Venue.TransactAsync(transaction =>
        {
            SetupComposer composer = ComposerFor(transaction);
            int listed = transaction.State.Markets.All.Count;
            transaction.Execute(composer.Compose(scenario, key => completed[key.Terms.PublicId]));
            rules.OnListed(transaction, transaction.State.Markets.All.Skip(listed));
            return composer.Notices.ToLines();
        });
        if (scenario.Accounts.Count > 0 && AccountsAdded is not null) await AccountsAdded();
        return [.. notices.ToLines(), .. lateNotices];
    }

    private SetupComposer ComposerFor(Transaction transaction) => new(transaction.State, seat.Venue.Rules, _dialect);

    /// <summary>Gives each key its public half, by id. In parallel, since a new RSA key takes a while.</summary>
    private async Task<Dictionary<string, KeyTerms>> CompleteKeysAsync(Scenario scenario)
    {
        IEnumerable<Task<KeyTerms>> completing = scenario.Accounts.SelectMany(
            account => account.Keys, (account, key) => Task.Run(() => Complete(account.Setup.Profile.Name, key)));
        return (await Task.WhenAll(completing)).ToDictionary(key => key.PublicId);
    }

    private KeyTerms Complete(string account, KeyDraft key)
    {
        if (key.Generate is not KeyType type) return key.Terms;

        KeyTerms terms = key.Terms with { PublicKey = keys.Obtain(account, key.Terms.PublicId, type).PublicPem };
        _keyFiles[terms] = keys.PathOf(account, terms.PublicId, type);
        return terms;
    }
}
