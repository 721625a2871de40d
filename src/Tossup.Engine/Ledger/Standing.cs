namespace Tossup.Engine;

internal readonly record struct TradeTerms(TradeId Id, Market Market, Price Price, Quantity Quantity, Side TakerSide);

/// <summary>A fill, and its order's <see cref="OrderState.RoundingCarry"/> after it.</summary>
internal readonly record struct PricedFill(Fill Fill, Money RoundingCarry);

/// <summary>A working copy of all that trading in one market can change in an account. Fills are priced against it.</summary>
internal struct Standing
{
    public Money Cash;
    public Quantity Net;
    public Money Cost;
    public Money EarlyReturn;

    public static Standing Of(Account account, Market market)
    {
        Exposure exposure = account.ExposureIn(market);
        return new Standing
        {
            Cash = account.Cash,
            Net = exposure.Net,
            Cost = exposure.Cost,
            EarlyReturn = account.EarlyReturnIn(market.Event),
        };
    }

    /// <summary>Prices one side of a trade, and moves this copy past it.</summary>
    public PricedFill Take(in TradeTerms trade, bool isTaker, Account account, Money roundingCarry, Rulebook rules)
    {
        Side side = isTaker ? trade.TakerSide : trade.TakerSide.Opposite();
        Price paid = side.Pays(trade.Price);
        Quantity closed = Quantity.Min(trade.Quantity, side.Closes(Net));
        Quantity net = Net + side.PositionChange(trade.Quantity);
        Money earlyReturn = Netting.DueTo(account, trade.Market.Event, instead: (trade.Market, net));

        var fill = new Fill
        {
            Trade = trade.Id,
            Price = trade.Price,
            IsTaker = isTaker,
            Quantity = trade.Quantity,
            Cost = paid * trade.Quantity,
            ClosingReturn = closed.FaceValue,
            NettingReturn = earlyReturn - EarlyReturn,
            RealizedProfit = paid.Complement * closed - CostOf(closed),
            Position = net,
        };
        Money tradeFee = trade.Market.Event.Fees.TradeFee(isTaker, trade.Price, trade.Quantity, rules.TradeFeeStep);
        FeeRounding fees = FeeRounding.Of(fill.BalanceChange, tradeFee, roundingCarry, account.Name.Precision, rules.RebateStep);
        fill = fill with { Fee = fees.NetFee };

        (Cash, Net, Cost, EarlyReturn) = (Cash + fill.BalanceChange, net, Cost + fill.PositionCostChange, earlyReturn);
        return new PricedFill(fill, fees.Carry);
    }

    private readonly Money CostOf(Quantity closed) =>
        closed.IsZero ? Money.Zero : new((long)(Math.BigMul(Cost.Micros, closed.Hundredths) / Net.Magnitude.Hundredths));
}
