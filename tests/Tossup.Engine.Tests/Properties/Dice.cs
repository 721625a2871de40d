namespace Tossup.Engine.Tests;

/// <summary>Turns one seed into one command. It looks at the model, so that most commands are about things that exist.</summary>
/// <param name="busyEvent">Most orders go to one event, so that its books cross and its positions net.</param>
internal sealed class Dice(int seed, Model model, string busyEvent)
{
    private readonly Random _random = new(seed);

    public bool OneIn(int times) => _random.Next(times) == 0;

    public decimal Wait() => Pick(0.000001m, 1, 1, 5, 5, 10, 14.999999m, 15, 30);

    public ICommand Command()
    {
        // Left to chance, a pause would swallow most of a run.
        if (model.Pause != default && OneIn(4)) return new SetPause(Pick(Enum.GetValues<PauseKind>()), Paused: false);
        if (model.Markets.Find(market => market.Status == MarketStatus.Inactive) is ModelMarket paused && OneIn(15))
        {
            return new ChangeMarket(paused.Id, MarketAction.Resume);
        }

        if (model.Markets.Find(market => market.Status == MarketStatus.Determined) is ModelMarket pending && OneIn(60))
        {
            return new ChangeMarket(pending.Id, MarketAction.Dispute);
        }

        if (model.Groups.Count < 6 && OneIn(5)) return new CreateOrderGroup(RefTo(Account().Name), GroupLimit());

        return _random.Next(1000) switch
        {
            < 620 => Order(),
            < 760 => Amend(),
            < 790 => new CancelOrder(Existing().Ref),
            < 820 => new DecreaseOrder(Existing().Ref, Pick(DecreaseMode.By, DecreaseMode.To), Count()),
            < 845 => new CreateOrderGroup(RefTo(Account().Name), GroupLimit()),
            < 890 => GroupChange(),
            < 893 => new CancelSessionOrders(new KeyId(_random.Next(1, 5))),
            < 896 => new CancelMemberOrders(RefTo(Account().Name), OneIn(2) ? Market().Id : null),
            < 920 => new Deposit(RefTo(Account().Name), Amount()),
            < 945 => Withdrawal(),
            < 965 => new Transfer(new MemberId(2), _random.Next(2), _random.Next(2), Amount(), $"{_random.Next(12)}"),
            < 985 => new SetNetting(RefTo(Account().Name), Enabled: !OneIn(3)),
            < 990 => new SetPause(Pick(Enum.GetValues<PauseKind>()), Paused: true),
            < 994 => new ChangeMarket(Market().Id, Pick(Enum.GetValues<MarketAction>())),
            _ => Result(Pick([.. model.Markets]).Id, settleNow: OneIn(2)),
        };
    }

    public DetermineMarket Result(MarketId market, bool settleNow)
    {
        decimal[] values = [0.3333m, 0.50m, 0.6667m, .. model.Markets.Select(other => other.Value).OfType<decimal>()];
        MarketResult result = Pick(MarketResult.Yes, MarketResult.No, MarketResult.Scalar);
        return new DetermineMarket(market, result, PriceOf(Pick(values)), settleNow);
    }

    private PlaceOrder Order()
    {
        (AccountName account, ModelMarket market, Side side) = (Account().Name, Market(), Pick(Side.Buy, Side.Sell));
        ModelGroup[] groups = [.. model.Groups.Where(group => !group.IsTriggered && group.Account == account)];
        if (OneIn(20)) groups = [.. model.Groups];

        // Most orders only quote, so that the others have several makers to sweep.
        bool takes = OneIn(3);
        TimeInForce life = takes || OneIn(3) ? Pick(Enum.GetValues<TimeInForce>()) : TimeInForce.GoodTillCanceled;
        Quantity count = takes && OneIn(2) ? Count() + Count() + Count() : Count();
        return new PlaceOrder
        {
            Account = RefTo(account),
            Market = market.Id,
            Side = side,
            Price = OneIn(30) ? null : Price(market, side, takes),
            Quantity = count,
            ClientId = Name(),
            Session = OneIn(2) ? new KeyId(account.Member.Number - 1) : default,
            TimeInForce = life,
            ExpiresAt = Expiry(),
            Options = Sometimes(OrderOptions.PostOnly, oneIn: 12)
                | Sometimes(OrderOptions.CancelOnPause, oneIn: 6)
                | Sometimes(OrderOptions.NoShortSale, oneIn: 30)
                | Sometimes(OrderOptions.ReduceOnly, oneIn: life == TimeInForce.ImmediateOrCancel ? 3 : 100),
            SelfTradePrevention = Pick(Enum.GetValues<SelfTradePrevention>()),
            Group = groups.Length > 0 && !OneIn(3) ? Pick(groups).Id : null,
            MaxCost = takes && OneIn(6) ? PriceOf(_random.Next(51, 57) / 100m) * count : null,
            PastExpiryIsImmediate = OneIn(2),
            PostOnlyCrossCancels = OneIn(2),
        };
    }

