namespace Tossup.Engine;

/// <summary>The terms on which a member is admitted. Only its tier can change later.</summary>
public sealed record MemberProfile(string Name)
{
    /// <summary>A futures commission merchant, which trades for customers that each have an account.</summary>
    public bool IsFcm { get; init; }

    /// <summary>Whether its accounts open with netting on.</summary>
    public bool NetsByDefault { get; init; }

    /// <summary>No sell is accepted that could take a YES position below this.</summary>
    public Quantity? SellPositionFloor { get; init; }

    /// <summary>The name of its rate-limit tier, or null for no limit. No rule here looks at it.</summary>
    public string? Tier { get; init; }
}

public sealed class Member
{
    public const string HouseName = "house";

    internal OrderChain<MemberLinks> OpenOrders;
    private readonly Dictionary<AccountName, Account> _accounts = [];

    // Most requests are for it, and a comparison is cheaper than a hash.
    private Account? _primary;

    internal Member(MemberId id, MemberProfile profile) => (Id, Profile) = (id, profile);

    /// <summary>The built-in member behind a scenario's quotes. It is exempt from limits and self-trade prevention.</summary>
    public static MemberId House => new(1);

    public MemberId Id { get; }
    public MemberProfile Profile { get; internal set; }
    public bool IsHouse => Id == House;

    /// <summary>In order of opening.</summary>
    public IEnumerable<Account> Accounts => _accounts.Values;

    /// <summary>In order of creation.</summary>
    public IEnumerable<OrderGroup> Groups => GroupsByNumber.Values;

    internal SortedDictionary<long, OrderGroup> GroupsByNumber { get; } = [];
    internal RecentTransfers Transfers { get; } = new();

    public Account? FindAccount(AccountName name) =>
        name == _primary?.Name ? _primary : _accounts.TryGetValue(name, out Account? account) ? account : null;

    internal int RestingOrdersOn(int shard) => Accounts.Sum(account => account.Name.Shard == shard ? account.RestingOrders : 0);

    internal void Add(Account account)
    {
        _accounts.Add(account.Name, account);
        _primary ??= account;
    }
}
