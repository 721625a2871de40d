namespace Tossup.Engine;

/// <summary>Finds what is wrong with a setup, in words for the person who wrote it.</summary>
internal sealed class SetupCheck(Setup setup, ExchangeState state, Rulebook rules)
{
    private const string AlreadyListed = "it is already listed";
    private const string BadMultiplier = "the fee multiplier must be from 0 to 10";
    private static readonly string BadShard = $"an exchange index must be from 0 to {Limits.HighestShard}";

    private readonly HashSet<string> _series = [];
    private readonly Dictionary<string, EventListing> _events = [];
    private readonly HashSet<string> _markets = [];
    private readonly HashSet<string> _members = [];
    private readonly HashSet<string> _keys = [];
    private readonly Dictionary<string, string> _brokersByCustomer = [];
    private readonly HashSet<Guid> _groups = [];
    private readonly HashSet<int> _quotedShards = [];
    private Money _room = Limits.MaxDeposits - state.NetDeposits;

    /// <summary>Lazy: each check counts on those before it having passed.</summary>
    public IEnumerable<SetupFault> Faults() =>
        Each(setup.Series, series => $"series {series.Ticker}", Check)
            .Concat(Each(setup.Events, listing => $"event {listing.Ticker}", Check))
            .Concat(Each(setup.Markets, NameOf, Check))
            .Concat(setup.Markets.GroupBy(market => market.Listing.EventTicker).Select(CheckTogether).OfType<SetupFault>())
            .Concat(Each(setup.Members, member => $"account {member.Profile.Name}", Check));

    private static IEnumerable<SetupFault> Each<T>(IEnumerable<T> subjects, Func<T, string> name, Func<T, string?> check)
        where T : notnull
    {
        foreach (T subject in subjects)
        {
            if (check(subject) is string cause) yield return new SetupFault(subject, $"{name(subject)}: {cause}");
        }
    }

    private static string? FirstCause<T>(IEnumerable<T> parts, Func<T, string?> check) =>
        parts.Select(check).FirstOrDefault(cause => cause is not null);

    private static string NameOf(MarketSetup market) => $"market {market.Listing.Ticker}";

    private string? Check(SeriesListing series)
    {
        if (HasSeries(series.Ticker)) return AlreadyListed;

        _series.Add(series.Ticker);
        return series.Fees.Multiplier is < 0 or > FeeSchedule.MaxMultiplier ? BadMultiplier : null;
    }

    private string? Check(EventListing listing)
    {
        if (FindEvent(listing.Ticker) is not null) return AlreadyListed;
        if (!HasSeries(listing.SeriesTicker)) return $"its series {listing.SeriesTicker} is not listed";

        _events.Add(listing.Ticker, listing);
        return listing.FeeMultiplierOverride is < 0 or > FeeSchedule.MaxMultiplier ? BadMultiplier : null;
    }

    private string? Check(MarketSetup market)
    {
        (MarketListing listing, MarketPhase phase) = market;
        if (state.Markets.Find(listing.Ticker) is not null || !_markets.Add(listing.Ticker)) return AlreadyListed;
        if (FindEvent(listing.EventTicker) is null) return $"its event {listing.EventTicker} is not listed";
        if (!Limits.IsShard(listing.Shard)) return BadShard;
        if (listing.RiskLimit < Money.Zero) return "its risk limit is negative";
        if (listing.SettlementDelay.TotalDays is < 0 or > 365) return "its settlement timer must be from 0 to 365 days";

        bool isDetermined = phase.Status > MarketStatus.Closed;
        bool hasResult = phase.Result != MarketResult.None;
        if (isDetermined != hasResult) return "it must have a result if it is determined, and only then";
        if (phase.Value != phase.Result.Pays(phase.Value)) return $"its result does not pay ${phase.Value}";
        if (market.Quotes.Count > 0 && phase.Status >= MarketStatus.Closed) return "it has closed, so it can have no quotes";
        return FirstCause(market.Quotes, quote => Check(quote, listing)) ?? CheckSpread(market.Quotes);
    }

    private string? Check(HouseQuote quote, MarketListing listing)
    {
        (_, Price price, Quantity size) = quote;
        if (!listing.Grid.Contains(price)) return $"the quote at a YES price of ${price} is off its price grid";
        if (size <= Quantity.Zero || !listing.Trades(size)) return $"it cannot trade a size of {size}";

        // The house is paid the face value of each quote, which covers its cost and fee, on top of its float.
        bool fits = Reserve(size.FaceValue) && (!_quotedShards.Add(listing.Shard) || Reserve(Registrar.HouseFloat));
        return fits ? null : "its quotes are too large for the ledger";
    }

    private static string? CheckSpread(IReadOnlyList<HouseQuote> quotes)
    {
        (Price? bid, Price? ask) = (HouseQuote.Best(quotes, Side.Buy), HouseQuote.Best(quotes, Side.Sell));
        return bid >= ask ? $"its bid of ${bid} is not below its ask of ${ask}" : null;
    }