    private AmendOrder Amend()
    {
        (OrderRef named, ModelOrder? order) = Existing();
        return new AmendOrder
        {
            Order = named,
            Price = OneIn(3) ? null : Price(model[named.Market!.Value], order?.Terms.Side ?? default, crosses: OneIn(2)),
            Quantity = OneIn(2) ? null : OneIn(6) ? Contracts(order?.Filled ?? 0) : Count(),
            NewClientId = Name(),
            TimeInForce = OneIn(8) ? Pick(TimeInForce.GoodTillCanceled, TimeInForce.Day, TimeInForce.GoodTillDate) : null,
            ExpiresAt = Expiry(),
            RenamingIsAChange = OneIn(2),
        };
    }

    /// <summary>Mostly an open order of the caller's, and sometimes a finished one, another's, or none.</summary>
    private (OrderRef Ref, ModelOrder? Order) Existing()
    {
        ModelOrder[] orders = [.. OneIn(8) ? model.Orders : model.Open];
        var named = new OrderRef { Account = RefTo(Account().Name), Id = OrderId.Unknown, Market = Market().Id };
        if (orders.Length == 0) return (named, null);

        ModelOrder order = Pick(orders);
        named = named with { Id = order.Id, Market = order.Market };
        if (OneIn(20)) return (named, order);

        named = named with { Account = RefTo(order.Account) };
        bool byName = order.IsOpen && !order.ClientId.IsEmpty && OneIn(2);
        return (byName ? named with { Id = default, ClientId = order.ClientId } : named, order);
    }

    private ChangeOrderGroup GroupChange()
    {
        if (model.Groups.Find(each => !each.IsTriggered && each.Fills.Length > 0) is ModelGroup traded && OneIn(3))
        {
            Quantity nearItsVolume = Contracts(decimal.Round(traded.Fills.Sum(fill => fill.Count)) + _random.Next(-1, 2));
            return new ChangeOrderGroup(RefTo(traded.Account), traded.Id, OrderGroupAction.UpdateLimit, nearItsVolume);
        }

        ModelGroup? group = model.Groups.Count == 0 ? null : Pick([.. model.Groups]);
        OrderGroupAction action = group?.IsTriggered == true && !OneIn(4)
            ? OrderGroupAction.Reset
            : Pick(Enum.GetValues<OrderGroupAction>()[1..]);
        AccountName caller = group is null || OneIn(10) ? Account().Name : group.Account;
        return new ChangeOrderGroup(RefTo(caller), group?.Id ?? Guid.Empty, action, GroupLimit());
    }

    // Taking out all that is free leaves an account where rounding or netting can overdraw it.
    private Withdraw Withdrawal()
    {
        ModelAccount account = Pick([.. model.Accounts.Skip(1)]);
        decimal free = account.Cash - model.Held(account.Name);
        return new Withdraw(RefTo(account.Name), OneIn(2) ? Amount() : Dollars(free - free % account.Precision));
    }

    private static AccountRef RefTo(AccountName name) => new(name.Member, name.Subaccount, name.Customer);

    private ModelAccount Account() => Pick([.. model.Accounts]);

    private ModelMarket Market()
    {
        ModelMarket[] open = [.. model.Markets.Where(market => market.Status == MarketStatus.Active)];
        ModelMarket[] busy = [.. open.Where(market => market.Listing.EventTicker == busyEvent)];
        return open.Length == 0 || OneIn(12) ? Pick([.. model.Markets]) : Pick(busy.Length > 0 ? busy : open);
    }

    private Price Price(ModelMarket market, Side side, bool crosses)
    {
        decimal fraction = OneIn(40) || (market.Prices.Length > 99 && OneIn(3)) ? Pick(0.003m, 0.0007m) : 0;
        decimal paid = (crosses ? _random.Next(50, 55) : _random.Next(46, 50)) / 100m - fraction;
        return PriceOf(side == Side.Buy ? paid : 1 - paid);
    }

    private Quantity Count() => Contracts(OneIn(60) ? 0 : OneIn(4) ? _random.Next(1, 300) / 100m : _random.Next(1, 9));

    private Quantity GroupLimit() => Contracts(_random.Next(0, 13));

    private Money Amount() => Dollars(OneIn(8) ? Pick(0, 0.0001m, 0.00001m) : _random.Next(1, 1200) / 100m);

    private ClientOrderId Name() => OneIn(2) ? default : ClientId($"order-{_random.Next(60)}");

    private Timestamp Expiry() => model.Now + Seconds(Pick(-1, 0, 1, 5, 15, 30, 60));

    private OrderOptions Sometimes(OrderOptions option, int oneIn) => OneIn(oneIn) ? option : OrderOptions.None;

    private T Pick<T>(params T[] choices) => choices[_random.Next(choices.Length)];
}
