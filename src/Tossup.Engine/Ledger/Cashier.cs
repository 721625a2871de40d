namespace Tossup.Engine;

/// <summary>Opens accounts, and moves cash in every way but trading and settlement.</summary>
internal sealed class Cashier(ExchangeState state, Recorder recorder, Rulebook rules)
{
    public static bool IsValidAmount(Money amount, AccountName account) =>
        amount > Money.Zero && amount.FloorTo(account.Precision) == amount;

    public Rejection Deposit(Deposit request)
    {
        Rejection refused = state.Members.Resolve(request.Account, request.Shard, out _);
        return refused is Rejection.None or Rejection.ShardNotFunded
            ? PayIn(request.Account.NameOn(request.Shard), request.Amount)
            : refused;
    }

    /// <summary>Opens the account if need be.</summary>
    public Rejection PayIn(AccountName name, Money amount)
    {
        if (!IsValidAmount(amount, name)) return Rejection.InvalidAmount;
        if (amount > Limits.MaxDeposits - state.NetDeposits) return Rejection.AmountTooLarge;

        recorder.Record(new AccountFunded((state.Members[name.Member].FindAccount(name) ?? Open(name)).Id, amount));
        return Rejection.None;
    }

    public Rejection Withdraw(Withdraw request)
    {
        Rejection refused = state.Members.Resolve(request.Account, request.Shard, out Account account);
        if (refused != Rejection.None) return refused;
        if (!IsValidAmount(request.Amount, account.Name)) return Rejection.InvalidAmount;
        if (!CanSpare(account, request.Amount)) return Rejection.InsufficientBalance;

        recorder.Record(new AccountFunded(account.Id, -request.Amount));
        return Rejection.None;
    }

    public Rejection Transfer(Transfer request)
    {
        if (state.Pause.Exchange) return Rejection.ExchangePaused;
        Rejection refused = state.Members.Resolve(new AccountRef(request.Member, request.From), request.Shard, out Account from);
        if (refused != Rejection.None) return refused;
        refused = state.Members.Resolve(new AccountRef(request.Member, request.To), request.Shard, out Account to);
        if (refused != Rejection.None) return refused;

        return Move(from, to.Name, request.Amount, request.ClientId);
    }

    public Rejection Transfer(TransferBetweenShards request)
    {
        if (state.Pause.Exchange) return Rejection.ExchangePaused;

        var source = new AccountRef(request.Member, request.FromSubaccount);
        Rejection refused = state.Members.Resolve(source, request.FromShard, out Account from);
        if (refused != Rejection.None) return refused;

        var destination = new AccountRef(request.Member, request.ToSubaccount);
        refused = request.ToSubaccount == 0 ? Rejection.None : state.Members.Resolve(destination, request.ToShard, out _);
        if (refused != Rejection.None) return refused;
        if (!Limits.IsShard(request.ToShard)) return Rejection.AccountNotFound;

        return Move(from, destination.NameOn(request.ToShard), request.Amount, request.ClientId);
    }

    public Rejection SetNetting(SetNetting request)
    {
        if (state.Pause.Exchange) return Rejection.ExchangePaused;
        Rejection refused = state.Members.Resolve(request.Account, request.Shard, out Account account);
        if (refused != Rejection.None || account.IsNetting == request.Enabled) return refused;

        Money RiseIn(ListedEvent listed) =>
            request.Enabled ? Netting.LeastPayout(account, listed) : -account.EarlyReturnIn(listed);

        EarlyReturnChange[] changes =
        [
            .. account.Positions.Select(position => position.Market.Event).Distinct()
                .Select(listed => new EarlyReturnChange(listed.Listing.Ticker, RiseIn(listed)))
                .Where(change => !change.Rise.IsZero)
                .OrderBy(change => change.EventTicker, StringComparer.Ordinal),
        ];
        var exact = new NettingSwitched(account.Id, request.Enabled, changes, Money.Zero);
        Money change = exact.BalanceChange.FloorTo(account.Name.Precision);
        if (change < Money.Zero && !CanSpare(account, -change)) return Rejection.InsufficientBalance;

        recorder.Record(exact with { Fee = exact.BalanceChange - change });
        return Rejection.None;
    }

    public Rejection CreateSubaccount(CreateSubaccount request)
    {
        if (state.Pause.Exchange) return Rejection.ExchangePaused;
        Rejection refused = state.Members.Resolve(new AccountRef(request.Member), request.Shard, out Account primary);
        if (refused != Rejection.None) return refused;

        AccountName name = primary.Name;
        while (primary.Member.FindAccount(name) is not null) name = name with { Subaccount = name.Subaccount + 1 };
        if (name.Subaccount > rules.HighestSubaccount) return Rejection.TooManySubaccounts;

        Open(name);
        return Rejection.None;
    }

    public Account Open(AccountName name)
    {
        var id = new AccountId(state.Members.Accounts.Count + 1);
        recorder.Record(new AccountOpened(id, name, state.Members[name.Member].Profile.NetsByDefault));
        return state.Members[id];
    }

    private Rejection Move(Account from, AccountName destination, Money amount, string? clientId)
    {
        if (clientId is not null && from.Member.Transfers.Contains(clientId)) return Rejection.DuplicateTransfer;
        if (from.Name == destination) return Rejection.TransferToSameAccount;
        if (!IsValidAmount(amount, from.Name)) return Rejection.InvalidAmount;
        if (!CanSpare(from, amount)) return Rejection.InsufficientBalance;

        Account to = from.Member.FindAccount(destination) ?? Open(destination);
        recorder.Record(new CashTransferred(state.Serials.Transfer + 1, from.Id, to.Id, amount, clientId));
        return Rejection.None;
    }

    private bool CanSpare(Account account, Money amount)
    {
        recorder.Reckoning = new Reckoning(account, amount);
        return amount <= account.Cash - account.Held;
    }
}