    /// <summary>The markets of one event share a shard, and their results must be possible together.</summary>
    private SetupFault? CheckTogether(IGrouping<string, MarketSetup> added)
    {
        IReadOnlyList<Market> listed = state.Markets.FindEvent(added.Key)?.Markets ?? [];
        int shard = (listed.Count > 0 ? listed[0].Listing : added.First().Listing).Shard;
        if (added.FirstOrDefault(market => market.Listing.Shard != shard) is MarketSetup astray)
        {
            return new SetupFault(astray, $"{NameOf(astray)}: the markets of event {added.Key} must share one exchange index");
        }

        NettingType netting = FindEvent(added.Key)!.Netting;
        MarketSetup[] decided = [.. added.Where(market => market.Phase.IsDecided).OrderBy(market => market.Listing.Strike)];
        if (netting == NettingType.None || decided is not [MarketSetup first, ..]) return null;

        // It would change what accounts are sure of, with no settlement to pay the difference.
        if (listed.Count > 0)
        {
            return new SetupFault(first, $"{NameOf(first)}: a netted event that is already listed takes only undecided markets");
        }

        return Netting.Allows(netting, [.. decided.Select(market => market.Phase.Value)])
            ? null
            : new SetupFault(first, $"event {added.Key}: its markets' results contradict its collateral return type");
    }

    private string? Check(MemberSetup member)
    {
        MemberProfile profile = member.Profile;
        if (state.Members.Find(profile.Name) is not null || !_members.Add(profile.Name)) return "the name is taken";
        if (member.Groups.Count > rules.MaxOrderGroups) return "it has too many order groups";

        HashSet<AccountName> accounts = [.. member.Accounts.Select(account => account.NameFor(default))];
        if (accounts.Count < member.Accounts.Count) return "a subaccount or customer is listed twice";

        // Every member gets a primary account on shard 0.
        accounts.Add(default);
        return FirstCause(member.Accounts, account => Check(account, profile))
            ?? FirstCause(member.Keys, key => Check(key, accounts))
            ?? FirstCause(member.Groups, group => Check(group, accounts));
    }

    private string? Check(AccountSetup account, MemberProfile owner)
    {
        (AccountName name, int highest) = (account.NameFor(default), rules.HighestSubaccount);
        if (name.Subaccount < 0 || name.Subaccount > highest) return $"subaccounts are numbered up to {highest}";
        if (!Limits.IsShard(name.Shard)) return BadShard;
        if (name.Customer is string customer)
        {
            if (!owner.IsFcm) return "only an FCM has customers";
            if (name.Subaccount != 0) return $"customer {customer} cannot have subaccounts";

            _brokersByCustomer.TryAdd(customer, owner.Name);
            bool taken = state.Members.HasCustomer(customer) || _brokersByCustomer[customer] != owner.Name;
            if (taken) return $"customer {customer} belongs to another FCM";
        }

        if (!account.Balance.IsZero && !Cashier.IsValidAmount(account.Balance, name))
        {
            return $"a balance of ${account.Balance} is negative, or finer than ${name.Precision.ToString().TrimEnd('0')}";
        }

        return Reserve(account.Balance) ? null : "all balances together may not exceed one trillion dollars";
    }

    private string? Check(KeyTerms key, HashSet<AccountName> accounts)
    {
        if (state.Members.HasKey(key.PublicId) || !_keys.Add(key.PublicId)) return $"key id {key.PublicId} is taken";

        bool exists = key.Subaccount is null || accounts.Any(account => account.Subaccount == key.Subaccount);
        return exists ? null : $"key {key.PublicId} is restricted to subaccount {key.Subaccount}, which it does not have";
    }

    private string? Check(OrderGroupSetup group, HashSet<AccountName> accounts)
    {
        if (group.Id is Guid id && !Claim(id)) return $"order group id {id} is taken";
        if (!OrderGroupDesk.IsValidLimit(group.Limit)) return "an order group's limit must be from 1 to 1,000,000 contracts";

        bool exists = accounts.Contains(new AccountName(default, group.Subaccount, Shard: group.Shard));
        return exists ? null : $"an order group is in subaccount {group.Subaccount}, which it does not have";
    }

    private bool HasSeries(string ticker) => _series.Contains(ticker) || state.Markets.FindSeries(ticker) is not null;

    private EventListing? FindEvent(string ticker) =>
        _events.GetValueOrDefault(ticker) ?? state.Markets.FindEvent(ticker)?.Listing;

    private bool Claim(Guid group) => group != Guid.Empty && state.Groups.Find(group) is null && _groups.Add(group);

    private bool Reserve(Money amount)
    {
        if (amount > _room) return false;
        _room -= amount;
        return true;
    }
}
