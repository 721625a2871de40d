namespace Tossup.Venue;

/// <summary>A table of numbered rows, each a <see cref="RowHead"/> and a packed value, and the listings that find them.</summary>
/// <param name="Facets">What its rows are listed by.</param>
internal abstract record Table(string Name, Facet[] Facets)
{
    public string Schema => $"""
        CREATE TABLE {Name} (block INTEGER PRIMARY KEY, data BLOB);
        CREATE TABLE {Name}_listings (member INTEGER, facet INTEGER, value INTEGER, status INTEGER, block INTEGER, places INTEGER,
            PRIMARY KEY (member, facet, value, status, block)) WITHOUT ROWID;
        """;

    /// <summary>Each has listings of its own.</summary>
    public OrderStatus[] Statuses { get; init; } = [default];
}

internal sealed record Table<T>(string Name, Facet[] Facets, Func<Unpacker, T> Unpack) : Table(Name, Facets);

/// <summary>What every row begins with, so that it can be filtered without reading the rest.</summary>
internal readonly record struct RowHead(Timestamp At, AccountId Account, MarketId Market)
{
    public static RowHead Read(Unpacker from) =>
        new(from.Epoch = from.Time(), new AccountId(from.Int32()), new MarketId(from.Int32()));

    public Packer WriteTo(Packer to)
    {
        to.Put(At).Epoch = At;
        return to.Put(Account.Number).Put(Market.Number);
    }
}

internal static class Tables
{
    private static readonly Facet[] ByAccount = [Facet.All, Facet.Account];
    private static readonly Facet[] ByMarketToo = [.. ByAccount, Facet.Market];

    public static Table<OrderState> Orders { get; } =
        new("orders", ByMarketToo, from => from.Order()) { Statuses = [OrderStatus.Filled, OrderStatus.Canceled] };

    public static Table<PastFill> Fills { get; } = new("fills", [.. ByMarketToo, Facet.Order], UnpackFill);
    public static Table<PastFill> Trades { get; } = new("trades", [Facet.All, Facet.Market], UnpackFill);
    public static Table<PastSettlement> Settlements { get; } = new("settlements", ByMarketToo, UnpackSettlement);
    public static Table<CashTransferred> Transfers { get; } = new("transfers", ByAccount, UnpackNotice<CashTransferred>);
    public static Table<AccountFunded> Fundings { get; } = new("fundings", ByAccount, UnpackNotice<AccountFunded>);

    public static IReadOnlyList<Table> All { get; } = [Orders, Fills, Trades, Settlements, Transfers, Fundings];

    private static PastFill UnpackFill(Unpacker from) => new(from.Order(), from.Fill());

    private static PastSettlement UnpackSettlement(Unpacker from) => new(UnpackNotice<PositionSettled>(from), from.Money());

    private static T UnpackNotice<T>(Unpacker from)
        where T : Notice => (T)from.Notice(from.Int32());
}
