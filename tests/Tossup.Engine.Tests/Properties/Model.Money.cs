namespace Tossup.Engine.Tests;

internal sealed partial record Model
{
    public decimal Held(AccountName account) => Needs(Open.Where(order => order.Account == account), withFees: true);

    public decimal NetOf(AccountName account, MarketId market) =>
        Positions.Find(position => position.Account == account && position.Market == market)?.Net ?? 0;

    public decimal EarlyReturns(ModelAccount account) =>
        Markets.Select(market => market.Listing.EventTicker).Distinct().Sum(ticker => EarlyReturn(account, ticker));

    /// <summary>The least that the positions pay, found by trying every outcome that the event's type allows.</summary>
    private decimal EarlyReturn(ModelAccount account, string eventTicker)
    {
        ModelMarket[] markets = ByStrike(eventTicker);
        if (!account.Nets || markets[0].Netting == NettingType.None) return 0;

        // No scalar result is worse than one at an extreme, and these are all the extremes there are.
        decimal[] paid = [.. markets.Where(IsSettled).Select(market => market.Value!.Value)];
        decimal[] extremes = [.. paid.Append(0).Append(1).Append(Math.Max(0, 1 - paid.Sum())).Distinct()];
        IEnumerable<decimal[]> outcomes = [[]];
        foreach (ModelMarket market in markets)
        {
            decimal[] values = IsSettled(market) ? [market.Value!.Value] : extremes;
            outcomes = outcomes.SelectMany(_ => values, decimal[] (outcome, value) => [.. outcome, value]);
        }

        decimal[] nets = [.. markets.Select(market => NetOf(account.Name, market.Id))];
        return outcomes.Where(outcome => IsPossible(markets[0].Netting, outcome)).Min(outcome => nets.Zip(outcome, Payout).Sum());
    }

    private static bool IsSettled(ModelMarket market) => market.Status == MarketStatus.Finalized;

    private static decimal Payout(decimal net, decimal value) => net > 0 ? net * value : -net * (1 - value);

    private static bool IsPossible(NettingType type, decimal[] byStrike) => type switch
    {
        NettingType.MutuallyExclusive => byStrike.Sum() <= 1,
        NettingType.Directional => byStrike.SequenceEqual(byStrike.OrderDescending()),
        _ => true,
    };

    private ModelMarket[] ByStrike(string eventTicker) =>
        [.. Markets.Where(market => market.Listing.EventTicker == eventTicker).OrderBy(market => market.Listing.Strike)];

    private ModelPosition PositionOf(AccountName account, MarketId market)
    {
        bool IsIt(ModelPosition position) => position.Account == account && position.Market == market;
        if (!Positions.Exists(IsIt)) Positions.Add(new ModelPosition(account, market));
        return Positions.Find(IsIt)!;
    }

    /// <summary>What orders would cost per market and side, less $1 for each contract that they would close.</summary>
    private decimal Needs(IEnumerable<ModelOrder> orders, bool withFees) =>
        orders.GroupBy(order => (order.Account, order.Market, order.Sign)).Sum(side =>
        {
            (AccountName account, MarketId market, int sign) = side.Key;
            decimal cost = side.Sum(order => order.Pays(order.Price) * order.Left);
            decimal fees = side.Sum(order => Ceiling(this[market].Fee(isTaker: false, order.Price, order.Left), 0.0001m));
            decimal closes = Math.Clamp(-sign * NetOf(account, market), 0, side.Sum(order => order.Left));
            return Math.Max(0, cost + (withFees ? fees : 0) - closes);
        });

    private decimal AtRisk(AccountName account, MarketId market, ModelOrder[] orders) =>
        PositionOf(account, market).Cost + Needs(orders.Where(order => order.Market == market), withFees: false);

    private Rejection Transfer(Transfer request)
    {
        if (Pause.Exchange) return Rejection.ExchangePaused;
        if (TransferIds.Contains((request.Member, request.ClientId))) return Rejection.DuplicateTransfer;
        if (request.From == request.To) return Rejection.TransferToSameAccount;

        TransferIds = [.. TransferIds, (request.Member, request.ClientId)];
        return Move(new AccountName(request.Member, request.From), new AccountName(request.Member, request.To), request.Amount);
    }

    private Rejection Move(AccountName? from, AccountName? to, Money amount)
    {
        decimal dollars = amount.ToDecimal();
        if (dollars <= 0 || dollars % this[from ?? to!.Value].Precision != 0) return Rejection.InvalidAmount;
        if (to is AccountName payee) this[payee].Cash += dollars;
        return from is AccountName payer ? Credit(this[payer], -dollars) : Rejection.None;
    }

    private Rejection Switch(SetNetting request)
    {
        if (Pause.Exchange) return Rejection.ExchangePaused;

        ModelAccount account = this[request.Account.NameOn(0)];
        decimal before = EarlyReturns(account);
        account.Nets = request.Enabled;
        return Credit(account, Floor(EarlyReturns(account) - before, account.Precision));
    }

    private Rejection Credit(ModelAccount account, decimal dollars)
    {
        account.Cash += dollars;
        return dollars < 0 && account.Cash < Held(account.Name) ? Rejection.InsufficientBalance : Rejection.None;
    }
}
