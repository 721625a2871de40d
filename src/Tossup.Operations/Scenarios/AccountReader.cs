using System.Globalization;
using System.Text.RegularExpressions;
using Tossup.Engine;
using Tossup.Venue;

namespace Tossup.Operations;

/// <summary>An account as written. It has no keys yet, and its customers do not yet have their party ids.</summary>
internal sealed record AccountDraft(JsonInput Origin, MemberSetup Setup, IReadOnlyList<KeyDraft> Keys);

/// <param name="Generate">Null if the terms already hold the user's own public key.</param>
internal sealed record KeyDraft(KeyTerms Terms, KeyType? Generate);

/// <summary>Reads an account. These objects are our own, so every key in them must be known.</summary>
internal sealed partial class AccountReader(ScenarioDialect dialect)
{
    private static readonly Dictionary<string, Tier> Tiers = Tier.All.ToDictionary(tier => tier.Name);

    public AccountDraft Read(JsonInput input)
    {
        Fields account = new Fields(input, "an account").Only(
            "name", "balance_dollars", "subaccounts", "shards", "netting", "order_groups", "tier", "keys",
            "sell_position_floor", "fcm", "customers");
        string name = account.Required("name").AsText();
        if (!AccountName().IsMatch(name))
        {
            throw account.Required("name").MustBe("up to 64 letters, digits and . _ - @, starting with a letter or digit");
        }

        long floorLimit = Limits.MaxOrderQuantity.Hundredths;
        var profile = new MemberProfile(name)
        {
            IsFcm = account["fcm"]?.AsFlag() ?? false,
            NetsByDefault = account["netting"]?.AsFlag() ?? false,
            SellPositionFloor = account["sell_position_floor"]?.AsUnits(Quantity.Decimals, -floorLimit, floorLimit) is long floor
                ? new(floor)
                : null,
            Tier = account["tier"]?.AsOneOf(Tiers).Name,
        };
        var setup = new MemberSetup(profile)
        {
            Accounts = [.. ReadCash(account)],
            Groups = [.. account.List("order_groups").Select(ReadGroup)],
        };
        KeyDraft[] keys = account["keys"] is null
            ? [new KeyDraft(new KeyTerms(KeyRing.IdFor(name, index: 0), PublicKey: ""), KeyType.Rsa)]
            : [.. account.List("keys").Select((key, index) => ReadKey(key, KeyRing.IdFor(name, index)))];
        return new AccountDraft(input, setup, keys);
    }

    private IEnumerable<AccountSetup> ReadCash(Fields account)
    {
        Money balance = account["balance_dollars"]?.AsDollars() ?? Money.Zero;
        IEnumerable<AccountSetup> primary = Balances(account, "shards")
            .Select(cash => new AccountSetup(cash.Amount, Shard: dialect.Shard(Number(cash.Entry, "an exchange index"))))
            .Prepend(new AccountSetup(balance))
            .GroupBy(
                cash => cash.Shard,
                (shard, all) => new AccountSetup(all.Select(cash => cash.Balance).Aggregate(AddUpToLimit), Shard: shard));
        IEnumerable<AccountSetup> subaccounts = Balances(account, "subaccounts")
            .Select(cash => new AccountSetup(cash.Amount, Number(cash.Entry, "a subaccount")));
        IEnumerable<AccountSetup> customers = Balances(account, "customers")
            .Select(cash => new AccountSetup(cash.Amount, Customer: dialect.Customer(cash.Entry.Name)
                ?? throw cash.Entry.Fault(
                    $"in this dialect a customer must be {dialect.CustomerForm}, not {Wording.Quote(cash.Entry.Name)}")));
        return primary.Concat(subaccounts).Concat(customers);
    }

    /// <summary>Stops just past the limit, where the exchange refuses it, so that no sum can wrap round.</summary>
    private static Money AddUpToLimit(Money sum, Money more) => Money.Min(sum + more, Limits.MaxDeposits + Money.Cent);

    private static IEnumerable<(JsonInput Entry, Money Amount)> Balances(Fields account, string key) =>
        account[key] is JsonInput balances
            ? new Fields(balances, key).All.Select(entry => (entry, (entry with { Name = $"a balance in {key}" }).AsDollars()))
            : [];

    private static int Number(JsonInput entry, string kind) =>
        int.TryParse(entry.Name, NumberStyles.None, CultureInfo.InvariantCulture, out int number) && number > 0
            ? number
            : throw entry.Fault(
                $"{kind} must be a number from 1 up, not {Wording.Quote(entry.Name)}; balance_dollars funds number 0");

    private OrderGroupSetup ReadGroup(JsonInput input)
    {
        Fields group = new Fields(input, "an order group").Only("id", "contracts_limit", "subaccount", "exchange_index");
        return new OrderGroupSetup(
            group["id"]?.AsUuid(),
            group.Required("contracts_limit").AsContracts(),
            group["subaccount"]?.AsIndex() ?? 0,
            dialect.Shard(group["exchange_index"]?.AsIndex() ?? 0));
    }

    private static KeyDraft ReadKey(JsonInput input, string defaultId)
    {
        Fields key = new Fields(input, "a key").Only("type", "id", "public_key", "scopes", "subaccount", "name");
        string id = key["id"]?.AsText() ?? defaultId;
        if (!KeyId().IsMatch(id)) throw key.Required("id").MustBe("a UUID, or up to 64 letters, digits and . _ -");

        KeyScopes scopes = key["scopes"]?.AsList().Aggregate(KeyScopes.None, (all, scope) => all | scope.AsOneOf(ScopeNames.All))
            ?? KeyScopes.All;
        if (scopes == KeyScopes.None) throw key.Required("scopes").Fault("a key needs at least one scope");

        KeyType type = key["type"]?.AsOneOf(KeyRing.Types) ?? KeyType.Rsa;
        string? own = key["public_key"] is JsonInput pem ? ReadPublicKey(pem) : null;
        var terms = new KeyTerms(id, own ?? "", scopes, key["subaccount"]?.AsIndex(), key["name"]?.AsText() ?? "");
        return new KeyDraft(terms, own is null ? type : null);
    }

    // The message never shows the value: a private key pasted by mistake must not reach a log.
    private static string ReadPublicKey(JsonInput input) => PublicKey.TryParse(input.AsText())?.Pem
        ?? throw input.Fault($"public_key must be {PublicKey.Expected}, as `openssl pkey -pubout` prints it");

    [GeneratedRegex(@"^[\p{L}\p{N}][\p{L}\p{M}\p{N}._@-]{0,63}\z")]
    private static partial Regex AccountName();

    [GeneratedRegex(@"^[A-Za-z0-9._-]{1,64}\z")]
    private static partial Regex KeyId();
}
