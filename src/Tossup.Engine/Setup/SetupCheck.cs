namespace Tossup.Engine;

/// <summary>Finds what is wrong with a setup, in words for the person who wrote it.</summary>
internal sealed class SetupCheck(Setup setup, ExchangeState state, Rulebook rules)
{
    private const string BadMultiplier = "the fee multiplier must be from 0 to 10";

    private readonly HashSet<string> _series = [];
    private readonly Dictionary<string, EventListing> _events = [];
    private readonly HashSet<string> _markets = [];
    private readonly HashSet<string> _members = [];
    private readonly HashSet<string> _keys = [];
    private readonly Dictionary<string, MemberSetup> _customers = [];
    private readonly HashSet<Guid> _groups = [];
    private readonly HashSet<int> _quotedShards = [];
    private Money _room = Limits.MaxDeposits - state.NetDeposits;

    /// <summary>Lazy: each check counts on those before it having passed.</summary>
    public IEnumerable<SetupFault> Faults() =>
        Each(setup.Series, series => $"series {series.Ticker}", Check)
            .Concat(Each(setup.Events, listing => $"event {listing.Ticker}", Check))
            .Concat(Each(setup.Markets, market => $"market {market.Listing.Ticker}", Check))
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

    private string? Check(SeriesListing series)
    {
        if (state.Markets.FindSeries(series.Ticker) is not null || !_series.Add(series.Ticker)) return "it is already listed";
        return series.Fees.Multiplier is < 0 or > FeeSchedule.MaxMultiplier ? BadMultiplier : null;
    }

    private string? Check(EventListing listing)
    {
        if (state.Markets.FindEvent(listing.Ticker) is not null || !_events.TryAdd(listing.Ticker, listing)) return "it is already listed";
        if (state.Markets.FindSeries(listing.SeriesTicker) is null && !_series.Contains(listing.SeriesTicker))
        {
            return $"its series {listing.SeriesTicker} is not listed";
        }

        return listing.FeeMultiplierOverride is < 0 or > FeeSchedule.MaxMultiplier ? BadMultiplier : null;
    }

    private string? Check(MarketSetup market)
    {
        (MarketListing listing, MarketPhase phase) = market;
        if (state.Markets.Find(listing.Ticker) is not null || !_markets.Add(listing.Ticker)) return "it is already listed";
        if (FindEvent(listing.EventTicker) is null) return $"its event {listing.EventTicker} is not listed";
        if (listing.Shard < 0) return "its exchange index is negative";
        if (listing.RiskLimit < Money.Zero) return "its risk limit is negative";
        if (listing.SettlementDelay < TimeSpan.Zero || listing.SettlementDelay > TimeSpan.FromDays(365)) return "its settlement timer must be from 0 to 365 days";
        if (phase.Status > MarketStatus.Closed != (phase.Result != MarketResult.None)) return "it must have a result if it is determined, and only then";
        if (market.Quotes.Count > 0 && phase.Status >= MarketStatus.Closed) return "it has closed, so it can have no quotes";
        return market.Quotes.Select(quote => Check(quote, listing)).FirstOrDefault(cause => cause is not null) ?? CheckSpread(market.Quotes);
    }

    private string? Check(HouseQuote quote, MarketListing listing)
    {
        if (!listing.Grid.Contains(quote.Price)) return $"the quote at a YES price of ${quote.Price} is off its price grid";
        if (quote.Quantity <= Quantity.Zero || !listing.Trades(quote.Quantity)) return $"it cannot trade a size of {quote.Quantity}";

        // The house is paid the face value of each quote, which covers its cost and fee, on top of its float.
        bool fits = Reserve(quote.Quantity.FaceValue) && (!_quotedShards.Add(listing.Shard) || Reserve(Registrar.HouseFloat));
        return fits ? null : "its quotes are too large for the ledger";
    }

