namespace Tossup.Engine;

/// <summary>Takes contracts off the book at a member's request. Nothing here can trade or need funds.</summary>
internal sealed class CancelDesk(ExchangeState state, Recorder recorder, Rulebook rules)
{
    private readonly OrderFinder _finder = new(state, recorder, rules);

    public Rejection Cancel(in CancelOrder request)
    {
        Rejection refused = _finder.FindOpen(request.Order, allowedInTradingPause: true, out Order order);
        if (refused != Rejection.None) return refused;
        if (_finder.IsTaken(order.Account, request.RequestId, except: order)) return Rejection.DuplicateClientOrderId;

        recorder.Cancel(order, CancelReason.Requested, request.RequestId);
        return Rejection.None;
    }

    public Rejection Decrease(in DecreaseOrder request)
    {
        Rejection refused = _finder.FindOpen(request.Order, allowedInTradingPause: true, out Order order);
        if (refused != Rejection.None) return refused;
        if (request.Quantity < Quantity.Zero) return Rejection.InvalidAmendQuantity;

        OrderState before = order.State;
        Quantity remaining = request.Mode == DecreaseMode.To
            ? request.Quantity
            : before.Remaining - Quantity.Min(request.Quantity, before.Remaining);
        if (remaining > before.Remaining || !order.Market.Listing.Trades(remaining)) return Rejection.InvalidAmendQuantity;
        if (remaining == before.Remaining) return Rejection.AmendChangesNothing;

        if (remaining.IsZero)
        {
            recorder.Cancel(order, CancelReason.Requested);
            return Rejection.None;
        }

        OrderState after = order.Market.Rested(before with { Quantity = before.Filled + remaining, UpdatedAt = state.Now });
        recorder.Record(order, new OrderAmended(after, before.ClientId, before.Price, before.Quantity, KeepsQueuePlace: true));
        return Rejection.None;
    }

    public Rejection Guard(CancelOnDisconnect request)
    {
        recorder.Record(new CancelOnDisconnectSet(request.Session, Enabled: true));
        return Rejection.None;
    }

    public Rejection CancelSession(CancelSessionOrders request)
    {
        if (state.Pause.Exchange && !request.Disconnected) return Rejection.ExchangePaused;

        Member member = state.Members[state.Members[request.Session].Member];
        recorder.CancelAll(
            member.OpenOrders.Orders.Where(order => order.State.Session == request.Session),
            request.Disconnected ? CancelReason.Disconnected : CancelReason.MassCancel);
        if (request.Disconnected && state.Members.GuardedSessions.Contains(request.Session))
        {
            recorder.Record(new CancelOnDisconnectSet(request.Session, Enabled: false));
        }

        return Rejection.None;
    }

    public Rejection CancelMember(CancelMemberOrders request)
    {
        if (state.Pause.Exchange) return Rejection.ExchangePaused;

        Market? market = request.Market is MarketId id ? state.Markets.Find(id) : null;
        if (request.Market is not null && market is null) return Rejection.MarketNotFound;
        if (request.Shard is int shard && shard != market?.Listing.Shard) return Rejection.MarketNotFound;

        AccountRef owner = request.Account;
        Rejection refused = state.Members.Resolve(owner, market?.Listing.Shard ?? 0, out _);
        if (refused is not (Rejection.None or Rejection.ShardNotFunded)) return refused;

        IEnumerable<Order> orders = state.Members[owner.Member].OpenOrders.Orders;
        recorder.CancelAll(
            orders.Where(order => (market is null || order.Market == market) && owner.Covers(order.Account.Name)),
            CancelReason.MassCancel);
        return Rejection.None;
    }
}
