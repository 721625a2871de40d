namespace Tossup.Venue;

/// <summary>A table whose rows are a packed value, and the few columns that lists are filtered by.</summary>
/// <param name="Indexes">The columns of each. SQLite ends every index with the row's number, which orders the pages.</param>
internal abstract record Table(string Name, string[] Indexes)
{
    public string Schema =>
        $"CREATE TABLE {Name} (number INTEGER PRIMARY KEY, at INTEGER, "
        + "member INTEGER, account INTEGER, market INTEGER, kind INTEGER, data BLOB);"
        + string.Concat(Indexes.Select((columns, i) => $"CREATE INDEX {Name}_{i} ON {Name} ({columns});"));

    /// <summary>The values of the kind column that a query selects, each read on its own. Null is any.</summary>
    public Func<HistoryQuery, long?[]> Kinds { get; init; } = _ => [null];
}

internal sealed record Table<T>(string Name, string[] Indexes, Func<Unpacker, T> Unpack) : Table(Name, Indexes);

internal static class Tables
{
    private static readonly string[] ByOwner = ["member", "account", "member, market"];

    /// <summary>The kind is the order's status.</summary>
    public static Table<OrderState> Orders { get; } = new(
        "orders", [.. ByOwner.Select(columns => columns + ", kind")], from => from.Order())
    {
        Kinds = query => query.Status is OrderStatus status
            ? [(long)status]
            : [(long)OrderStatus.Filled, (long)OrderStatus.Canceled],
    };

    /// <summary>The kind is the order's number.</summary>
    public static Table<PastFill> Fills { get; } =
        new("fills", [.. ByOwner, "kind"], UnpackFill) { Kinds = query => [query.Order?.Number] };

    public static Table<PastFill> Trades { get; } = new("trades", ["market"], UnpackFill);
    public static Table<PositionSettled> Settlements { get; } = new("settlements", ByOwner, UnpackNotice<PositionSettled>);
    public static Table<CashTransferred> Transfers { get; } = new("transfers", ByOwner[..2], UnpackNotice<CashTransferred>);
    public static Table<AccountFunded> Fundings { get; } = new("fundings", ByOwner[..2], UnpackNotice<AccountFunded>);

    public static IReadOnlyList<Table> All { get; } = [Orders, Fills, Trades, Settlements, Transfers, Fundings];

    private static PastFill UnpackFill(Unpacker from) => new(from.Order(), from.Fill());

    private static T UnpackNotice<T>(Unpacker from)
        where T : Notice => (T)from.Notice(from.Int32());
}
