namespace Tossup.Engine;

/// <summary>Members, with their accounts and keys.</summary>
public sealed class MemberRegistry
{
    private readonly List<Member> _members = [];
    private readonly List<Account> _accounts = [];
    private readonly List<ApiKey> _keys = [];
    private readonly Dictionary<string, Member> _byName = [];
    private readonly Dictionary<string, Member> _brokersByCustomer = [];
    private readonly HashSet<string> _publicKeyIds = [];

    public IReadOnlyList<Member> All => _members;
    public IReadOnlyList<Account> Accounts => _accounts;
    public IReadOnlyList<ApiKey> Keys => _keys;

    /// <summary>The keys whose orders are to be canceled when their present session ends.</summary>
    public IReadOnlyCollection<KeyId> CancelingOnDisconnect => GuardedSessions;

    internal SortedSet<KeyId> GuardedSessions { get; } = new(Comparer<KeyId>.Create((left, right) => left.Number - right.Number));

    public Member this[MemberId id] => _members[id.Number - 1];
    public Account this[AccountId id] => _accounts[id.Number - 1];
    public ApiKey this[KeyId id] => _keys[id.Number - 1];

    public Member? Find(string name) => _byName.GetValueOrDefault(name);

    /// <summary>Checks that the caller may use the account and that it exists. The account is set only if so.</summary>
    public Rejection Resolve(in AccountRef asked, int shard, out Account account)
    {
        account = null!;
        Member member = this[asked.Member];
        AccountName name = asked.NameOn(shard);
        if (asked.RestrictedTo is int only && (name.Subaccount != only || name.Customer is not null))
        {
            return Rejection.SubaccountNotPermitted;
        }

        if (name.Customer is string customer && !MayActFor(member, customer)) return Rejection.CustomerNotPermitted;
        if (member.FindAccount(name) is not Account found)
        {
            return Limits.IsShard(shard) && ExistsOnAnyShard(member, name) ? Rejection.ShardNotFunded : Rejection.AccountNotFound;
        }

        account = found;
        return Rejection.None;
    }

    internal bool HasCustomer(string customer) => _brokersByCustomer.ContainsKey(customer);

    internal bool HasKey(string publicId) => _publicKeyIds.Contains(publicId);

    internal void Add(Member member)
    {
        _members.Add(member);
        _byName.Add(member.Profile.Name, member);
    }

    internal void Add(Account account)
    {
        _accounts.Add(account);
        account.Member.Add(account);
        if (account.Name.Customer is string customer) _brokersByCustomer[customer] = account.Member;
    }

    internal void Add(ApiKey key)
    {
        // Only a damaged store has a key of nobody, and it must be found while that is read.
        _ = this[key.Member];
        _keys.Add(key);
        _publicKeyIds.Add(key.Terms.PublicId);
    }

    internal void Revoke(KeyId key) => _keys[key.Number - 1] = this[key] with { IsRevoked = true };

    private bool MayActFor(Member member, string customer) =>
        member.Profile.IsFcm && _brokersByCustomer.GetValueOrDefault(customer, member) == member;

    private bool ExistsOnAnyShard(Member member, AccountName name) => name.Customer is string customer
        ? name.Subaccount == 0 && HasCustomer(customer)
        : member.Accounts.Any(account => account.Name == name with { Shard = account.Name.Shard });
}
