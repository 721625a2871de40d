namespace Tossup.Engine;

/// <summary>Places and amends orders: checks the terms, has the match planned, checks the risk, and only then records.</summary>
internal sealed class OrderDesk(ExchangeState state, Recorder recorder, Rulebook rules, Matcher matcher)
{
    private readonly OrderFinder _finder = new(state, recorder, rules);

    public Rejection Place(in PlaceOrder request)
    {
        if (state.Pause.Refuses(allowedInTradingPause: false) is not Rejection.None and Rejection paused) return paused;
        if (state.Markets.Find(request.Market) is not Market market) return Rejection.MarketNotFound;

        Rejection refused = state.Members.Resolve(request.Account, request.Shard ?? market.Listing.Shard, out Account account);
        if (refused != Rejection.None) return refused;
        if (account.Name.Shard != market.Listing.Shard) return Rejection.MarketNotFound;
        if (market.Refusal != Rejection.None) return market.Refusal;

        OrderState order = Draft(request, account, market);
        refused = CheckTerms(request, order, account, market);
        if (refused != Rejection.None) return refused;

        OrderGroup? group = request.Group is Guid id ? state.Groups.Find(id, account) : null;
        if (request.Group is not null && group is null) return WhyNoGroup(request.Group.Value, account);
        if (group is { IsTriggered: true }) return Rejection.OrderGroupTriggered;

        return Enter(request, ref order, account, market, group);
    }

    public Rejection Amend(in AmendOrder request)
    {
        Rejection refused = _finder.FindOpen(request.Order, allowedInTradingPause: false, out Order order);
        if (refused != Rejection.None) return refused;

        OrderState before = order.State;
        OrderState after = Redraft(request, before);
        refused = CheckTerms(request, after, order);
        if (refused != Rejection.None) return refused;

        if (after.Unfilled.IsZero)
        {
            recorder.Cancel(order, CancelReason.Requested, request.NewClientId);
            return Rejection.None;
        }

        bool keepsPlace = after.Price == before.Price && after.Quantity <= before.Quantity;
        OrderAmended amended = Showing(order.Market.Rested(after));
        if (keepsPlace)
        {
            recorder.Record(order, amended);
            return Rejection.None;
        }

        if (IsPostOnlyCross(after, order.Market)) return Rejection.PostOnlyCross;

        MatchPlan plan = matcher.Plan(after, order.Account, order.Market, order.Group);
        if (plan.RemainderCanceledFor == CancelReason.SelfTradeTaker) return Rejection.AmendWouldSelfTrade;
        refused = RiskCheck.Of(amended.Order, replaces: order, order.Account, order.Market, plan, recorder);
        if (refused != Rejection.None) return refused;

        recorder.Record(order, plan.RestsAtOnce ? amended : Showing(Matching(after)));
        matcher.Carry(plan, order);
        return Rejection.None;

        OrderAmended Showing(in OrderState shown) => new(shown, before.ClientId, before.Price, before.Quantity, keepsPlace);
    }

    private Rejection Enter(in PlaceOrder request, ref OrderState order, Account account, Market market, OrderGroup? group)
    {
        if (IsPostOnlyCross(order, market))
        {
            return request.PostOnlyCrossCancels
                ? AcceptAndCancel(request, order, CancelReason.PostOnlyCross)
                : Rejection.PostOnlyCross;
        }

        if (order.Has(OrderOptions.ReduceOnly))
        {
            Quantity closable = Quantity.Min(order.Quantity, order.Side.Closes(account.ExposureIn(market).Net));
            if (closable.IsZero) return AcceptAndCancel(request, order, CancelReason.NothingToReduce);
            order = order with { Quantity = closable, InitialQuantity = closable };
        }

        bool killed = order.TimeInForce == TimeInForce.FillOrKill
            && !matcher.CanFillWhole(order, account, market, group, request.MaxCost);

        // An order with a maximum cost can never spend more, so what it would have cost is no reason to refuse it.
        if (killed && request.MaxCost is not null) return AcceptAndCancel(request, order, CancelReason.FillOrKill);

        MatchPlan plan = matcher.Plan(order, account, market, group);
        OrderState rested = market.Rested(order);
        Rejection refused = RiskCheck.Of(rested, replaces: null, account, market, plan, recorder);
        if (refused != Rejection.None) return refused;
        if (killed) return AcceptAndCancel(request, order, CancelReason.FillOrKill);

        // A refused order has to leave no trace, so every new check goes above this line.
        matcher.Carry(plan, recorder.Record(new OrderAccepted(plan.RestsAtOnce ? rested : order), request.Operator));
        return Rejection.None;
    }

    private Rejection AcceptAndCancel(in PlaceOrder request, in OrderState order, CancelReason reason)
    {
        recorder.Cancel(recorder.Record(new OrderAccepted(order), request.Operator), reason);
        return Rejection.None;
    }

