namespace Tossup.Venue;

/// <summary>What the rows of a listing share besides their member, from the widest to the narrowest.</summary>
internal enum Facet
{
    All,
    Account,
    Market,
    Order,
}

/// <summary>
/// The numbers of the rows that one filter selects. They are stored as a bit for each place in a <see cref="Block"/>, so
/// that a busy trader's rows share an entry where an index would need one for each.
/// </summary>
/// <param name="Member">The default for trades, which belong to nobody.</param>
/// <param name="Value">The number of the account, market or order.</param>
/// <param name="Status">The default for all but orders.</param>
internal readonly record struct Listing(MemberId Member, Facet Facet, long Value, OrderStatus Status)
{
    /// <summary>The narrowest listings that between them have every row of a query, and none twice.</summary>
    public static IEnumerable<Listing> Covering(Table table, HistoryQuery query)
    {
        Facet facet = table.Facets.Last(facet => ValuesOf(facet, query) is not null);
        return from value in ValuesOf(facet, query)!.Distinct()
               from status in query.Status is OrderStatus only ? [only] : table.Statuses
               select new Listing(query.Member ?? default, facet, value, status);
    }

    /// <summary>Starts a statement over with this listing, and two more values, as its parameters.</summary>
    public Statement Bind(Statement statement, long fifth, long sixth) =>
        statement.With(Member.Number, (long)Facet, Value, (long)Status, fifth, sixth);

    private static IEnumerable<long>? ValuesOf(Facet facet, HistoryQuery query) => facet switch
    {
        Facet.Account => query.Accounts?.Select(account => (long)account.Number),
        Facet.Market => query.Markets?.Select(market => (long)market.Number),
        Facet.Order => query.Order is OrderId order ? [order.Number] : null,
        _ => [0],
    };
}
