namespace Tossup.Engine.Tests;

/// <summary>Keeps books and statements from the events alone, as a client of the feeds would.</summary>
internal sealed class Observer
{
    private readonly Dictionary<(MarketId Market, Side Side, Price Price), Quantity> _levels = [];
    private readonly Dictionary<AccountId, Money> _statements = [];

    public Money Deposits { get; private set; }
    public Money Fees { get; private set; }

    public Money StatementOf(AccountId account) => _statements.GetValueOrDefault(account);

    public IEnumerable<(Price, Quantity)> Levels(MarketId market, Side side) =>
        from level in _levels
        where (level.Key.Market, level.Key.Side) == (market, side) && !level.Value.IsZero
        orderby side.Pays(level.Key.Price) descending
        select (level.Key.Price, level.Value);

    public void See(Event happened)
    {
        Span<BookChange> changes = stackalloc BookChange[BookChange.MaxPerEvent];
        foreach ((MarketId market, Side side, Price price, Quantity change) in changes[..BookChange.Of(happened, changes)])
        {
            _levels[(market, side, price)] = _levels.GetValueOrDefault((market, side, price)) + change;
        }

        if (happened.Kind == EventKind.OrderFilled)
        {
            Post(happened.Order.Account, happened.Filled.Fill.BalanceChange, happened.Filled.Fill.Fee);
        }

        switch (happened.Notice)
        {
            case AccountFunded funded:
                Post(funded.Account, funded.Amount);
                Deposits += funded.Amount;
                break;
            case CashTransferred moved:
                Post(moved.From, -moved.Amount);
                Post(moved.To, moved.Amount);
                break;
            case NettingSwitched switched:
                Post(switched.Account, switched.BalanceChange, switched.Fee);
                break;
            case PositionSettled settled:
                Post(settled.Account, settled.Payout, settled.Fee);
                break;
        }
    }

    private void Post(AccountId account, Money change, Money fee = default)
    {
        _statements[account] = StatementOf(account) + change;
        Fees += fee;
    }
}
