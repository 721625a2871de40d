namespace Tossup.Engine;

// These appear only in a description of the state. Each stands for a history that is no longer replayed.

public sealed record LedgerRestored(Money NetDeposits, Money FeesCollected) : Notice
{
    internal override void ApplyTo(ExchangeState state) =>
        (state.NetDeposits, state.FeesCollected) = (NetDeposits, FeesCollected);
}

public sealed record SerialsRestored(Serials Serials) : Notice
{
    internal override void ApplyTo(ExchangeState state) => state.Serials = Serials;
}

public sealed record AccountRestored(
    AccountId Account, Money Cash, Timestamp UpdatedAt, IReadOnlyList<EarlyReturnChange> EarlyReturns) : Notice
{
    internal override void ApplyTo(ExchangeState state)
    {
        Account account = state.Members[Account];
        account.Credit(Cash, UpdatedAt);
        foreach (EarlyReturnChange early in EarlyReturns) early.ApplyTo(account, state.Markets);
    }
}

public sealed record PositionRestored(AccountId Account, MarketId Market, PositionTotals Totals) : Notice
{
    internal override void ApplyTo(ExchangeState state) =>
        state.Members[Account].PositionIn(state.Markets[Market]).Become(Totals);
}

public sealed record TapeRestored(MarketId Market, Quantity Volume, IReadOnlyList<TapeMinute> Minutes) : Notice
{
    internal override void ApplyTo(ExchangeState state) => state.Markets[Market].Tape.Restore(Volume, Minutes);
}

public sealed record GroupWindowRestored(Guid Group, IReadOnlyList<GroupFill> Fills) : Notice
{
    internal override void ApplyTo(ExchangeState state)
    {
        foreach (GroupFill fill in Fills) state.Groups[Group].Count(fill);
    }
}

public sealed record TransfersRestored(MemberId Member, IReadOnlyList<string> ClientIds) : Notice
{
    internal override void ApplyTo(ExchangeState state)
    {
        foreach (string clientId in ClientIds) state.Members[Member].Transfers.Remember(clientId);
    }
}

public sealed record FinishedOrderRestored(OrderState Order) : Notice
{
    internal override void ApplyTo(ExchangeState state) => state.Orders.RestoreFinished(Order);
}

/// <summary>The queue at one price, where amends have left it in another order than that of the ids.</summary>
public sealed record QueueRestored(IReadOnlyList<OrderId> Orders) : Notice
{
    internal override void ApplyTo(ExchangeState state)
    {
        foreach (OrderId id in Orders) state.Orders.SendToBack(state.Orders[id]);
    }
}
