using Tossup.Operations;

namespace Tossup.Hosting;

/// <summary>What a client needs in order to trade as an account.</summary>
public sealed class TossupAccount
{
    internal TossupAccount(AccountCard card) =>
        (Name, UserId, Keys, Customers) = (
            card.Name, card.UserId, [.. card.Keys.Select(key => new TossupKey(key))], card.Customers);

    /// <summary>As the scenario gives it.</summary>
    public string Name { get; }

    /// <summary>The member's id, as Kalshi's replies give it.</summary>
    public Guid UserId { get; }

    /// <summary>In the order of the scenario.</summary>
    public IReadOnlyList<TossupKey> Keys { get; }

    /// <summary>An FCM's customers, each as FIX's PartyID names it.</summary>
    public IReadOnlyList<string> Customers { get; }
}

/// <summary>An API key, good on every protocol.</summary>
public sealed class TossupKey
{
    internal TossupKey(KeyCard card) => (Id, PrivateKeyFile) = card;

    /// <summary>KALSHI-ACCESS-KEY on REST, and SenderCompID on FIX.</summary>
    public string Id { get; }

    /// <summary>The full path of a PEM file. Null if the exchange was given only the public key.</summary>
    public string? PrivateKeyFile { get; }
}

/// <summary>Picks one of an account's balances. The default is its primary one.</summary>
public sealed class AccountSelector
{
    /// <summary>Its number. 0 is the primary balance.</summary>
    public int Subaccount { get; init; }

    /// <summary>An FCM's customer, by its party id or its name in the scenario.</summary>
    public string? Customer { get; init; }

    /// <summary>The shard. In the classic dialect there is only one.</summary>
    public int ExchangeIndex { get; init; }
}
