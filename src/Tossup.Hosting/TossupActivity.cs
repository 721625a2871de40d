using Tossup.Sandbox;

namespace Tossup.Hosting;

/// <summary>What the clients have done.</summary>
public sealed class TossupActivity
{
    internal TossupActivity(IEnumerable<AccountActivity> accounts, string? noOrders)
    {
        Accounts = [.. accounts.Select(account => new TossupAccountActivity(account))];
        NoOrders = noOrders;
    }

    /// <summary>Each account that has done anything, in order of name.</summary>
    public IReadOnlyList<TossupAccountActivity> Accounts { get; }

    /// <summary>Null if some order was accepted. Otherwise it says so, with the likely cause, in words for a person.</summary>
    public string? NoOrders { get; }
}

/// <summary>What one account has done.</summary>
public sealed class TossupAccountActivity
{
    private readonly AccountActivity _counts;

    internal TossupAccountActivity(AccountActivity counts) => _counts = counts;

    /// <summary>Empty for the requests that named no key that exists.</summary>
    public string Account => _counts.Account;

    /// <summary>REST requests, FIX messages and WebSocket commands.</summary>
    public long Requests => _counts.Requests;

    /// <summary>The new orders that were accepted.</summary>
    public long Orders => _counts.Orders;

    /// <summary>One for each time that an order of the account traded.</summary>
    public long Fills => _counts.Fills;

    /// <summary>How many requests, or entries of a batch, were refused for each reason.</summary>
    public IReadOnlyDictionary<string, long> Refusals => field ??= _counts.Refusals.ToDictionary();

    /// <summary>One line, which is safe to print.</summary>
    public override string ToString() => _counts.ToString();
}
