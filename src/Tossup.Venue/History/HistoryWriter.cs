using Microsoft.Data.Sqlite;

namespace Tossup.Venue;

/// <summary>Turns records into rows.</summary>
internal sealed class HistoryWriter(SqliteConnection connection, VenueDirectory directory) : IDisposable
{
    private readonly TableWriter _orders = new(connection, Tables.Orders);
    private readonly TableWriter _fills = new(connection, Tables.Fills);
    private readonly TableWriter _trades = new(connection, Tables.Trades);
    private readonly TableWriter _settlements = new(connection, Tables.Settlements);
    private readonly TableWriter _transfers = new(connection, Tables.Transfers);
    private readonly TableWriter _fundings = new(connection, Tables.Fundings);
    private readonly Statement _setProgress = new(connection, "UPDATE progress SET sequence = ?");
    private readonly CandleMaker _candles = new(connection);
    private readonly Turnovers _turnovers = new(connection);
    private readonly DailyVolumes _volumes = new(connection);
    private readonly List<MarketPhaseChanged> _finalized = [];
    private readonly Packer _packer = new();

    /// <summary>The time of the last record that it took in.</summary>
    public Timestamp Time { get; private set; }

    private TableWriter[] Writers => [_orders, _fills, _trades, _settlements, _transfers, _fundings];

    /// <summary>
    /// Takes in at least one batch, and more until it passes <paramref name="enough"/>, as one commit. Returns the last sequence.
    /// </summary>
    public long Copy(JournalReader journal, long enough)
    {
        long? last = null;
        Statement.Execute(connection, "BEGIN");
        while (!(last >= enough) && journal.TryRead(out RecordBatch batch))
        {
            foreach (JournalRecord record in batch)
            {
                foreach (Event happened in record.Events) Add(happened, record.Time);
                AddClosedPositions(record.Time);
                _candles.Add(record.Events, record.Time);
                (last, Time) = (record.Sequence, record.Time);
            }
        }

        if (last is null) throw journal.Segment.Damage($"record {journal.NextSequence} cannot be read");

        foreach (TableWriter table in Writers) table.Save();
        _candles.Save();
        _turnovers.Save();
        _volumes.Save();
        _setProgress.With(last).Step();
        Statement.Execute(connection, "COMMIT");
        return last.Value;
    }

    public void Dispose()
    {
        foreach (TableWriter table in Writers) table.Dispose();
        _setProgress.Dispose();
        _candles.Dispose();
        _turnovers.Dispose();
        _volumes.Dispose();
    }

    private void Add(Event happened, Timestamp time)
    {
        if (happened.Kind == EventKind.OrderFilled) AddFill(happened.Filled, time);
        if (happened.ChangesOrder && !happened.Order.IsOpen) AddFinished(happened.Order);
        switch (happened.Notice)
        {
            case MarketPhaseChanged { Phase.Status: MarketStatus.Finalized } finalized:
                _finalized.Add(finalized);
                break;
            case PositionSettled settled:
                AddSettlement(settled, time);
                break;
            case CashTransferred transfer:
                AddNotice(_transfers, transfer.Number, new RowHead(time, transfer.From, Market: default), transfer);
                break;
            case AccountFunded funded:
                AddNotice(_fundings, number: null, new RowHead(time, funded.Account, Market: default), funded);
                break;
        }
    }

    private void AddFinished(in OrderState order)
    {
        if (TraderOf(order.Account) is not MemberId member) return;

        var head = new RowHead(order.CreatedAt, order.Account, order.Market);
        _orders.Add(order.Id.Number, head.WriteTo(_packer.Clear()).Put(order), head, member, status: order.Status);
    }

    private void AddFill(in OrderFilled filled, Timestamp time)
    {
        (OrderState order, Fill fill) = filled;
        var head = new RowHead(time, order.Account, order.Market);
        Packer row = head.WriteTo(_packer.Clear()).Put(order).Put(fill);
        if (fill.IsTaker)
        {
            _trades.Add(fill.Trade.Number, row, head, member: default);
            _volumes.Add(member: default, fill.Quantity, time);
        }

        if (TraderOf(order.Account) is not MemberId member) return;

        _fills.Add(2 * fill.Trade.Number + (fill.IsTaker ? 0 : 1), row, head, member, order.Id);
        _turnovers.Add(order, fill);
        _volumes.Add(member, fill.Quantity, time);
    }

    private void AddSettlement(PositionSettled settled, Timestamp time)
    {
        if (TraderOf(settled.Account) is not MemberId member) return;

        // The engine has dropped a closed position by the time that it settles the market.
        Turnover turnover = _turnovers.Take(settled.Market, settled.Account);
        if (settled.Position.Net.IsZero) settled = settled with { Position = turnover.AsClosed(time) };
        var head = new RowHead(time, settled.Account, settled.Market);
        Packer row = head.WriteTo(_packer.Clear()).Put(settled).Put(turnover.YesCost);
        _settlements.Add(_settlements.TakeNumber(), row, head, member);
    }

    /// <summary>Follows a record's events, since a closed position has one of its own if netting pays its account.</summary>
    private void AddClosedPositions(Timestamp time)
    {
        foreach ((MarketId market, _, MarketPhase phase) in _finalized)
        {
            foreach (AccountId account in _turnovers.ClosedIn(market))
            {
                var unpaid = new PositionSettled(
                    account, market, Position: default, phase.Result, phase.Value, Money.Zero, Money.Zero, Money.Zero);
                AddSettlement(unpaid, time);
            }
        }

        _finalized.Clear();
    }

    private void AddNotice(TableWriter table, long? number, RowHead head, Notice notice)
    {
        if (TraderOf(head.Account) is not MemberId member) return;

        table.Add(number ?? table.TakeNumber(), head.WriteTo(_packer.Clear()).Put(notice), head, member);
    }

    /// <summary>Null for the house, whose rows nobody asks for.</summary>
    private MemberId? TraderOf(AccountId account) =>
        directory[account].Member is var member && member != Member.House ? member : null;
}
