namespace Tossup.Engine;

/// <summary>
/// The shortest events that rebuild a state, always in the same order for the same state. Snapshots store them, and the
/// state hash is taken over them.
/// </summary>
public static class StateDescription
{
    private const int ChunkSize = 1024;

    /// <summary>All of the state, in chunks. Each chunk is valid until the next is asked for.</summary>
    public static IEnumerable<EventSpan> Whole(ExchangeState state) => Describe(state, Bookkeeping(state));

    /// <summary>Without serial numbers, sessions and finished orders, which no later trade depends on.</summary>
    public static IEnumerable<EventSpan> Trading(ExchangeState state) => Describe(state, []);

    private static IEnumerable<EventSpan> Describe(ExchangeState state, IEnumerable<Notice> bookkeeping)
    {
        var buffer = new EventBuffer();
        IEnumerable<Notice> before = Listings(state).Concat(Members(state)).Concat(Groups(state)).Concat(bookkeeping);
        IEnumerable<Order> open = state.Orders.Open.OrderBy(order => order.State.Id.Number);
        return Chunks(before, buffer, buffer.Add)
            .Concat(Chunks(open, buffer, AddOrder))
            .Concat(Chunks(Queues(state).Concat(state.Rfqs.DescribeLive()), buffer, buffer.Add));

        void AddOrder(Order order)
        {
            buffer.Add(new OrderAccepted(order.State));
            buffer.AttributeLastTo(state.Orders.OperatorOf(order));
        }
    }

    private static IEnumerable<EventSpan> Chunks<T>(IEnumerable<T> items, EventBuffer buffer, Action<T> add)
    {
        foreach (T[] chunk in items.Chunk(ChunkSize))
        {
            buffer.Clear();
            Array.ForEach(chunk, add);
            yield return buffer.All;
        }
    }

    private static IEnumerable<Notice> Listings(ExchangeState state)
    {
        yield return new ExchangeOpened(state.Ids);
        yield return new PauseChanged(state.Pause);
        yield return new LedgerRestored(state.NetDeposits, state.FeesCollected);
        foreach (SeriesListing series in state.Markets.Series) yield return new SeriesListed(series);
        foreach (ListedEvent listed in state.Markets.Events) yield return new EventListed(listed.Listing);
        foreach (Market market in state.Markets.All)
        {
            yield return new MarketListed(market.Id, market.Listing, market.Phase);
            if (market.HouseBrief is not null) yield return new HouseBriefed(market.Id, market.HouseBrief);
            Tape tape = market.Tape;
            if (!tape.Volume.IsZero) yield return new TapeRestored(market.Id, tape.Volume, [.. tape.Minutes]);
        }
    }

    private static IEnumerable<Notice> Members(ExchangeState state)
    {
        foreach (Member member in state.Members.All)
        {
            yield return new MemberAdmitted(member.Id, member.Profile);
            string[] transfers = [.. member.Transfers.ClientIds];
            if (transfers.Length > 0) yield return new TransfersRestored(member.Id, transfers);
        }

        foreach (ApiKey key in state.Members.Keys)
        {
            yield return new KeyRegistered(key with { IsRevoked = false });
            if (key.IsRevoked) yield return new KeyRevoked(key.Id);
        }

        foreach (Account account in state.Members.Accounts)
        {
            IEnumerable<EarlyReturnChange> earlyReturns = account.EarlyReturns
                .Select(pair => new EarlyReturnChange(pair.Key.Listing.Ticker, pair.Value))
                .OrderBy(early => early.EventTicker, StringComparer.Ordinal);
            yield return new AccountOpened(account.Id, account.Name, account.IsNetting);
            yield return new AccountRestored(account.Id, account.Cash, account.CashUpdatedAt, [.. earlyReturns]);

            IEnumerable<Position> traded = account.Positions.Where(position => !position.Volume.IsZero);
            foreach (Position position in traded.OrderBy(position => position.Market.Id.Number))
            {
                yield return new PositionRestored(account.Id, position.Market.Id, position.Totals);
            }
        }
    }

    private static IEnumerable<Notice> Groups(ExchangeState state)
    {
        foreach (OrderGroup group in state.Members.All.SelectMany(member => member.Groups))
        {
            var created = new OrderGroupChanged(group.Id, group.Number, group.Account.Id, OrderGroupAction.Create, group.Limit);
            yield return created;
            if (group.IsTriggered) yield return created with { Action = OrderGroupAction.Trigger };
            if (group.Fills.Any()) yield return new GroupWindowRestored(group.Id, [.. group.Fills]);
        }
    }

    private static IEnumerable<Notice> Bookkeeping(ExchangeState state) =>
        state.Orders.RecentlyFinished.Select(Notice (order) => new FinishedOrderRestored(order.State))
            .Concat(state.Members.GuardedSessions.Select(session => new CancelOnDisconnectSet(session, Enabled: true)))
            .Concat(state.Rfqs.DescribePast())
            .Append(new SerialsRestored(state.Serials));

    private static IEnumerable<Notice> Queues(ExchangeState state) =>
        from market in state.Markets.All
        from level in market.Book[Side.Buy].Levels.Concat(market.Book[Side.Sell].Levels)
        let ids = level.Orders.Select(order => order.State.Id).ToArray()
        where ids.Zip(ids.Skip(1)).Any(pair => pair.First.Number > pair.Second.Number)
        select new QueueRestored(ids);
}
