using System.Buffers.Binary;
using System.Buffers.Text;
using Tossup.Engine;
using Tossup.Venue;

namespace Tossup.Api;

/// <summary>The page that a client asks for. A cursor is a row's number, so it holds however many rows come and go.</summary>
/// <param name="Last">The number of the last row that the client has, or null for the first page.</param>
internal readonly record struct Paging(int Limit, long? Last)
{
    private const int CursorLength = 1 + sizeof(long);
    private const byte CursorMark = 0x0A;

    /// <summary>A cursor that cannot be read asks for the first page.</summary>
    public static Paging From(int limit, string? cursor)
    {
        bool fits = cursor is not null && Base64Url.IsValid(cursor, out int length) && length == CursorLength;
        long number = fits && Base64Url.DecodeFromChars(cursor) is [CursorMark, .. byte[] rest]
            ? BinaryPrimitives.ReadInt64BigEndian(rest)
            : -1;
        return new Paging(limit, number >= 0 ? number : null);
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
    public Page<T> Cut<T>(IEnumerable<T> rows, Func<T, long> numberOf)
    {
        List<T> page = [.. rows.Take(Limit + 1)];
        if (page.Count <= Limit) return new Page<T>(page, "");
        page.RemoveAt(Limit);
        return new Page<T>(page, CursorOf(numberOf(page[^1])));
    }

    public Page<Dated<T>> Cut<T>(IEnumerable<Dated<T>> rows) => Cut(rows, row => row.Number);

    /// <summary>Cuts a page from the matching items of a list that only ever grows at its end.</summary>
    public Page<TView> Cut<T, TView>(IReadOnlyList<T> all, Func<T, bool> matches, Func<T, TView> copy)
    {
        int start = (int)Math.Min(Last ?? 0, all.Count);
        Page<int> page = Cut(Enumerable.Range(start, all.Count - start).Where(index => matches(all[index])), index => index + 1);
        return new Page<TView>([.. page.Rows.Select(index => copy(all[index]))], page.Cursor);
    }

    private static string CursorOf(long number)
    {
        Span<byte> bytes = stackalloc byte[CursorLength];
        bytes[0] = CursorMark;
        BinaryPrimitives.WriteInt64BigEndian(bytes[1..], number);
        return Base64Url.EncodeToString(bytes);
    }
}

/// <param name="Cursor">Empty on the last page.</param>
internal sealed record Page<T>(IReadOnlyList<T> Rows, string Cursor)
{
    public Reply ToReply(string name, Action<KalshiWriter, T> writeFields) => Reply.Ok(json =>
    {
        json.Objects(name, Rows, writeFields);
        json.Text("cursor", Cursor);
    });
}
