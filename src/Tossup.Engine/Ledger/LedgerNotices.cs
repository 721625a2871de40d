namespace Tossup.Engine;

public sealed record AccountOpened(AccountId Account, AccountName Name, bool IsNetting) : Notice
{
    internal override void ApplyTo(ExchangeState state)
    {
        var account = new Account(Account, Name, state.Members[Name.Member]) { IsNetting = IsNetting };
        account.Credit(Money.Zero, state.Now);
        state.Members.Add(account);
    }
}

/// <summary>A deposit or, if negative, a withdrawal.</summary>
public sealed record AccountFunded(AccountId Account, Money Amount) : Notice
{
    internal override void ApplyTo(ExchangeState state)
    {
        state.Members[Account].Credit(Amount, state.Now);
        state.NetDeposits += Amount;
    }
}

/// <param name="ClientId">A <see cref="TransferBetweenShards"/> need not have one.</param>
public sealed record CashTransferred(long Number, AccountId From, AccountId To, Money Amount, string? ClientId) : Notice
{
    internal override void ApplyTo(ExchangeState state)
    {
        state.Members[From].Credit(-Amount, state.Now);
        state.Members[To].Credit(Amount, state.Now);
        if (ClientId is not null) state.Members[From].Member.Transfers.Remember(ClientId);
        state.Serials.Transfer = Number;
    }
}

public readonly record struct EarlyReturnChange(string EventTicker, Money Rise)
{
    internal void ApplyTo(Account account, MarketRegistry markets) =>
        account.AddEarlyReturn(markets.FindEvent(EventTicker)!, Rise);
}

/// <param name="Fee">What was too fine for the account's precision.</param>
public sealed record NettingSwitched(
    AccountId Account, bool Enabled, IReadOnlyList<EarlyReturnChange> Changes, Money Fee) : Notice
{
    public Money BalanceChange => Changes.Aggregate(-Fee, (sum, change) => sum + change.Rise);

    internal override void ApplyTo(ExchangeState state)
    {
        Account account = state.Members[Account];
        account.IsNetting = Enabled;
        foreach (EarlyReturnChange change in Changes) change.ApplyTo(account, state.Markets);
        if (!BalanceChange.IsZero) account.Credit(BalanceChange, state.Now);
        state.FeesCollected += Fee;
    }
}

/// <summary>
/// What a market's settlement did to one account. An account with no position there gets one too, if the result made
/// more of its other positions sure to pay.
/// </summary>
/// <param name="Position">The position that was settled.</param>
/// <param name="Value">What a YES contract paid.</param>
/// <param name="Payout">The balance change: what the contracts paid, plus <paramref name="NettingReturn"/>, less the fee.</param>
/// <param name="NettingReturn">The rise in collateral returned early: negative for what was already advanced.</param>
/// <param name="Fee">The fraction of a cent that a scalar result loses to rounding.</param>
public sealed record PositionSettled(
    AccountId Account,
    MarketId Market,
    PositionTotals Position,
    MarketResult Result,
    Price Value,
    Money Payout,
    Money NettingReturn,
    Money Fee) : Notice
{
    /// <summary>The position as settlement left it: flat, with what its contracts paid counted into its profit.</summary>
    public PositionTotals FinalPosition => Position with
    {
        Net = Quantity.Zero,
        Cost = Money.Zero,
        RealizedProfit = Position.RealizedProfit + Payout + Fee - NettingReturn - Position.Cost,
        Fees = Position.Fees + Fee,
    };

    internal override void ApplyTo(ExchangeState state)
    {
        (Account account, Market market) = (state.Members[Account], state.Markets[Market]);
        if (account.FindPosition(market) is Position position) account.Drop(position);
        account.AddEarlyReturn(market.Event, NettingReturn);
        account.Credit(Payout, state.Now);
        state.FeesCollected += Fee;
    }
}
