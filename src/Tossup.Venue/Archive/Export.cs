namespace Tossup.Venue;

public enum ExportTable
{
    /// <summary>Each order as it ended, and then those still open.</summary>
    Orders,
    /// <summary>Both sides of each trade.</summary>
    Fills,
    /// <summary>Each change of an account's cash, with the balance after it.</summary>
    Ledger,
}

/// <summary>Turns the journal into the rows of one table.</summary>
internal sealed class Export
{
    private readonly ExportTable _table;
    private readonly RowWriter _writer;
    private readonly Dictionary<AccountId, Money> _balances = [];
    private ExchangeState _state = new();

    public Export(ExportTable table, RowWriter writer)
    {
        (_table, _writer) = (table, writer);
        writer.WriteHeader(table switch
        {
            ExportTable.Orders => OrderRow(default),
            ExportTable.Fills => FillRow(default, default),
            _ => LedgerRow(default, default),
        });
    }

    private enum EntryKind
    {
        Deposit,
        Withdrawal,
        Transfer,
        Trade,
        Netting,
        Settlement,
    }

    public long Rows { get; private set; }

    /// <param name="state">The state after the batch, which knows the name of everything in it.</param>
    public void Add(ExchangeState state, RecordBatch batch)
    {
        _state = state;
        foreach (JournalRecord record in batch)
        {
            foreach (Event happened in record.Events) Add(happened, record.Time);
        }
    }

    public void Finish(ExchangeState state)
    {
        if (_table != ExportTable.Orders) return;

        IEnumerable<Order> open = state.Members.All.SelectMany(member => state.Orders.OpenOrdersOf(member));
        foreach (Order order in open.OrderBy(order => order.State.Id.Number)) Write(OrderRow(order.State));
    }

    private void Add(Event happened, Timestamp time)
    {
        switch (_table)
        {
            case ExportTable.Orders when happened.ChangesOrder && !happened.Order.IsOpen:
                Write(OrderRow(happened.Order));
                break;
            case ExportTable.Fills when happened.Kind == EventKind.OrderFilled:
                Write(FillRow(happened.Filled, time));
                break;
            case ExportTable.Ledger:
                foreach (Entry entry in EntriesOf(happened))
                {
                    _balances[entry.Account] = _balances.GetValueOrDefault(entry.Account) + entry.Amount;
                    Write(LedgerRow(entry, time));
                }

                break;
        }
    }

    private Entry[] EntriesOf(Event happened) => happened.Notice switch
    {
        null when happened.Kind == EventKind.OrderFilled && happened.Filled is var (order, fill) =>
            [new(order.Account, EntryKind.Trade, fill.BalanceChange, fill.Fee, order.Market, _state.Ids.Of(fill.Trade))],
        AccountFunded funded =>
            [new(funded.Account, funded.Amount > Money.Zero ? EntryKind.Deposit : EntryKind.Withdrawal, funded.Amount)],
        CashTransferred transfer =>
        [
            new(transfer.From, EntryKind.Transfer, -transfer.Amount, Reference: _state.Ids.Of(IdKind.Transfer, transfer.Number)),
            new(transfer.To, EntryKind.Transfer, transfer.Amount, Reference: _state.Ids.Of(IdKind.Transfer, transfer.Number)),
        ],
        NettingSwitched { Changes.Count: > 0 } netting =>
            [new(netting.Account, EntryKind.Netting, netting.BalanceChange, netting.Fee)],
        PositionSettled settled => [new(settled.Account, EntryKind.Settlement, settled.Payout, settled.Fee, settled.Market)],
        _ => [],
    };

    private Cell[] OrderRow(in OrderState order) =>
    [
        new("order_id", _state.Ids.Of(order.Id).ToString()),
        new("client_order_id", order.ClientId.ToString()),
        .. Owner(order.Account),
        Ticker(order.Market),
        Cell.Word("side", order.Side),
        Cell.Figure("yes_price", order.Price),
        Cell.Word("time_in_force", order.TimeInForce),
        Cell.Word("status", order.Status),
        Cell.Figure("quantity", order.Quantity),
        Cell.Figure("filled", order.Filled),
        Cell.Figure("cost", order.TakerCost + order.MakerCost),
        Cell.Figure("fees", order.TakerFees + order.MakerFees),
        new("order_group_id", order.Group == Guid.Empty ? null : order.Group.ToString()),
        Cell.Figure("created", order.CreatedAt),
        Cell.Figure("updated", order.UpdatedAt),
    ];

    private Cell[] FillRow(in OrderFilled filled, Timestamp time) =>
    [
        Cell.Figure("time", time),
        new("trade_id", _state.Ids.Of(filled.Fill.Trade).ToString()),
        new("order_id", _state.Ids.Of(filled.Order.Id).ToString()),
        new("client_order_id", filled.Order.ClientId.ToString()),
        .. Owner(filled.Order.Account),
        Ticker(filled.Order.Market),
        Cell.Word("side", filled.Order.Side),
        new("role", filled.Fill.IsTaker ? "taker" : "maker"),
        Cell.Figure("yes_price", filled.Fill.Price),
        Cell.Figure("quantity", filled.Fill.Quantity),
        Cell.Figure("cost", filled.Fill.Cost),
        Cell.Figure("fee", filled.Fill.Fee),
        Cell.Figure("position", filled.Fill.Position),
    ];

    private Cell[] LedgerRow(in Entry entry, Timestamp time) =>
    [
        Cell.Figure("time", time),
        .. Owner(entry.Account),
        Cell.Word("kind", entry.Kind),
        Ticker(entry.Market),
        new("reference", entry.Reference?.ToString()),
        Cell.Figure("amount", entry.Amount),
        Cell.Figure("fee", entry.Fee),
        Cell.Figure("balance", _balances.GetValueOrDefault(entry.Account)),
    ];

    private Cell[] Owner(AccountId id)
    {
        Account? account = id == default ? null : _state.Members[id];
        AccountName name = account?.Name ?? default;
        return
        [
            new("account", account?.Member.Profile.Name),
            Cell.Figure("subaccount", name.Subaccount),
            new("customer", name.Customer),
            Cell.Figure("exchange_index", name.Shard),
        ];
    }

    private Cell Ticker(MarketId market) => new("ticker", _state.Markets.Find(market)?.Listing.Ticker);

    private void Write(Cell[] row)
    {
        _writer.Write(row);
        Rows++;
    }

    private readonly record struct Entry(
        AccountId Account, EntryKind Kind, Money Amount, Money Fee = default, MarketId Market = default, Guid? Reference = null);
}