    private static string? CheckSpread(IReadOnlyList<HouseQuote> quotes)
    {
        Price? bid = quotes.Where(quote => quote.Side == Side.Buy).Max(quote => (Price?)quote.Price);
        Price? ask = quotes.Where(quote => quote.Side == Side.Sell).Min(quote => (Price?)quote.Price);
        return bid >= ask ? $"its bid of ${bid} is not below its ask of ${ask}" : null;
    }

    /// <summary>The markets of one event share a shard, and their results must be possible together.</summary>
    private SetupFault? CheckTogether(IGrouping<string, MarketSetup> added)
    {
        IEnumerable<Market> listed = state.Markets.FindEvent(added.Key)?.Markets ?? [];
        MarketSetup[] all = [.. listed.Select(market => new MarketSetup(market.Listing, market.Phase)), .. added];
        if (added.FirstOrDefault(market => market.Listing.Shard != all[0].Listing.Shard) is MarketSetup astray)
        {
            return new SetupFault(astray, $"market {astray.Listing.Ticker}: the markets of event {added.Key} must share one exchange index");
        }

        NettingType netting = FindEvent(added.Key)!.Netting;
        if (netting == NettingType.None || added.FirstOrDefault(market => market.Phase.IsDecided) is not MarketSetup decided) return null;

        // It would change what accounts are sure of, with no settlement to pay the difference.
        if (listed.Any()) return new SetupFault(decided, $"market {decided.Listing.Ticker}: a netted event that is already listed takes only undecided markets");

        Price[] values = [.. all.Where(market => market.Phase.IsDecided).OrderBy(market => market.Listing.Strike).Select(market => market.Phase.Value)];
        return Netting.Allows(netting, values) ? null : new SetupFault(decided, $"event {added.Key}: its markets' results contradict its collateral return type");
    }

    private string? Check(MemberSetup member)
    {
        if (state.Members.Find(member.Profile.Name) is not null || !_members.Add(member.Profile.Name)) return "the name is taken";

        HashSet<AccountName> listed = [];
        IEnumerable<string?> causes = member.Accounts
            .Select(account => listed.Add(account.NameFor(default)) ? Check(account, member) : "a subaccount or customer is listed twice")
            .Concat(member.Keys.Select(key => Check(key, listed)))
            .Concat(member.Groups.Select(group => Check(group, listed)));
        return member.Groups.Count > rules.MaxOrderGroups ? "it has too many order groups" : causes.FirstOrDefault(cause => cause is not null);
    }

    private string? Check(AccountSetup account, MemberSetup member)
    {
        AccountName name = account.NameFor(default);
        if (name.Subaccount < 0 || name.Subaccount > rules.HighestSubaccount) return $"subaccounts are numbered up to {rules.HighestSubaccount}";
        if (name.Shard < 0) return "an exchange index is negative";
        if (name.Customer is string customer)
        {
            if (!member.Profile.IsFcm) return "only an FCM has customers";
            _customers.TryAdd(customer, member);
            if (state.Members.HasCustomer(customer) || !ReferenceEquals(_customers[customer], member)) return $"customer {customer} belongs to another FCM";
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
        bool exists = key.Subaccount is null or 0 || accounts.Any(account => account.Subaccount == key.Subaccount);
        return exists ? null : $"key {key.PublicId} is restricted to subaccount {key.Subaccount}, which it does not have";
    }

    private string? Check(OrderGroupSetup group, HashSet<AccountName> accounts)
    {
        if (group.Id is Guid id && (id == Guid.Empty || state.Groups.Find(id) is not null || !_groups.Add(id))) return $"order group id {id} is taken";
        if (!OrderGroupDesk.IsValidLimit(group.Limit)) return "an order group's limit must be from 1 to 1,000,000 contracts";

        var owner = new AccountName(default, group.Subaccount, Shard: group.Shard);
        return owner == default || accounts.Contains(owner) ? null : $"an order group is in subaccount {group.Subaccount}, which it does not have";
    }

    private EventListing? FindEvent(string ticker) => _events.GetValueOrDefault(ticker) ?? state.Markets.FindEvent(ticker)?.Listing;

    private bool Reserve(Money amount)
    {
        if (amount > _room) return false;
        _room -= amount;
        return true;
    }
}
