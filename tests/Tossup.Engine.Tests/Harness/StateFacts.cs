namespace Tossup.Engine.Tests;

/// <summary>
/// Reads a state into comparable values. It does not use <see cref="StateDescription"/>, so it sees what that leaves out.
/// </summary>
internal static class StateFacts
{
    public static void ShouldBeEqual(ExchangeState expected, ExchangeState actual)
    {
        // Describing a long list costs more than comparing it, so only a difference goes to the assertion.
        (object[] left, object[] right) = ([.. Of(expected)], [.. Of(actual)]);
        foreach ((object fact, object other) in left.Zip(right).Where(pair => !pair.First.Equals(pair.Second)))
        {
            Assert.Fail($"Expected {fact}\nbut found {other}");
        }

        Assert.Equal(left.Length, right.Length);
    }

    private static IEnumerable<object> Of(ExchangeState state) =>
    [
        (state.Ids, state.Pause, state.Now, state.Serials, state.NetDeposits, state.FeesCollected),
        .. state.Markets.Series,
        .. state.Markets.Events.Select(listed => (listed.Listing, listed.Fees)),
        .. state.Markets.All.SelectMany(Of),
        .. state.Members.All.SelectMany(Of),
        .. state.Members.Keys,
        .. state.Members.CancelingOnDisconnect,
        .. state.Orders.RecentlyFinished.Select(order => order.State),
        (state.Rfqs.LastRfq, state.Rfqs.LastQuote),
        .. state.Rfqs.All,
        .. state.Rfqs.Quotes.OrderBy(quote => quote.Number),
    ];

    private static IEnumerable<object> Of(Market market) =>
    [
        (market.Id, market.Listing, market.Phase, market.OpenInterest, market.Tape.Volume, market.Tape.LastPrice),
        (market.Id, market.HouseBrief),
        .. market.Tape.Minutes,
        .. Enum.GetValues<Side>().SelectMany(side => market.Book[side].Levels).Select(level => (level.Price, level.Quantity)),
        .. market.Book.Orders.Select(order => order.State),
    ];

    private static IEnumerable<object> Of(Member member) =>
    [
        (member.Id, member.Profile),
        .. member.Transfers.ClientIds,
        .. member.OpenOrders.Orders.Select(order => order.State.Id),
        .. member.Accounts.SelectMany(Of),
        .. member.Groups.SelectMany(Of),
    ];

    private static IEnumerable<object> Of(Account account) =>
    [
        (account.Id, account.Name, account.Cash, account.CashUpdatedAt, account.Held, account.Contracts, account.IsNetting),
        .. account.EarlyReturns.Select(early => (early.Key.Listing.Ticker, early.Value)).Order(),
        .. account.Positions
            .Where(position => !position.Volume.IsZero || !position.Resting.IsZero)
            .OrderBy(position => position.Market.Id.Number)
            .Select(position => (position.Market.Id, position.Totals, position.Exposure)),
    ];

    private static IEnumerable<object> Of(OrderGroup group) =>
    [
        (group.Id, group.Number, group.Account.Id, group.Limit, group.IsTriggered),
        .. group.Fills,
        .. group.Orders.Select(order => order.State.Id),
    ];
}
