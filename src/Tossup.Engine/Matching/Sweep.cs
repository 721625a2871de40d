namespace Tossup.Engine;

/// <summary>Walks the far side of a book in price-time order to plan one incoming order. It changes nothing.</summary>
internal sealed class Sweep(ExchangeState state, Rulebook rules)
{
    private readonly MatchPlan _plan = new();
    private readonly Overlay<Account, Standing> _makers = new();
    private readonly Overlay<OrderGroup, (Quantity Volume, bool Tripped)> _groups = new();
    private Money _roundingCarry;
    private long _lastTrade;

    /// <param name="ownOrdersCount">Takes the trader's own orders as filled, only to measure the volume on offer.</param>
    public MatchPlan Plan(in OrderState order, Account taker, Market market, OrderGroup? group, bool ownOrdersCount)
    {
        _plan.Reset(Standing.Of(taker, market));
        _makers.Clear();
        _groups.Clear();
        (_roundingCarry, _lastTrade) = (order.RoundingCarry, state.Serials.Trade);

        CancelReason? stopped = Walk(order, taker, market, group, ownOrdersCount);
        _plan.RemainderCanceledFor = stopped ?? order.TimeInForce switch
        {
            TimeInForce.ImmediateOrCancel => CancelReason.ImmediateOrCancel,
            TimeInForce.FillOrKill => CancelReason.FillOrKill,
            _ => null,
        };
        return _plan;
    }

    /// <summary>Returns what stopped the order, if it was neither filled nor out of prices.</summary>
    private CancelReason? Walk(in OrderState order, Account taker, Market market, OrderGroup? group, bool ownOrdersCount)
    {
        BookSide far = market.Book[order.Side.Opposite()];
        for (PriceLevel? level = far.Best; level?.IsWithin(order.Side, order.Price) == true; level = far.Behind(level))
        {
            for (Order? maker = level.Queue.First; maker is not null; maker = level.Queue.After(maker))
            {
                // The trigger that an earlier step plans will have canceled this order already.
                if (maker.Group is not null && WindowOf(maker.Group).Tripped) continue;

                Quantity quantity = Quantity.Min(order.Unfilled - _plan.Filled, maker.State.Unfilled);
                if (!taker.IsSameTraderAs(maker.Account))
                {
                    _plan.Steps.Add(Trade(taker, group, maker, quantity));

                    // Where the house meets itself in one group, it can be the maker's side that trips it.
                    if (group is not null && WindowOf(group).Tripped) return CancelReason.OrderGroup;
                }
                else if (ownOrdersCount)
                {
                    _plan.Filled += quantity;
                }
                else if (order.SelfTradePrevention == SelfTradePrevention.Maker)
                {
                    _plan.Steps.Add(new MatchStep(maker) { MakerCanceledFor = CancelReason.SelfTradeMaker });
                }
                else
                {
                    return CancelReason.SelfTradeTaker;
                }

                if (_plan.Filled == order.Unfilled) return null;
            }
        }

        return null;
    }

    private MatchStep Trade(Account taker, OrderGroup? takerGroup, Order maker, Quantity quantity)
    {
        ref readonly OrderState resting = ref maker.State;
        var trade = new TradeTerms(new TradeId(_lastTrade + 1), maker.Market, resting.Price, quantity, resting.Side.Opposite());

        // The taker goes first, as in the events. It matters when the house is on both sides.
        Standing takerAfter = _plan.Taker;
        PricedFill takerFill = takerAfter.Take(trade, isTaker: true, taker, _roundingCarry, rules);
        Standing makerAfter = maker.Account == taker ? takerAfter : StandingOf(maker);
        PricedFill makerFill = makerAfter.Take(trade, isTaker: false, maker.Account, resting.RoundingCarry, rules);
        if (makerAfter.Cash < Money.Zero) return new MatchStep(maker) { MakerCanceledFor = CancelReason.InsufficientBalance };

        StandingOf(maker) = makerAfter;
        _plan.Taker = maker.Account == taker ? makerAfter : takerAfter;
        _plan.Filled += quantity;
        _plan.Spent += takerFill.Fill.Cost + takerFill.Fill.Fee;
        _plan.LowestCash = Money.Min(_plan.LowestCash, takerAfter.Cash);
        _roundingCarry = takerFill.RoundingCarry;
        _lastTrade++;

        return new MatchStep(maker)
        {
            TakerFill = takerFill,
            MakerFill = makerFill,
            TrippedTakerGroup = takerGroup is not null && Trips(takerGroup, quantity) ? takerGroup : null,
            TrippedMakerGroup = maker.Group is not null && Trips(maker.Group, quantity) ? maker.Group : null,
        };
    }

    private ref Standing StandingOf(Order maker)
    {
        ref Standing standing = ref _makers.For(maker.Account, out bool isNew);
        if (isNew) standing = Standing.Of(maker.Account, maker.Market);
        return ref standing;
    }

    /// <summary>Adds to what this sweep has traded for a group, and says whether that has tripped it.</summary>
    private bool Trips(OrderGroup group, Quantity traded)
    {
        ref (Quantity Volume, bool Tripped) window = ref WindowOf(group);
        window.Volume += traded;
        window.Tripped = rules.Trips(window.Volume, group.Limit);
        return window.Tripped;
    }

    private ref (Quantity Volume, bool Tripped) WindowOf(OrderGroup group)
    {
        ref (Quantity Volume, bool Tripped) window = ref _groups.For(group, out bool isNew);
        if (isNew) window.Volume = group.VolumeAt(state.Now);
        return ref window;
    }
}
