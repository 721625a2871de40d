using System.Buffers.Binary;
using System.Buffers.Text;
using Tossup.Engine;
using Tossup.Venue;

namespace Tossup.Api;

/// <summary>The page that a client asks for. A cursor is a row's place, so it holds however many rows come and go.</summary>
/// <param name="Last">The number of the last row that the client has, or null for the first page.</param>
/// <param name="LastRank">What that row was sorted by when it was sent, in a list that is not in order of number.</param>
internal readonly record struct Paging(int Limit, long? Last, long LastRank = 0)
{
    private const int RankAt = 1 + sizeof(long);
    private const int CursorLength = RankAt + sizeof(long);
    private const byte CursorMark = 0x0A;

    public static Paging Everything => new(int.MaxValue - 1, Last: null);

    /// <summary>A cursor that cannot be read asks for the first page.</summary>
    public static Paging From(int limit, string? cursor)
    {
        bool fits = cursor is not null && Base64Url.IsValid(cursor, out int length) && length == CursorLength;
        byte[] bytes = fits ? Base64Url.DecodeFromChars(cursor) : [];
        return bytes is [CursorMark, ..] && BinaryPrimitives.ReadInt64BigEndian(bytes.AsSpan(1)) is >= 0 and long number
            ? new Paging(limit, number, BinaryPrimitives.ReadInt64BigEndian(bytes.AsSpan(RankAt)))
            : new Paging(limit, Last: null);
    }

    /// <summary>Asks the history for the page, and for one row more, which shows whether another page follows.</summary>
    public HistoryQuery Query(Period period = default) => new()
    {
        Before = Last,
        Limit = Limit + 1,
        From = period.From,
        To = period.Until is Timestamp until ? new Timestamp(until.UnixMicros - 1) : null,
    };

    /// <summary>Cuts a page from the rows that follow <see cref="Last"/>.</summary>
    public Page<T> Cut<T>(IEnumerable<T> rows, Func<T, long> numberOf) => Take(rows, row => (Rank: 0, numberOf(row)));

    public Page<Dated<T>> Cut<T>(IEnumerable<Dated<T>> rows) => Cut(rows, row => row.Number);

    /// <summary>Cuts a page from the matching items of a list that only ever grows at its end.</summary>
    public Page<T> Cut<T>(IReadOnlyList<T> all, Func<T, bool> matches)
    {
        int start = (int)Math.Min(Last ?? 0, all.Count);
        return Cut(Enumerable.Range(start, all.Count - start).Where(index => matches(all[index])), index => index + 1)
            .Copy(index => all[index]);
    }

    /// <summary>Cuts a page from rows in any order, to go from the highest rank down, and within a rank by number.</summary>
    public Page<T> CutByRank<T>(IEnumerable<T> rows, Func<T, (long Rank, long Number)> placeOf)
    {
        (long, long) sent = Last is long last ? (LastRank, last) : (long.MaxValue, long.MaxValue);
        return Take(rows.Where(row => placeOf(row).CompareTo(sent) < 0).OrderByDescending(placeOf), placeOf);
    }

    private Page<T> Take<T>(IEnumerable<T> rows, Func<T, (long Rank, long Number)> placeOf)
    {
        List<T> page = [.. rows.Take(Limit + 1)];
        if (page.Count <= Limit) return new Page<T>(page, "");
        page.RemoveAt(Limit);
        return new Page<T>(page, CursorOf(placeOf(page[^1])));
    }

    private static string CursorOf((long Rank, long Number) place)
    {
        Span<byte> bytes = stackalloc byte[CursorLength];
        bytes[0] = CursorMark;
        BinaryPrimitives.WriteInt64BigEndian(bytes[1..], place.Number);
        BinaryPrimitives.WriteInt64BigEndian(bytes[RankAt..], place.Rank);
        return Base64Url.EncodeToString(bytes);
    }
}

/// <param name="Cursor">Empty on the last page.</param>
internal sealed record Page<T>(IReadOnlyList<T> Rows, string Cursor)
{
    public Page<TCopy> Copy<TCopy>(Func<T, TCopy> copy) => new([.. Rows.Select(copy)], Cursor);

    public Reply ToReply(string name, Action<KalshiWriter, T> writeFields) => Reply.Ok(json =>
    {
        json.Objects(name, Rows, writeFields);
        json.Text("cursor", Cursor);
    });
}
