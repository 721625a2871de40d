using System.Numerics;
using Microsoft.Data.Sqlite;

namespace Tossup.Venue;

/// <summary>Reads pages so that the cost depends on the size of the page, and not on that of the history.</summary>
internal sealed class TableReader<T>(SqliteConnection connection, Table<T> table) : IDisposable
{
    private readonly Statement _blocksFrom =
        new(connection, $"SELECT block, data FROM {table.Name} WHERE block >= ? ORDER BY block");

    private readonly Block _block = new();
    private readonly Unpacker _unpacker = new();

    public Dated<T>? Find(long number)
    {
        (long block, int place) = Block.Locate(number);
        bool isThere = number > 0 && LoadFirstFrom(block) == block && (_block.Places >> place & 1) == 1;
        return isThere ? new Dated<T>(number, HeadAt(place).At, table.Unpack(_unpacker)) : null;
    }

    /// <summary>Reads a page from each listing that the query covers, and merges those.</summary>
    public IReadOnlyList<Dated<T>> Page(HistoryQuery query, Func<T, bool>? keep)
    {
        long lowest = query.From is Timestamp from ? FirstNumberFrom(from) : 0;
        long beyond = query.To is Timestamp to && to != Timestamp.Never ? FirstNumberFrom(new(to.UnixMicros + 1)) : long.MaxValue;
        beyond = Math.Min(beyond, query.Before ?? long.MaxValue);

        using var entries = new Statement(connection, $"""
            SELECT block, places FROM {table.Name}_listings
            WHERE member = ? AND facet = ? AND value = ? AND status = ? AND block BETWEEN ? AND ? ORDER BY block DESC
            """);
        HashSet<AccountId>? accounts = query.Accounts?.ToHashSet();
        HashSet<MarketId>? markets = query.Markets?.ToHashSet();

        List<Dated<T>> page = [];
        foreach (Listing listing in Listing.Covering(table, query))
        {
            page = [.. page.Concat(RowsOf(listing).Take(query.Limit)).OrderByDescending(row => row.Number).Take(query.Limit)];
            if (page.Count == query.Limit && page.Count > 0) lowest = page[^1].Number;
        }

        return page;

        IEnumerable<Dated<T>> RowsOf(Listing listing)
        {
            for (listing.Bind(entries, lowest / Block.Size, beyond / Block.Size); entries.Step();)
            {
                long first = LoadFirstFrom(entries.Integer(0))!.Value * Block.Size;
                foreach (int place in HighestFirst((ulong)entries.Integer(1)))
                {
                    if (first + place < lowest || first + place >= beyond) continue;

                    RowHead head = HeadAt(place);
                    if (accounts?.Contains(head.Account) == false || markets?.Contains(head.Market) == false) continue;

                    T value = table.Unpack(_unpacker);
                    if (keep?.Invoke(value) != false) yield return new Dated<T>(first + place, head.At, value);
                }
            }
        }
    }

    public void Dispose() => _blocksFrom.Dispose();

    private static IEnumerable<int> HighestFirst(ulong places)
    {
        for (; places != 0; places ^= 1UL << BitOperations.Log2(places)) yield return BitOperations.Log2(places);
    }

    /// <summary>
    /// Every row below it is older than the time, and no other is. Numbers rise with time in every table, so a binary search
    /// stands in for an index on time.
    /// </summary>
    private long FirstNumberFrom(Timestamp time)
    {
        using var last = new Statement(connection, $"SELECT max(block) FROM {table.Name}");
        last.Step();
        (long low, long high, long first) = (0, last.Integer(0) + 1, 0);
        while (low < high)
        {
            long probe = (low + high) / 2;
            if (LoadFirstFrom(probe) is long block && HeadAt(BitOperations.TrailingZeroCount(_block.Places)).At < time)
            {
                low = block + 1;
                first = block * Block.Size + HighestFirst(_block.Places).First(place => HeadAt(place).At < time) + 1;
            }
            else
            {
                high = probe;
            }
        }

        return first;
    }

    /// <summary>Loads this block, or the next one that exists, and returns its number.</summary>
    private long? LoadFirstFrom(long block)
    {
        if (!_blocksFrom.With(block).Step()) return null;

        _block.Load(_blocksFrom.Blob(1));
        return _blocksFrom.Integer(0);
    }

    /// <summary>Leaves the unpacker at the row's value.</summary>
    private RowHead HeadAt(int place) => RowHead.Read(_unpacker.Load(_block[place]));
}
