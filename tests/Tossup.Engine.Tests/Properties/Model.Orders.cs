namespace Tossup.Engine.Tests;

internal sealed partial record Model
{
    /// <summary>One side of a book, in the order that it trades.</summary>
    public IEnumerable<ModelOrder> Book(MarketId market, Side side) =>
        Open.Where(order => order.Market == market && order.Terms.Side == side).OrderBy(order => -order.Sign * order.Price);

    private Rejection Place(PlaceOrder request)
    {
        ModelMarket market = this[request.Market];
        if (Pause.Exchange) return Rejection.ExchangePaused;
        if (Pause.Trading) return Rejection.TradingPaused;
        if (market.Refusal != Rejection.None) return market.Refusal;

        TimeInForce life = request.MaxCost is null ? request.TimeInForce : TimeInForce.FillOrKill;
        if (ExpiryOf(life, request.ExpiresAt) <= Now && request.PastExpiryIsImmediate) life = TimeInForce.ImmediateOrCancel;
        var order = new ModelOrder(new OrderId(Orders.Count + 1), request.Account.NameOn(0), request with { TimeInForce = life })
        {
            Price = request.Price?.ToDecimal() ?? (request.Side == Side.Buy ? market.Prices.Max() : market.Prices.Min()),
            Quantity = request.Quantity.ToDecimal(),
            ClientId = request.ClientId,
            Expiry = ExpiryOf(life, request.ExpiresAt),
        };
        if (FaultIn(order, askedFor: request.TimeInForce) is Rejection fault) return fault;

        Orders.Add(order);
        if (order.Is(OrderOptions.PostOnly) && NextMaker(order) is not null)
        {
            return request.PostOnlyCrossCancels ? End(order, CancelReason.PostOnlyCross) : Rejection.PostOnlyCross;
        }

        if (order.Is(OrderOptions.ReduceOnly))
        {
            order.Quantity = Math.Min(order.Quantity, -order.Sign * PositionOf(order.Account, order.Market).Net);
            if (order.Quantity <= 0) return End(order, CancelReason.NothingToReduce);
        }

        if (life != TimeInForce.FillOrKill || Copy().FillsWhole(order.Id)) return Work(order.Id, replaced: null);

        Rejection refused = request.MaxCost is null ? Copy().Work(order.Id, replaced: null) : Rejection.None;
        return refused == Rejection.None ? End(order, CancelReason.FillOrKill) : refused;
    }

    private Rejection? FaultIn(ModelOrder order, TimeInForce askedFor)
    {
        ModelMarket market = this[order.Market];
        MemberId member = order.Account.Member;
        bool isImmediate = order.Terms.TimeInForce is TimeInForce.ImmediateOrCancel or TimeInForce.FillOrKill;
        bool isFull = member != Member.House && Open.Count(other => other.Account.Member == member) >= Rules.MaxOpenOrders;
        ModelGroup? group = FindGroup(order.Terms.Group, order.Account);

        if (order.Quantity <= 0 || !market.Trades(order.Quantity)) return Rejection.InvalidQuantity;
        if (!market.Prices.Contains(order.Price)) return Rejection.InvalidPrice;
        if (order.Expiry <= Now) return Rejection.ExpiryInThePast;
        if (order.Is(OrderOptions.PostOnly) && isImmediate) return Rejection.PostOnlyCannotRest;
        if (order.Is(OrderOptions.ReduceOnly) && askedFor != TimeInForce.ImmediateOrCancel)
        {
            return Rejection.ReduceOnlyMustBeImmediate;
        }

        if (IsTaken(order.ClientId, order)) return Rejection.DuplicateClientOrderId;
        if (isFull) return Rejection.TooManyOpenOrders;
        if (order.Terms.Group is not null && group is null)
        {
            bool isOwn = Groups.Exists(other => other.Id == order.Terms.Group && other.Account.Member == order.Account.Member);
            return isOwn && Rules.TellsOfOtherSubaccountsGroups
                ? Rejection.OrderGroupOfOtherSubaccount
                : Rejection.OrderGroupNotFound;
        }

        return group?.IsTriggered == true ? Rejection.OrderGroupTriggered : null;
    }

