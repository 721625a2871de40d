namespace Tossup.Engine;

/// <summary>Recomputes every invariant from scratch, trusting no running total.</summary>
public static class Audit
{
    /// <summary>One sentence for each thing that is wrong. Empty if all is well.</summary>
    public static IReadOnlyList<string> Violations(ExchangeState state)
    {
        ILookup<Position, Order> byPosition = state.Orders.Open.ToLookup(order => order.Position);
        return
        [
            .. Conservation(state),
            .. state.Markets.All.SelectMany(market => About($"Market {market.Listing.Ticker}", Check(market))),
            .. state.Members.Accounts.SelectMany(account =>
                About($"Account {account.Id.Number} of {account.Member.Profile.Name}", Check(account, byPosition))),
            .. state.Orders.Open.SelectMany(order => About($"Order {state.Ids.Of(order.State.Id)}", Check(order, state.Orders))),
            .. Lists(state),
            .. QuoteAudit.Violations(state),
        ];
    }

    private static IEnumerable<string> Conservation(ExchangeState state)
    {
        Int128 total = state.FeesCollected.Micros;
        foreach (Account account in state.Members.Accounts)
        {
            total += account.Cash.Micros;
            foreach (Money early in account.EarlyReturns.Values) total -= early.Micros;
            foreach (Position position in account.Positions) total += Side.Sell.Closes(position.Totals.Net).FaceValue.Micros;
        }

        if (total == state.NetDeposits.Micros) yield break;

        yield return $"Net deposits are {state.NetDeposits.Micros} micro-dollars, "
            + $"but cash, fees and open pairs less early returns are {total}.";
    }

    private static IEnumerable<string> About(string subject, IEnumerable<string> faults) =>
        faults.Select(fault => $"{subject} {fault}.");

    private static IEnumerable<string> Check(Market market)
    {
        var yes = new Quantity(market.Positions.Sum(position => Side.Sell.Closes(position.Totals.Net).Hundredths));
        var no = new Quantity(market.Positions.Sum(position => Side.Buy.Closes(position.Totals.Net).Hundredths));
        Quantity pairs = market.OpenInterest;
        if (yes != pairs || no != pairs) yield return $"has {yes} YES, {no} NO and an open interest of {pairs}";

        (MarketStatus status, OrderBook book) = (market.Phase.Status, market.Book);
        if (status == MarketStatus.Finalized && market.Positions.Count > 0) yield return "is settled but has positions";
        if (status >= MarketStatus.Closed && book.Orders.Any()) yield return "is closed but has orders";
        if (book[Side.Buy].Best is PriceLevel bid && book.Crosses(Side.Buy, bid.Price)) yield return "has a crossed book";

        foreach (Side side in Enum.GetValues<Side>())
        {
            foreach (PriceLevel level in book[side].Levels.Where(level => !MatchesItsOrders(level, side, market)))
            {
                yield return $"has a {side} level at {level.Price} that does not match its orders";
            }
        }
    }

    private static bool MatchesItsOrders(PriceLevel level, Side side, Market market) =>
        level.Quantity > Quantity.Zero
        && level.Quantity.Hundredths == level.Orders.Sum(order => order.State.Remaining.Hundredths)
        && level.Orders.All(order => (order.State.Side, order.State.Price, order.Market) == (side, level.Price, market));

    private static IEnumerable<string> Check(Account account, ILookup<Position, Order> orders)
    {
        Money cash = account.Cash;
        if (cash < Money.Zero) yield return $"is overdrawn: {cash}";
        if (cash.FloorTo(account.Name.Precision) != cash) yield return $"has {cash}, which is finer than its precision";

        (Money held, Quantity contracts) = (Money.Zero, Quantity.Zero);
        foreach (Position position in account.Positions)
        {
            var exposure = new Exposure { Net = position.Totals.Net, Cost = position.Totals.Cost };
            foreach (Order order in orders[position]) exposure.AddResting(order.State);
            if (exposure != position.Exposure) yield return $"has wrong order totals in {position.Market.Listing.Ticker}";
            (held, contracts) = (held + exposure.Held, contracts + exposure.Contracts);
        }

        if (held != account.Held) yield return $"holds {account.Held}, but its orders need {held}";
        if (contracts != account.Contracts) yield return $"counts {account.Contracts} contracts, but has {contracts}";

        IEnumerable<ListedEvent> traded = account.Positions.Select(position => position.Market.Event);
        foreach (ListedEvent listed in traded.Union(account.EarlyReturns.Keys))
        {
            (Money due, Money returned) = (Netting.DueTo(account, listed), account.EarlyReturns.GetValueOrDefault(listed));
            if (due != returned) yield return $"was returned {returned} early in {listed.Listing.Ticker}, but is sure of {due}";
        }
    }

    private static IEnumerable<string> Check(Order order, OrderRegistry orders)
    {
        OrderState open = order.State;
        if (open.Status != OrderStatus.Resting || open.Unfilled <= Quantity.Zero) yield return "is open but does not rest";
        if (open.Hold < open.Side.Pays(open.Price) * open.Unfilled) yield return "holds less than it would cost";
        if (order.Group is { IsTriggered: true }) yield return "rests in a triggered group";
        if (!open.ClientId.IsEmpty && orders.Find(open.Account, open.ClientId) != order) yield return "is lost to its client id";
    }

    private static IEnumerable<string> Lists(ExchangeState state)
    {
        IEnumerable<Order> inBooks = state.Markets.All.SelectMany(market => market.Book.Orders);
        IEnumerable<Order> ofMembers = state.Members.All.SelectMany(member => member.OpenOrders.Orders);
        IEnumerable<Order> inGroups = state.Groups.All.SelectMany(group => group.Orders);

        HashSet<Order> open = [.. state.Orders.Open];
        if (!open.SetEquals(inBooks)) yield return "The books do not hold exactly the open orders.";
        if (!open.SetEquals(ofMembers)) yield return "The members do not list exactly the open orders.";

        open.RemoveWhere(order => order.State.Group == Guid.Empty);
        if (!open.SetEquals(inGroups)) yield return "The groups do not list exactly their open orders.";
    }
}
