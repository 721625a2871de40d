namespace Tossup.Engine;

/// <summary>How large a quote is, and whether each party could bear it. Nothing is held until the orders are entered.</summary>
internal sealed class QuoteCosts(ExchangeState state, Recorder recorder, Rulebook rules)
{
    private readonly MatchPlan _noFills = new();

    /// <summary>What the request asks for, or else the most that its target cost buys opposite this bid.</summary>
    public Quantity SizeAt(Price bid, RfqTerms request)
    {
        if (request.TargetCost.IsZero) return request.Quantity;

        (Market market, Account account) = (state.Markets[request.Market], state.Members[request.Account]);
        long lot = market.Listing.TradesFractions ? 1 : Quantity.HundredthsPerContract;
        (long fits, long exceeds) = (0, Limits.MaxOrderQuantity.Hundredths / lot + 1);
        while (exceeds - fits > 1)
        {
            long lots = (fits + exceeds) / 2;
            var size = new Quantity(lots * lot);
            Money cost = request.Has(RfqOptions.CostExcludesFees)
                ? bid.Complement * size
                : CostOf(account, market, bid.Complement, size, isTaker: true);
            (fits, exceeds) = cost <= request.TargetCost ? (lots, exceeds) : (fits, lots);
        }

        return new Quantity(fits * lot);
    }

    public Rejection CheckMaker(Quote quote, Side makerSide, Quantity quantity) =>
        Check(quote.Account, quote.Request.Market, makerSide, quote.YesPriceOn(makerSide), quantity, isTaker: false);

    public Rejection CheckRequester(Quote quote, Side makerSide, Quantity quantity) => Check(
        quote.Request.Account, quote.Request.Market, makerSide.Opposite(), quote.YesPriceOn(makerSide), quantity, isTaker: true);

    private Rejection Check(AccountId accountId, MarketId marketId, Side side, Price price, Quantity quantity, bool isTaker)
    {
        (Account account, Market market) = (state.Members[accountId], state.Markets[marketId]);

        // The house is paid what it needs when its order is entered.
        if (account.Member.IsHouse || quantity.IsZero) return Rejection.None;

        var order = new OrderState
        {
            Side = side,
            Price = price,
            Quantity = quantity,
            Status = OrderStatus.Resting,
            Hold = CostOf(account, market, side.Pays(price), quantity, isTaker),
        };
        _noFills.Reset(Standing.Of(account, market));
        return RiskCheck.Of(order, replaces: null, account, market, _noFills, recorder);
    }

    private Money CostOf(Account account, Market market, Price paid, Quantity quantity, bool isTaker) =>
        (paid * quantity + market.Event.Fees.TradeFee(isTaker, paid, quantity, rules.TradeFeeStep))
            .CeilingTo(account.Name.Precision);
}
