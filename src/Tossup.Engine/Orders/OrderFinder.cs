namespace Tossup.Engine;

/// <summary>The checks that amend, decrease and cancel share before they may touch an order.</summary>
internal readonly struct OrderFinder(ExchangeState state, Recorder recorder, Rulebook rules)
{
    /// <summary>Finds the caller's open order in a market that is trading. The order is set only if nothing is refused.</summary>
    public Rejection FindOpen(in OrderRef named, bool allowedInTradingPause, out Order order)
    {
        order = null!;
        Market? market = named.Market is MarketId id ? state.Markets.Find(id) : null;
        Rejection refused = state.Members.Resolve(named.Account, named.Shard ?? market?.Listing.Shard ?? 0, out Account account);
        Order? found = refused == Rejection.None ? Find(named, account) : null;
        recorder.Subject = found;

        if (state.Pause.Refuses(allowedInTradingPause) is not Rejection.None and Rejection paused) return paused;
        if (named.Market is not null && market is null) return Rejection.MarketNotFound;
        if (refused != Rejection.None) return refused;
        if (found is null) return market?.Refusal is Rejection shut and not Rejection.None ? shut : Rejection.OrderNotFound;

        if (!named.ClientId.IsEmpty && !AnswersTo(found.State, named.ClientId)) return Rejection.ClientOrderIdMismatch;
        if (market is not null && market != found.Market) return Rejection.OrderMarketMismatch;
        if (named.Side is Side side && side != found.State.Side) return Rejection.OrderSideMismatch;
        if (found.State.Status == OrderStatus.Filled) return Rejection.OrderAlreadyFilled;
        if ((market is not null || found.State.IsOpen) && found.Market.Refusal != Rejection.None) return found.Market.Refusal;
        if (!found.State.IsOpen) return Rejection.OrderNotFound;

        order = found;
        return Rejection.None;
    }

    /// <summary>Whether an order other than <paramref name="except"/> has this client id.</summary>
    public bool IsTaken(Account account, in ClientOrderId id, Order? except = null) =>
        state.Orders.Find(account.Id, id) is Order holder
        && holder != except
        && (holder.State.IsOpen || rules.ReservesFinishedClientIds);

    /// <summary>Whether a new or amended order may not have this client id.</summary>
    public bool IsTaken(Account account, in ClientOrderId id, ClientIdScope scope, Order? amended = null)
    {
        if (scope == ClientIdScope.Account) return IsTaken(account, id, except: amended);
        if (IsTaken(account, id)) return true;

        // The primary account's own orders have just been searched.
        OrderRegistry orders = state.Orders;
        Order? holder = account.Name.IsPrimary
            ? orders.FindOpenOutsidePrimary(account, id)
            : orders.FindOpenOfMember(account, id);
        return holder is not null;
    }

    // A finished order loses its client id to the next order that takes it, and is still not the wrong order.
    private static bool AnswersTo(in OrderState order, in ClientOrderId id) =>
        order.ClientId == id || (!order.IsOpen && order.ClientId.IsEmpty);

    private Order? Find(in OrderRef named, Account account)
    {
        Order? order = named.Id == default ? state.Orders.Find(account.Id, named.ClientId) : state.Orders.Find(named.Id);
        return order?.Account == account ? order : null;
    }
}