    private OrderState Draft(in PlaceOrder request, Account account, Market market)
    {
        TimeInForce timeInForce = request.MaxCost is null ? request.TimeInForce : TimeInForce.FillOrKill;
        Timestamp expiry = ExpiryOf(timeInForce, request.ExpiresAt);
        if (expiry <= state.Now && request.PastExpiryIsImmediate)
        {
            (timeInForce, expiry) = (TimeInForce.ImmediateOrCancel, Timestamp.Never);
        }

        return new OrderState
        {
            Id = new OrderId(state.Serials.Order + 1),
            Account = account.Id,
            Market = market.Id,
            Session = request.Session,
            Price = request.Price ?? market.Listing.Grid.WorstFor(request.Side),
            Side = request.Side,
            TimeInForce = timeInForce,
            SelfTradePrevention = request.SelfTradePrevention,
            Options = request.Options,
            Group = request.Group ?? Guid.Empty,
            ClientId = request.ClientId,
            InitialQuantity = request.Quantity,
            Quantity = request.Quantity,
            CreatedAt = state.Now,
            UpdatedAt = state.Now,
            ExpiresAt = expiry,
        };
    }

    private OrderState Redraft(in AmendOrder request, in OrderState order) => order with
    {
        Price = request.Price ?? order.Price,
        Quantity = request.Quantity ?? order.Quantity,
        ClientId = request.NewClientId.IsEmpty ? order.ClientId : request.NewClientId,
        TimeInForce = request.TimeInForce ?? order.TimeInForce,
        ExpiresAt = request.TimeInForce is TimeInForce changed ? ExpiryOf(changed, request.ExpiresAt) : order.ExpiresAt,
        UpdatedAt = state.Now,
    };

    private Rejection CheckTerms(in PlaceOrder request, in OrderState order, Account account, Market market)
    {
        if (order.Quantity <= Quantity.Zero || !market.Listing.Trades(order.Quantity)) return Rejection.InvalidQuantity;
        if (!market.Listing.Grid.Contains(order.Price)) return Rejection.InvalidPrice;
        if (order.ExpiresAt <= state.Now) return Rejection.ExpiryInThePast;

        bool canRest = order.TimeInForce is not (TimeInForce.ImmediateOrCancel or TimeInForce.FillOrKill);
        if (order.Has(OrderOptions.PostOnly) && !canRest) return Rejection.PostOnlyCannotRest;
        if (order.Has(OrderOptions.ReduceOnly) && request.TimeInForce != TimeInForce.ImmediateOrCancel)
        {
            return Rejection.ReduceOnlyMustBeImmediate;
        }

        if (_finder.IsTaken(account, order.ClientId, request.ClientIdScope)) return Rejection.DuplicateClientOrderId;

        Member member = account.Member;
        bool isFull = member.OpenOrders.Count >= rules.MaxOpenOrders
            && !member.IsHouse
            && member.RestingOrdersOn(market.Listing.Shard) >= rules.MaxOpenOrders;
        return isFull ? Rejection.TooManyOpenOrders : Rejection.None;
    }

    private Rejection WhyNoGroup(Guid id, Account account) =>
        rules.TellsOfOtherSubaccountsGroups
        && state.Groups.Find(id)?.Account is Account owner
        && (owner.Member, owner.Name.Shard) == (account.Member, account.Name.Shard)
            ? Rejection.OrderGroupOfOtherSubaccount
            : Rejection.OrderGroupNotFound;

    private Rejection CheckTerms(in AmendOrder request, in OrderState after, Order order)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan((byte)after.TimeInForce, (byte)TimeInForce.GoodTillDate, nameof(request));
        if (after.Quantity < after.Filled || !order.Market.Listing.Trades(after.Quantity)) return Rejection.InvalidAmendQuantity;
        if (!order.Market.Listing.Grid.Contains(after.Price)) return Rejection.InvalidPrice;
        if (after.ExpiresAt <= state.Now) return Rejection.ExpiryInThePast;
        if (_finder.IsTaken(order.Account, request.NewClientId, request.ClientIdScope, order))
        {
            return Rejection.DuplicateClientOrderId;
        }

        ref readonly OrderState before = ref order.State;
        bool changes = after.Price != before.Price
            || after.Quantity != before.Quantity
            || after.ExpiresAt != before.ExpiresAt
            || (request.RenamingIsAChange && after.ClientId != before.ClientId);
        return changes ? Rejection.None : Rejection.AmendChangesNothing;
    }

    private Timestamp ExpiryOf(TimeInForce timeInForce, Timestamp date) => timeInForce switch
    {
        TimeInForce.Day => NewYork.EndOfDay(state.Now),
        TimeInForce.GoodTillDate => date,
        _ => Timestamp.Never,
    };

    private static bool IsPostOnlyCross(in OrderState order, Market market) =>
        order.Has(OrderOptions.PostOnly) && market.Book.Crosses(order.Side, order.Price);

    private static OrderState Matching(in OrderState order) => order with { Status = OrderStatus.Matching, Hold = Money.Zero };
}
