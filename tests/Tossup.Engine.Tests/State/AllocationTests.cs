namespace Tossup.Engine.Tests;

public sealed class AllocationTests() : Story(Rulebooks.Classic)
{
    // Each round finishes three orders, so this turns over all the remembered ones and their timers several times.
    private const int Rounds = 50_000;

    private static readonly ClientOrderId[] Names = [ClientId("quote"), ClientId("moved"), ClientId("hit"), ClientId("pulled")];

    private readonly EventBuffer _events = new();

    [Fact]
    public void Steady_trading_allocates_nothing()
    {
        var listing = new EventListing("RACE", "RACE") { Netting = NettingType.MutuallyExclusive };
        FeeSchedule fees = FeeSchedule.Standard with { Type = FeeType.QuadraticWithMakerFees };
        MarketId market = Lists(listing, fees, new MarketSetup(new MarketListing("HARE", "RACE"), Open))[0];
        Assert.All([Maya, Tom], trader => trader.Deposits(1_000_000).ShouldSucceed());
        Maya.SwitchesNetting(on: true);
        Guid group = Maya.CreatesOrderGroup(limit: 1_000_000).Id;
        var engine = new Exchange(Exchange.FromSnapshot(), Exchange.Rules);

        Trade(engine, market, group);

        // The runtime allocates on this thread now and then, so the better of two runs is judged.
        Assert.Equal(0, Math.Min(AllocatedByTrading(), AllocatedByTrading()));
        Assert.Equal(Contracts(3 * Rounds * 3), engine.State.Markets[market].Tape.Volume);
        Assert.Empty(Audit.Violations(engine.State));

        long AllocatedByTrading()
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            Trade(engine, market, group);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }
    }

    /// <summary>Quotes, amends, decreases, fills, cancels and refusals, within one minute of the tape.</summary>
    private void Trade(Exchange engine, MarketId market, Guid group)
    {
        for (int round = 0; round < Rounds; round++)
        {
            Side side = round % 2 == 0 ? Side.Buy : Side.Sell;
            var quote = new PlaceOrder
            {
                Account = Maya.Ref,
                Market = market,
                Side = side,
                Price = PriceOf(0.50m),
                Quantity = Contracts(5),
                ClientId = Names[0],
                TimeInForce = TimeInForce.Day,
                Group = group,
            };
            var named = new OrderRef { Account = Maya.Ref, ClientId = Names[0] };
            Price moved = Price.FromCenticents(4000 + round % 20 * 100);

            Run(engine, quote);
            Run(engine, quote, Rejection.DuplicateClientOrderId);
            Run(engine, new AmendOrder { Order = named, Price = moved, Quantity = Contracts(6), NewClientId = Names[1] });
            Run(engine, new DecreaseOrder(named with { ClientId = Names[1] }, DecreaseMode.To, Contracts(3)));
            Run(engine, new PlaceOrder
            {
                Account = Tom.Ref,
                Market = market,
                Side = side.Opposite(),
                Price = null,
                Quantity = Contracts(3),
                ClientId = Names[2],
                TimeInForce = TimeInForce.FillOrKill,
            });
            Run(engine, quote with { ClientId = Names[3] });
            Run(engine, new CancelOrder(named with { ClientId = Names[3] }));
        }

        // A new window, so that the next run's fills take the room of these.
        Run(engine, new CancelOrder(new OrderRef { Account = Maya.Ref }), Rejection.OrderNotFound, OrderGroup.Window);
    }

    private void Run<T>(Exchange engine, T command, Rejection expected = Rejection.None, TimeSpan later = default)
        where T : ICommand
    {
        _events.Clear();
        Rejection rejection = engine.Execute(command, engine.State.Now + later, _events);
        if (rejection != expected) Assert.Fail($"{command} got {rejection}.");
    }
}
