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
            .. state.Markets.All.SelectMany(Check),
            .. state.Members.Accounts.SelectMany(account => Check(account, byPosition)),
            .. state.Orders.Open.SelectMany(order => Check(order, state)),
            .. Lists(state),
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

        if (total != state.NetDeposits.Micros)
        {
            yield return $"Net deposits are {state.NetDeposits.Micros} micro-dollars, but cash, fees and open pairs less early returns are {total}.";
        }
    }

    private static IEnumerable<string> Check(Market market)
    {
        string name = $"Market {market.Listing.Ticker}";
        long yes = market.Positions.Sum(position => Side.Sell.Closes(position.Totals.Net).Hundredths);
        long no = market.Positions.Sum(position => Side.Buy.Closes(position.Totals.Net).Hundredths);
        if (yes != no || yes != market.OpenInterest.Hundredths) yield return $"{name} has {new Quantity(yes)} YES, {new Quantity(no)} NO and an open interest of {market.OpenInterest}.";
        if (market.Phase.Status == MarketStatus.Finalized && market.Positions.Count > 0) yield return $"{name} is settled but has positions.";
        if (market.Phase.Status >= MarketStatus.Closed && market.Book.Orders.Any()) yield return $"{name} is closed but has orders.";
        if (market.Book[Side.Buy].Best is PriceLevel bid && market.Book.Crosses(Side.Buy, bid.Price)) yield return $"{name} has a crossed book.";

        foreach (Side side in Enum.GetValues<Side>())
        {
            foreach (PriceLevel level in market.Book[side].Levels)
            {
                bool sound = level.Quantity > Quantity.Zero
                    && level.Quantity.Hundredths == level.Orders.Sum(order => order.State.Remaining.Hundredths)
                    && level.Orders.All(order => (order.State.Side, order.State.Price, order.Market) == (side, level.Price, market));
                if (!sound) yield return $"{name} has a {side} level at {level.Price} that does not match its orders.";
            }
        }
    }

    private static IEnumerable<string> Check(Account account, ILookup<Position, Order> orders)
    {
        string name = $"Account {account.Id.Number} of {account.Member.Profile.Name}";
        if (account.Cash < Money.Zero) yield return $"{name} is overdrawn: {account.Cash}.";
        if (account.Cash.FloorTo(account.Name.Precision) != account.Cash) yield return $"{name} has {account.Cash}, which is finer than its precision.";

        (Money held, Quantity contracts) = (Money.Zero, Quantity.Zero);
        foreach (Position position in account.Positions)
        {
            var exposure = new Exposure { Net = position.Totals.Net, Cost = position.Totals.Cost };
            foreach (Order order in orders[position]) exposure.AddResting(order.State);
            if (exposure != position.Exposure) yield return $"{name} has wrong totals for its orders in {position.Market.Listing.Ticker}.";
            (held, contracts) = (held + exposure.Held, contracts + exposure.Contracts);
        }

        if (held != account.Held) yield return $"{name} holds {account.Held}, but its orders need {held}.";
        if (contracts != account.Contracts) yield return $"{name} counts {account.Contracts} contracts, but has {contracts}.";

        foreach (ListedEvent listed in account.Positions.Select(position => position.Market.Event).Union(account.EarlyReturns.Keys))
        {
            Money due = account.IsNetting ? Netting.EarlyReturn(account, listed) : Money.Zero;
            Money returned = account.EarlyReturns.GetValueOrDefault(listed);
            if (due != returned) yield return $"{name} was returned {returned} early in {listed.Listing.Ticker}, but is sure of {due}.";
        }
    }

    private static IEnumerable<string> Check(Order order, ExchangeState state)
    {
        OrderState open = order.State;
        string name = $"Order {state.Ids.Of(open.Id)}";
        if (open.Status != OrderStatus.Resting || open.Unfilled <= Quantity.Zero) yield return $"{name} is open but does not rest.";
        if (open.Hold < open.Side.Pays(open.Price) * open.Unfilled) yield return $"{name} holds less than it would cost.";
        if (order.Group is { IsTriggered: true }) yield return $"{name} rests in a triggered group.";
        if (!open.ClientId.IsEmpty && state.Orders.Find(open.Account, open.ClientId) != order) yield return $"{name} is not found by its client id.";
    }

    private static IEnumerable<string> Lists(ExchangeState state)
    {
        HashSet<Order> open = [.. state.Orders.Open];
        if (!open.SetEquals(state.Markets.All.SelectMany(market => market.Book.Orders))) yield return "The books do not hold exactly the open orders.";
        if (!open.SetEquals(state.Members.All.SelectMany(member => member.OpenOrders.Orders))) yield return "The members do not list exactly the open orders.";

        open.RemoveWhere(order => order.State.Group == Guid.Empty);
        if (!open.SetEquals(state.Groups.All.SelectMany(group => group.Orders))) yield return "The groups do not list exactly their open orders.";
    }
}