    private Rejection Amend(AmendOrder request)
    {
        if (Pause is { Trading: true, Exchange: false }) return Rejection.TradingPaused;
        if (Find(request.Order, out ModelOrder order) is Rejection fault) return fault;

        ModelOrder old = order with { };
        order.Price = request.Price?.ToDecimal() ?? old.Price;
        order.Quantity = request.Quantity?.ToDecimal() ?? old.Quantity;
        order.Expiry = request.TimeInForce is TimeInForce life ? ExpiryOf(life, request.ExpiresAt) : old.Expiry;
        order.ClientId = request.NewClientId.IsEmpty ? old.ClientId : request.NewClientId;

        if (order.Left < 0 || !this[order.Market].Trades(order.Quantity)) return Rejection.InvalidAmendQuantity;
        if (!this[order.Market].Prices.Contains(order.Price)) return Rejection.InvalidPrice;
        if (order.Expiry <= Now) return Rejection.ExpiryInThePast;
        if (IsTaken(request.NewClientId, order)) return Rejection.DuplicateClientOrderId;
        if (old == (request.RenamingIsAChange ? order : order with { ClientId = old.ClientId }))
        {
            return Rejection.AmendChangesNothing;
        }

        if (order.Left == 0)
        {
            order.ClientId = old.ClientId;
            return End(order, CancelReason.Requested);
        }

        if (order.Price == old.Price && order.Quantity <= old.Quantity) return Rejection.None;
        if (order.Is(OrderOptions.PostOnly) && NextMaker(order) is not null) return Rejection.PostOnlyCross;

        Orders.Remove(order);
        Orders.Add(order);
        Rejection refused = Work(order.Id, replaced: old);
        return Log.Contains(new Ended(order.Id, CancelReason.SelfTradeTaker)) ? Rejection.AmendWouldSelfTrade : refused;
    }

    private Rejection Decrease(DecreaseOrder request)
    {
        if (Find(request.Order, out ModelOrder order) is Rejection fault) return fault;

        decimal count = request.Quantity.ToDecimal();
        decimal left = request.Mode == DecreaseMode.To ? count : Math.Max(0, order.Left - count);
        if (left > order.Left || !this[order.Market].Trades(left)) return Rejection.InvalidAmendQuantity;
        if (left == order.Left) return Rejection.AmendChangesNothing;
        if (left == 0) return End(order, CancelReason.Requested);

        order.Quantity = order.Filled + left;
        return Rejection.None;
    }

    private Rejection Cancel(CancelOrder request) =>
        Find(request.Order, out ModelOrder order) ?? End(order, CancelReason.Requested);

    private Rejection CancelAll(Func<ModelOrder, bool> chosen)
    {
        EndAll(chosen, CancelReason.MassCancel);
        return Pause.Exchange ? Rejection.ExchangePaused : Rejection.None;
    }

    private Rejection? Find(OrderRef named, out ModelOrder order)
    {
        order = Orders.Find(each => each.Account == named.Account.NameOn(0)
            && (named.Id == default ? each.IsOpen && each.ClientId == named.ClientId : each.Id == named.Id))!;
        Rejection shut = this[named.Market!.Value].Refusal;

        if (Pause.Exchange) return Rejection.ExchangePaused;
        if (order is { Status: OrderStatus.Filled, IsRemembered: true }) return Rejection.OrderAlreadyFilled;
        if (shut != Rejection.None) return shut;
        return order is { IsOpen: true } ? null : Rejection.OrderNotFound;
    }

    private bool IsTaken(ClientOrderId id, ModelOrder wantedBy) => !id.IsEmpty && Orders.Any(other =>
        other.ClientId == id
        && other.Account == wantedBy.Account
        && other.Id != wantedBy.Id
        && (other.IsOpen || (Rules.ReservesFinishedClientIds && other.IsRemembered)));

    private Timestamp ExpiryOf(TimeInForce life, Timestamp date) => life switch
    {
        // Every run stays in winter, when New York is five hours behind.
        TimeInForce.Day => Timestamp.From(Now.Utc.AddHours(-5).Date.AddDays(1).AddHours(5).AddMilliseconds(-1)),
        TimeInForce.GoodTillDate => date,
        _ => Timestamp.Never,
    };

    private Rejection End(ModelOrder order, CancelReason reason)
    {
        order.Status = OrderStatus.Canceled;
        Log.Add(new Ended(order.Id, reason));
        return Rejection.None;
    }

    private void EndAll(Func<ModelOrder, bool> chosen, CancelReason reason)
    {
        foreach (ModelOrder order in Open.Where(chosen)) End(order, reason);
    }
}
