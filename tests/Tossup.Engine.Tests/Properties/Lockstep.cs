namespace Tossup.Engine.Tests;

/// <summary>Gives the engine and the model the same commands, and fails at the first thing on which they differ.</summary>
internal sealed class Lockstep
{
    private readonly Scenario _exchange;
    private readonly Observer _observer = new();
    private readonly Action<object, Outcome> _report;
    private Model _model;

    private Lockstep(Rulebook rules, Action<object, Outcome> report)
    {
        rules = rules with { MaxOpenOrders = 10, MaxOrderGroups = 3 };
        (_exchange, _report) = (new Scenario(rules, World.Start), report);
        _exchange.Run(World.Setup).ShouldSucceed();
        _model = Model.Of(World.Setup, rules, State.Ids);
        foreach (Event happened in _exchange.Events) _observer.See(happened);
    }

    private ExchangeState State => _exchange.State;

    /// <summary>Takes a step for each seed, and then settles every market.</summary>
    public static void Run(Rulebook rules, int[] seeds, Action<object, Outcome>? report = null)
    {
        var run = new Lockstep(rules, report ?? delegate { });
        string busyEvent = World.Setup.Events[seeds[0] % World.Setup.Events.Count].Ticker;
        foreach (int seed in seeds) run.Step(new Dice(seed, run._model, busyEvent));

        run._exchange.ShouldBeSound();
        run.SettleEverything(new Random(seeds[0]));
        run._exchange.ShouldBeSound();
    }

    private void Step(Dice dice)
    {
        if (dice.OneIn(100)) _exchange.Restart();
        if (!dice.OneIn(20))
        {
            Execute(dice.Command());
            return;
        }

        Timestamp later = _exchange.Now + Seconds(dice.Wait());
        _model = _model.AdvancedTo(later);
        Compare(later, _exchange.AdvanceTo(later), Rejection.None);
    }

    private void SettleEverything(Random random)
    {
        for (int attempt = 0; attempt < 1000; attempt++)
        {
            ModelMarket[] unsettled = [.. _model.Markets.Where(market => market.Status != MarketStatus.Finalized)];
            if (unsettled.Length == 0) break;

            MarketId next = unsettled[random.Next(unsettled.Length)].Id;
            Execute(new Dice(random.Next(), _model, busyEvent: "").Result(next, settleNow: true));
        }

        Assert.All(State.Members.Accounts, account =>
        {
            Assert.Empty(account.Positions);
            Assert.Equal(_observer.StatementOf(account.Id), account.Cash);
        });
    }

    private void Execute(ICommand command)
    {
        (_model, Rejection expected) = _model.Run(command);
        Compare(command, _exchange.Run(command), expected);
    }

    private void Compare(object step, Outcome outcome, Rejection expected)
    {
        _report(step, outcome);
        foreach (Event happened in outcome.Events) _observer.See(happened);
        try
        {
            Assert.Equal(expected, outcome.Rejection);
            CompareEvents(outcome);
            CompareMarkets();
            CompareAccounts();
            Assert.Empty(Audit.Violations(State));
        }
        catch (Xunit.Sdk.XunitException difference)
        {
            Assert.Fail($"The engine and the model differ.\n{difference.Message}\nThe step was {step}");
        }
    }

    private void CompareEvents(Outcome outcome)
    {
        IEnumerable<Traded> trades =
            from happened in outcome.Events
            where happened.Kind == EventKind.OrderFilled
            let fill = happened.Filled.Fill
            select new Traded(
                happened.Order.Id, fill.Price.ToDecimal(), fill.Quantity.ToDecimal(),
                fill.Fee.ToDecimal(), fill.NettingReturn.ToDecimal(), fill.BalanceChange.ToDecimal());
        IEnumerable<Ended> cancels =
            from happened in outcome.Events
            where happened.Kind == EventKind.OrderCanceled
            orderby happened.Order.Id.Number
            select new Ended(happened.Order.Id, happened.Canceled.Reason);
        IEnumerable<Paid> payouts =
            from settled in outcome.Notices<PositionSettled>()
            select new Paid(State.Members[settled.Account].Name, settled.Market, settled.Payout.ToDecimal());

        Same(_model.Log.OfType<Traded>(), trades);
        Same(_model.Log.OfType<Ended>().OrderBy(ended => ended.Order.Number), cancels);
        Same(_model.Log.OfType<Paid>(), payouts);
    }

    private void CompareMarkets()
    {
        Same(_model.Markets.Select(market => market.Status), State.Markets.All.Select(market => market.Phase.Status));
        Same(
            _model.Groups.Select(group => (group.Id, group.Limit, group.IsTriggered)),
            State.Groups.All.OrderBy(group => group.Number).Select(each => (each.Id, each.Limit.ToDecimal(), each.IsTriggered)));

        foreach ((Market market, Side side) in State.Markets.All.SelectMany(_ => Enum.GetValues<Side>(), ValueTuple.Create))
        {
            PriceLevel[] levels = [.. market.Book[side].Levels];
            IEnumerable<OrderState> queue = levels.SelectMany(level => level.Orders).Select(order => order.State);
            Same(
                _model.Book(market.Id, side).Select(order => (order.Id, order.Price, order.Left, order.ClientId)),
                queue.Select(order => (order.Id, order.Price.ToDecimal(), order.Remaining.ToDecimal(), order.ClientId)));
            Same(levels.Select(level => (level.Price, level.Quantity)), _observer.Levels(market.Id, side));
        }
    }

    private void CompareAccounts()
    {
        decimal assets = _observer.Fees.ToDecimal() + _model.Positions.Sum(position => Math.Max(0, position.Net));
        foreach (ModelAccount expected in _model.Accounts)
        {
            Account account = State.Members[expected.Name.Member].FindAccount(expected.Name)!;
            Assert.Equal(expected.Cash, account.Cash.ToDecimal());
            Assert.Equal(_model.Held(expected.Name), account.Held.ToDecimal());
            Assert.True(account.Cash >= Money.Zero, "Cash is negative.");
            assets += account.Cash.ToDecimal() - _model.EarlyReturns(expected);
        }

        Assert.Equal(_observer.Deposits.ToDecimal(), assets);
        Same(_model.Positions.Select(position => (position.Net, position.Cost)), _model.Positions.Select(InEngine));
    }

    private (decimal Net, decimal Cost) InEngine(ModelPosition position)
    {
        Account account = State.Members[position.Account.Member].FindAccount(position.Account)!;
        PositionTotals totals = account.FindPosition(State.Markets[position.Market])?.Totals ?? default;
        return (totals.Net.ToDecimal(), totals.Cost.ToDecimal());
    }

    // The assertion alone is too slow to make some twenty times a step.
    private static void Same<T>(IEnumerable<T> expected, IEnumerable<T> actual)
    {
        if (expected.SequenceEqual(actual)) return;

        Assert.Fail($"Expected {string.Join(", ", expected)}\nbut got {string.Join(", ", actual)}");
    }
}
