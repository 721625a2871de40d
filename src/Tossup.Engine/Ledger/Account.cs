namespace Tossup.Engine;

/// <summary>One of a member's accounts: a subaccount (0 is the primary one) or an FCM's customer, on one shard.</summary>
public readonly record struct AccountName(MemberId Member, int Subaccount = 0, string? Customer = null, int Shard = 0)
{
    /// <summary>The balance is always a multiple of this.</summary>
    public Money Precision => Customer is null ? Money.Centicent : Money.Cent;

    internal bool IsPrimary => Subaccount == 0 && Customer is null;

    internal AccountRef Reference => new(Member, Subaccount, Customer);
}

/// <summary>Cash and positions that back each other, and nothing outside.</summary>
public sealed class Account
{
    private readonly Dictionary<int, Position> _positions = [];
    private readonly Dictionary<ListedEvent, Money> _earlyReturns = [];

    internal Account(AccountId id, AccountName name, Member member) => (Id, Name, Member) = (id, name, member);

    public AccountId Id { get; }
    public AccountName Name { get; }
    public Member Member { get; }

    /// <summary>The reported balance. Resting orders do not lower it: they hold part of it.</summary>
    public Money Cash { get; private set; }
    public Money Held { get; private set; }
    public Timestamp CashUpdatedAt { get; private set; }

    /// <summary>Whether what an event's positions are sure to pay is returned early.</summary>
    public bool IsNetting { get; internal set; }

    /// <summary>The unsettled markets that it has traded or placed orders in, in no particular order.</summary>
    public IEnumerable<Position> Positions => _positions.Values;

    /// <summary>The contracts held and resting, in all markets.</summary>
    internal Quantity Contracts { get; private set; }
    internal int RestingOrders { get; set; }
    internal IReadOnlyDictionary<ListedEvent, Money> EarlyReturns => _earlyReturns;

    public Position? FindPosition(Market market) =>
        _positions.TryGetValue(market.Id.Number, out Position? position) ? position : null;

    /// <summary>The part of <see cref="Cash"/> that is an advance on what this event will pay.</summary>
    public Money EarlyReturnIn(ListedEvent listed) => IsNetting ? _earlyReturns.GetValueOrDefault(listed) : Money.Zero;

    internal Exposure ExposureIn(Market market) => FindPosition(market)?.Exposure ?? default;

    /// <summary>A member's subaccounts are one trader, and each customer of an FCM is another. The house is nobody.</summary>
    internal bool IsSameTraderAs(Account other) =>
        Member == other.Member && Name.Customer == other.Name.Customer && !Member.IsHouse;

    internal Position PositionIn(Market market)
    {
        if (FindPosition(market) is Position known) return known;

        var position = new Position(this, market);
        _positions.Add(market.Id.Number, position);
        market.Positions.Add(position);
        return position;
    }

    internal void Drop(Position position)
    {
        position.Become(default);
        _positions.Remove(position.Market.Id.Number);
        position.Market.Positions.Remove(position);
    }

    internal void Commit(Money held, Quantity contracts) => (Held, Contracts) = (Held + held, Contracts + contracts);

    internal void Credit(Money amount, Timestamp now) => (Cash, CashUpdatedAt) = (Cash + amount, now);

    /// <summary>Notes a change in the advance. The cash for it is credited apart, with whatever caused it.</summary>
    internal void AddEarlyReturn(ListedEvent listed, Money rise)
    {
        if (rise.IsZero) return;

        Money total = _earlyReturns.GetValueOrDefault(listed) + rise;
        if (total.IsZero) _earlyReturns.Remove(listed);
        else _earlyReturns[listed] = total;
    }
}
