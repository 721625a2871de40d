using Microsoft.Data.Sqlite;

namespace Tossup.Venue;

/// <summary>Reads pages so that the cost depends on the size of the page, and not on that of the history.</summary>
internal sealed class HistoryReader(SqliteConnection connection)
{
    private readonly Unpacker _unpacker = new();

    public Dated<T>? Find<T>(Table<T> table, long number)
    {
        using var row = new Statement(connection, $"SELECT number, at, data FROM {table.Name} WHERE number = ?");
        return row.With(number).Step() ? Unpack(table, row) : null;
    }

    /// <summary>
    /// Reads a page from each index range that the query covers, since SQLite would sort them all, and merges those.
    /// </summary>
    public IReadOnlyList<Dated<T>> Page<T>(Table<T> table, HistoryQuery query, Func<T, bool>? keep)
    {
        long lowest = query.From is Timestamp from ? FirstNumberFrom(table, from) : 0;
        long beyond = query.To is Timestamp to && to != Timestamp.Never
            ? FirstNumberFrom(table, new(to.UnixMicros + 1))
            : long.MaxValue;
        beyond = Math.Min(beyond, query.Before ?? long.MaxValue);

        long?[] kinds = table.Kinds(query);
        (string range, long?[] values) = RangesOf(query, hasKind: kinds[0] is not null);
        using var rows = new Statement(
            connection, $"SELECT number, at, data, account FROM {table.Name} WHERE {range} ORDER BY number DESC");
        HashSet<long>? accounts = query.Accounts?.Select(account => (long)account.Number).ToHashSet();

        List<Dated<T>> page = [];
        foreach ((long? value, long? kind) in values.SelectMany(value => kinds, (value, kind) => (value, kind)))
        {
            rows.With(query.Member?.Number, value, kind, lowest, beyond);
            for (int taken = 0; taken < query.Limit && rows.Step();)
            {
                if (accounts?.Contains(rows.Integer(3)) == false) continue;

                Dated<T> row = Unpack(table, rows);
                if (keep?.Invoke(row.Value) == false) continue;

                page.Add(row);
                taken++;
            }

            page = [.. page.OrderByDescending(row => row.Number).Take(query.Limit)];
            if (page.Count == query.Limit && page.Count > 0) lowest = page[^1].Number;
        }

        return page;
    }

    public IReadOnlyList<Candle> Candles(MarketId market, Timestamp from, Timestamp to)
    {
        using var rows = new Statement(connection, """
            SELECT data FROM candles WHERE market = ?1 AND ends <= ?3
            AND ends >= coalesce((SELECT max(ends) FROM candles WHERE market = ?1 AND ends < ?2), ?2) ORDER BY ends
            """);
        List<Candle> candles = [];
        for (rows.With(market.Number, from.UnixMicros, to.UnixMicros); rows.Step();)
        {
            candles.Add(Candle.Read(_unpacker.Load(rows.Blob(0))));
        }
        return candles;
    }

    public Candle?[] LatestCandles(IEnumerable<MarketId> markets, Timestamp by)
    {
        using var row = new Statement(
            connection, "SELECT data FROM candles WHERE market = ? AND ends <= ? ORDER BY ends DESC LIMIT 1");
        return [.. markets.Select(LatestOf)];

        Candle? LatestOf(MarketId market) =>
            row.With(market.Number, by.UnixMicros).Step() ? Candle.Read(_unpacker.Load(row.Blob(0))) : null;
    }

    /// <summary>
    /// The condition for one range, and the value of ?2 for each. A plus keeps SQLite from choosing a wider index.
    /// </summary>
    private static (string Condition, long?[] Values) RangesOf(HistoryQuery query, bool hasKind)
    {
        string member = query.Member is null ? "1" : "member = ?1";
        (string narrowest, IEnumerable<int> values) = query switch
        {
            { Markets: { } markets } => ($"{member} AND market = ?2", markets.Select(market => market.Number)),
            { Accounts: { } accounts } => ($"+{member} AND account = ?2", accounts.Select(account => account.Number)),
            _ => (member, [0]),
        };
        if (query.Order is not null) narrowest = $"({narrowest}) IS TRUE";
        string condition = $"{narrowest}{(hasKind ? " AND kind = ?3" : "")} AND number >= ?4 AND number < ?5";
        return (condition, [.. values.Distinct().Select(n => (long?)n)]);
    }

    /// <summary>Numbers rise with time in every table, so a binary search stands in for an index on time.</summary>
    private long FirstNumberFrom(Table table, Timestamp time)
    {
        using var next = new Statement(
            connection, $"SELECT number, at FROM {table.Name} WHERE number >= ? ORDER BY number LIMIT 1");
        (long low, long high) = (0, long.MaxValue);
        while (low < high)
        {
            long probe = low + Math.Min((high - low) / 2, low + 1);
            if (next.With(probe).Step() && next.Integer(1) < time.UnixMicros) low = next.Integer(0) + 1;
            else high = probe;
        }

        return low;
    }

    private Dated<T> Unpack<T>(Table<T> table, Statement row) =>
        new(row.Integer(0), new Timestamp(row.Integer(1)), table.Unpack(_unpacker.Load(row.Blob(2))));
}
