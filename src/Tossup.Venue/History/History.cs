using Microsoft.Data.Sqlite;

namespace Tossup.Venue;

/// <summary>
/// What is over: finished orders, fills, trades, settlements, cash movements and candles. It holds none of the house's
/// private rows. Each read first waits until the history has all that was durable when it was asked for.
/// </summary>
public sealed class History
{
    private readonly HistoryDatabase _database;
    private readonly HistoryFollower _follower;

    internal History(HistoryDatabase database, HistoryFollower follower) => (_database, _follower) = (database, follower);

    /// <summary>How many durable records it has yet to take in.</summary>
    public long Backlog => _follower.Backlog;

    /// <summary>A finished order, whoever owns it.</summary>
    public Task<OrderState?> FindOrderAsync(OrderId id) => ReadAsync(Tables.Orders, orders => orders.Find(id.Number)?.Value);

    /// <summary>A transfer, whoever made it.</summary>
    public Task<Dated<CashTransferred>?> FindTransferAsync(long number) =>
        ReadAsync(Tables.Transfers, transfers => transfers.Find(number));

    /// <param name="keep">
    /// A further filter. No index serves it, so it reads every row that the query selects until the page is full.
    /// </param>
    public Task<IReadOnlyList<Dated<OrderState>>> OrdersAsync(HistoryQuery query, Func<OrderState, bool>? keep = null) =>
        PageAsync(Tables.Orders, query, keep);

    /// <inheritdoc cref="OrdersAsync"/>
    public Task<IReadOnlyList<Dated<PastFill>>> FillsAsync(HistoryQuery query, Func<PastFill, bool>? keep = null) =>
        PageAsync(Tables.Fills, query, keep);

    /// <inheritdoc cref="OrdersAsync"/>
    public Task<IReadOnlyList<Dated<PastFill>>> TradesAsync(HistoryQuery query, Func<PastFill, bool>? keep = null) =>
        PageAsync(Tables.Trades, query, keep);

    /// <inheritdoc cref="OrdersAsync"/>
    public Task<IReadOnlyList<Dated<PastSettlement>>> SettlementsAsync(
        HistoryQuery query, Func<PastSettlement, bool>? keep = null) =>
        PageAsync(Tables.Settlements, query, keep);

    /// <summary>The account of a transfer is the one that paid.</summary>
    /// <inheritdoc cref="OrdersAsync"/>
    public Task<IReadOnlyList<Dated<CashTransferred>>> TransfersAsync(
        HistoryQuery query, Func<CashTransferred, bool>? keep = null) =>
        PageAsync(Tables.Transfers, query, keep);

    /// <summary>Deposits and withdrawals.</summary>
    /// <inheritdoc cref="OrdersAsync"/>
    public Task<IReadOnlyList<Dated<AccountFunded>>> FundingsAsync(HistoryQuery query, Func<AccountFunded, bool>? keep = null) =>
        PageAsync(Tables.Fundings, query, keep);

    /// <summary>The contracts traded from one day in UTC until just before another.</summary>
    /// <param name="member">Null is the whole exchange, with each trade counted once.</param>
    public Task<Quantity> VolumeAsync(MemberId? member, DateOnly from, DateOnly until) =>
        ReadAsync(connection => DailyVolumes.Read(connection, member ?? default, from, until));

    /// <summary>
    /// The minutes that end from <paramref name="from"/> to <paramref name="to"/> and saw a trade or a new best price,
    /// oldest first. The last such minute before them, if there is one, comes first.
    /// </summary>
    public Task<IReadOnlyList<Candle>> CandlesAsync(MarketId market, Timestamp from, Timestamp to) =>
        ReadAsync(connection => new CandleReader(connection).Candles(market, from, to));

    /// <summary>
    /// Each market's last minute that ended by a time, or null. It goes into reads of live state, so unlike the other reads it
    /// does not wait for later records, and answers from what it has while the history is far behind.
    /// </summary>
    public async Task<IReadOnlyList<Candle?>> LatestCandlesAsync(IReadOnlyList<MarketId> markets, Timestamp by)
    {
        if (!_follower.HasPassed(by)) await _follower.FinishIfCloseAsync();
        return _follower.IsEmpty
            ? new Candle?[markets.Count]
            : _database.Read(connection => new CandleReader(connection).LatestCandles(markets, by));
    }

    private Task<IReadOnlyList<Dated<T>>> PageAsync<T>(Table<T> table, HistoryQuery query, Func<T, bool>? keep) =>
        ReadAsync(table, rows => rows.Page(query, keep));

    private Task<TResult> ReadAsync<T, TResult>(Table<T> table, Func<TableReader<T>, TResult> read) => ReadAsync(connection =>
    {
        using var rows = new TableReader<T>(connection, table);
        return read(rows);
    });

    private async Task<T> ReadAsync<T>(Func<SqliteConnection, T> read)
    {
        await _follower.CatchUpAsync();
        return _database.Read(read);
    }
}
