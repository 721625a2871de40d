namespace Tossup.Engine;

/// <summary>Trades for the house under the same rules as anyone, and keeps it in funds.</summary>
internal sealed class HouseDesk(ExchangeState state, Recorder recorder, Cashier cashier, OrderDesk orders, Matcher matcher)
{
    private static readonly Money LowWater = new(Registrar.HouseFloat.Micros / 2);

    public Rejection Place(in PlaceHouseOrder request)
    {
        Rejection refused = FindTrading(request.Market, out Market market);
        if (refused == Rejection.None) refused = Check(request.Quote, market);
        if (refused == Rejection.None) refused = Fund(market, request.Quote.Quantity, request.Subaccount);
        return refused == Rejection.None ? Enter(market, request.Quote, request.TimeInForce, request.Subaccount) : refused;
    }

    public Rejection SetBook(SetHouseBook request)
    {
        Rejection refused = FindTrading(request.Market, out Market market);
        if (refused != Rejection.None) return refused;

        refused = request.Quotes.Select(quote => Check(quote, market)).FirstOrDefault(fault => fault != Rejection.None);
        if (refused != Rejection.None) return refused;
        if (HouseQuote.Best(request.Quotes, Side.Buy) >= HouseQuote.Best(request.Quotes, Side.Sell))
        {
            return Rejection.PostOnlyCross;
        }

        refused = Fund(market, new Quantity(request.Quotes.Sum(quote => quote.Quantity.Hundredths)));
        if (refused != Rejection.None) return refused;

        recorder.CancelAll(market.Book.Orders.Where(order => order.Account.Member.IsHouse), CancelReason.Requested);

        // Best first, so that a member's order in the way trades with the same quote however the book was written.
        foreach (HouseQuote quote in request.Quotes.OrderByDescending(quote => quote.Side.Pays(quote.Price)))
        {
            Enter(market, quote, TimeInForce.GoodTillCanceled);
        }

        return Rejection.None;
    }

    public Rejection Fill(FillOrder request)
    {
        Order? target = state.Orders.Find(request.Order);
        if (target?.State.Status == OrderStatus.Filled) return Rejection.OrderAlreadyFilled;
        if (target is not { State.IsOpen: true }) return Rejection.OrderNotFound;

        Rejection refused = FindTrading(target.Market.Id, out Market market);
        if (refused != Rejection.None) return refused;

        Quantity wanted = request.Quantity ?? target.State.Unfilled;
        if (wanted <= Quantity.Zero || wanted > target.State.Unfilled || !market.Listing.Trades(wanted))
        {
            return Rejection.InvalidQuantity;
        }

        // Orders ahead may be canceled on the way and not trade, so only a plan knows how many contracts come first.
        Quantity queued = market.Book[target.State.Side].QuantityAhead(target);
        Quantity ahead = new(PlanAgainst(target, queued + wanted).Steps
            .TakeWhile(step => step.Maker != target)
            .Sum(step => step.TakerFill.Fill.Quantity.Hundredths));
        MatchStep reached = PlanAgainst(target, ahead + wanted).Steps.Find(step => step.Maker == target);
        if (reached.Maker is null) return Rejection.OrderGroupTriggered;
        if (reached.MakerCanceledFor is not null) return Rejection.InsufficientBalance;
        if (ahead + wanted > Limits.MaxOrderQuantity) return Rejection.AmountTooLarge;

        var sweep = new HouseQuote(target.State.Side.Opposite(), target.State.Price, ahead + wanted);
        return Place(new PlaceHouseOrder(market.Id, sweep, TimeInForce.ImmediateOrCancel));
    }

    public Rejection Brief(BriefHouse request)
    {
        if (state.Markets.Find(request.Market) is not Market market) return Rejection.MarketNotFound;

        if (market.HouseBrief != request.Brief) recorder.Record(new HouseBriefed(market.Id, request.Brief));
        return Rejection.None;
    }

    /// <summary>Readies the house to honour a quote: it is paid, and its orders that would take it are pulled.</summary>
    public void MakeWayFor(Market market, HouseQuote quote)
    {
        Fund(market, quote.Quantity);
        IEnumerable<PriceLevel> crossed =
            market.Book[quote.Side.Opposite()].Levels.TakeWhile(level => level.IsWithin(quote.Side, quote.Price));
        recorder.CancelAll(
            crossed.SelectMany(level => level.Orders).Where(order => order.Account.Member.IsHouse), CancelReason.Requested);
    }

    private static Rejection Check(in HouseQuote quote, Market market)
    {
        if (quote.Quantity <= Quantity.Zero || !market.Listing.Trades(quote.Quantity)) return Rejection.InvalidQuantity;
        return market.Listing.Grid.Contains(quote.Price) ? Rejection.None : Rejection.InvalidPrice;
    }

    private Rejection FindTrading(MarketId id, out Market market)
    {
        market = state.Markets.Find(id)!;
        Rejection paused = state.Pause.Refuses(allowedInTradingPause: false);
        return paused != Rejection.None ? paused : market?.Refusal ?? Rejection.MarketNotFound;
    }

    /// <summary>
    /// After this, no order of up to that many contracts is refused for its risk: cost and fee are below face value.
    /// </summary>
    private Rejection Fund(Market market, Quantity contracts, int subaccount = 0)
    {
        Account house = AccountIn(market, subaccount);
        Quantity volume = house.FindPosition(market)?.Volume ?? Quantity.Zero;

        // What trades counts twice, as position and as volume.
        if (house.Contracts + volume + contracts + contracts > Limits.MaxContracts) return Rejection.AmountTooLarge;

        return house.Cash - house.Held >= contracts.FaceValue + LowWater
            ? Rejection.None
            : cashier.PayIn(house.Name, contracts.FaceValue + Registrar.HouseFloat);
    }

    private Rejection Enter(Market market, in HouseQuote quote, TimeInForce timeInForce, int subaccount = 0) =>
        orders.Place(new PlaceOrder
        {
            Account = new AccountRef(Member.House, subaccount),
            Market = market.Id,
            Side = quote.Side,
            Price = quote.Price,
            Quantity = quote.Quantity,
            TimeInForce = timeInForce,
        });

    private MatchPlan PlanAgainst(Order target, Quantity quantity) => matcher.Plan(
        new OrderState { Side = target.State.Side.Opposite(), Price = target.State.Price, Quantity = quantity },
        AccountIn(target.Market),
        target.Market,
        group: null);

    /// <summary>Where the house has no such account yet, an empty one that is no part of the state.</summary>
    private Account AccountIn(Market market, int subaccount = 0)
    {
        Member house = state.Members[Member.House];
        var name = new AccountName(house.Id, subaccount, Shard: market.Listing.Shard);
        return house.FindAccount(name) ?? new Account(default, name, house);
    }
}
