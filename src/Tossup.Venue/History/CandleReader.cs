using Microsoft.Data.Sqlite;

namespace Tossup.Venue;

internal sealed class CandleReader(SqliteConnection connection)
{
    private readonly Unpacker _unpacker = new();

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
}
