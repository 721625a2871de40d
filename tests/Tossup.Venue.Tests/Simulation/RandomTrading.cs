using Tossup.Engine;
using static Tossup.Venue.Tests.TestVenue;

namespace Tossup.Venue.Tests.Simulation;

/// <summary>
/// Commands of every kind, many of them refused, for the members and markets of <see cref="TestVenue.Weather"/>.
/// </summary>
internal sealed class RandomTrading(Random random)
{
    public void Step(Transaction now)
    {
        if (now.State.Markets.All.Count == 0)
        {
            now.Execute(Weather);
            return;
        }

        var account = new AccountRef(OneOf(Maya, Tom), OneOf(0, 0, 1));
        Member member = now.State.Members[account.Member];
        MarketId market = new(now.State.Markets.All.Count - random.Next(2));
        Guid group = member.Groups.LastOrDefault()?.Id ?? Guid.Empty;
        OrderId open = now.State.Orders.OpenOrdersOf(member).FirstOrDefault()?.State.Id ?? OrderId.Unknown;
        var order = new OrderRef { Account = account, Id = open };
        Money amount = Money.FromDollars(random.Next(1, 50));
        byte[] note = new byte[OneOf(0, 3, 200)];
        random.NextBytes(note);
        now.Execute<ICommand>(random.Next(40) switch
        {
            < 22 => Order(account, market, now.Now) with { Group = random.Next(4) == 0 ? group : null },
            < 25 => new AmendOrder
            {
                Order = order,
                Price = Cents(random.Next(48, 53)),
                Quantity = new Quantity(random.Next(900)),
            },
            < 27 => new CancelOrder(order, ClientId()),
            27 => new CreateOrderGroup(account, Quantity.FromContracts(random.Next(5, 40))),
            28 => new ChangeOrderGroup(account, group, (OrderGroupAction)random.Next(2, 6), Quantity.FromContracts(20)),
            29 => new Deposit(account, amount),
            30 => new Withdraw(account, amount),
            31 => new Transfer(account.Member, From: 0, To: 1, amount, $"transfer {random.Next(20)}"),
            32 => new TransferBetweenShards(account.Member, FromShard: 0, ToShard: 1, amount),
            33 or 34 => new SetNetting(account, Enabled: random.Next(3) > 0),
            35 => new SetPause(PauseKind.Trading, Paused: !now.State.Pause.Trading && random.Next(4) == 0),
            36 => new CancelOnDisconnect(MayasKey),
            37 => new RegisterKey(account.Member, "public key", KeyScopes.Read, account.Subaccount, "bot"),
            38 => new RevokeKey(account.Member, now.State.Members.Keys[^1].Terms.PublicId),
            _ when now.State.Markets[market].Phase.Status != MarketStatus.Active => NextEvent(now),
            _ => new DetermineMarket(
                market, MarketResult.Scalar, Price.FromCenticents(random.Next(5_000)), SettleNow: random.Next(2) == 0),
        }, note);
    }

    private PlaceOrder Order(AccountRef account, MarketId market, Timestamp now) => new()
    {
        Account = account,
        Market = market,
        Side = OneOf(Side.Buy, Side.Sell),
        Price = Cents(random.Next(47, 54)),
        Quantity = new Quantity(random.Next(1, 900)),
        ClientId = ClientId(),
        Session = account.Member == Maya ? OneOf(MayasKey, default) : default,
        TimeInForce = (TimeInForce)random.Next(5),
        ExpiresAt = now + TimeSpan.FromSeconds(random.Next(60)),
        SelfTradePrevention = (SelfTradePrevention)random.Next(3),
        Options = OneOf(OrderOptions.None, OrderOptions.None, OrderOptions.CancelOnPause, OrderOptions.StatedAsNo),
    };

    private static Setup NextEvent(Transaction now)
    {
        string ticker = $"HEAT-{now.State.Markets.Events.Count}";
        return new Setup
        {
            Events =
            [
                new EventListing(ticker, "WEATHER")
                {
                    Netting = NettingType.Directional,
                    FeeTypeOverride = FeeType.QuadraticWithMakerFees,
                },
            ],
            Markets = [Above(80.5m), Above(90.5m)],
        };

        MarketSetup Above(decimal strike) => new(
            new MarketListing($"{ticker}-{strike}", ticker) { Strike = strike, SettlementDelay = TimeSpan.FromSeconds(20) },
            new MarketPhase(MarketStatus.Active, now.Now + TimeSpan.FromHours(1)))
        {
            Quotes = [new HouseQuote(Side.Buy, Cents(47), Quantity.FromContracts(10))],
        };
    }

    private ClientOrderId ClientId() =>
        ClientOrderId.TryParse(OneOf("", $"order-{random.Next(500)}"), out ClientOrderId id) ? id : default;

    private T OneOf<T>(params T[] choices) => choices[random.Next(choices.Length)];
}
