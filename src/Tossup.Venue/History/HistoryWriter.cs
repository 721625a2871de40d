using Microsoft.Data.Sqlite;

namespace Tossup.Venue;

/// <summary>Turns records into rows.</summary>
internal sealed class HistoryWriter(SqliteConnection connection, VenueDirectory directory) : IDisposable
{
    private readonly Dictionary<string, Statement> _inserts = Tables.All.ToDictionary(
        table => table.Name, table => new Statement(connection, $"INSERT INTO {table.Name} VALUES (?, ?, ?, ?, ?, ?, ?)"));

    private readonly Statement _setProgress = new(connection, "UPDATE progress SET sequence = ?");
    private readonly CandleMaker _candles = new(connection);
    private readonly Packer _packer = new();

    /// <summary>The time of the last record that it took in.</summary>
    public Timestamp Time { get; private set; }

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
                _candles.Add(record.Events, record.Time);
                (last, Time) = (record.Sequence, record.Time);
            }
        }

        if (last is null) throw journal.Segment.Damage($"record {journal.NextSequence} cannot be read");

        _candles.Save();
        _setProgress.With(last).Step();
        Statement.Execute(connection, "COMMIT");
        return last.Value;
    }

    public void Dispose()
    {
        foreach (Statement insert in _inserts.Values) insert.Dispose();
        _setProgress.Dispose();
        _candles.Dispose();
    }

    private void Add(Event happened, Timestamp time)
    {
        if (happened.Kind == EventKind.OrderFilled) Add(happened.Filled, time);
        if (happened.ChangesOrder && happened.Order is { IsOpen: false } order)
        {
            _packer.Clear().Put(order);
            InsertOwned(Tables.Orders, order.Id.Number, order.CreatedAt, order.Account, order.Market, kind: (long)order.Status);
        }

        (Table? table, long? number, AccountId account, MarketId market) = happened.Notice switch
        {
            PositionSettled settled => (Tables.Settlements, null, settled.Account, settled.Market),
            CashTransferred transfer => (Tables.Transfers, transfer.Number, transfer.From, default),
            AccountFunded funded => (Tables.Fundings, null, funded.Account, default),
            _ => default((Table?, long?, AccountId, MarketId)),
        };
        if (table is null) return;

        _packer.Clear().Put(happened.Notice!);
        InsertOwned(table, number, time, account, market, kind: null);
    }

    private void Add(in OrderFilled filled, Timestamp time)
    {
        (OrderState order, Fill fill) = filled;
        _packer.Clear().Put(order).Put(fill);
        long number = 2 * fill.Trade.Number + (fill.IsTaker ? 0 : 1);
        InsertOwned(Tables.Fills, number, time, order.Account, order.Market, kind: order.Id.Number);
        if (!fill.IsTaker) return;
        _inserts[Tables.Trades.Name]
            .With(fill.Trade.Number, time.UnixMicros, null, null, order.Market.Number, null)
            .Run(_packer.Written);
    }

    /// <param name="number">Null takes the next.</param>
    private void InsertOwned(Table table, long? number, Timestamp time, AccountId account, MarketId market, long? kind)
    {
        MemberId member = directory[account].Member;
        if (member == Member.House) return;

        _inserts[table.Name]
            .With(number, time.UnixMicros, member.Number, account.Number, market.Number, kind)
            .Run(_packer.Written);
    }
}
