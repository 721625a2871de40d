namespace Tossup.Engine.Tests;

public abstract class SetupStories(Rulebook rules) : Story(rules)
{
    public sealed class Classic() : SetupStories(Rulebooks.Classic);
    public sealed class November() : SetupStories(Rulebooks.November);

    private static readonly MarketListing Snow = new("SNOW", "RAIN");
    private static readonly MemberSetup Carol = new(new MemberProfile("carol"));
    private static readonly MemberSetup Broker = new(new MemberProfile("broker") { IsFcm = true });

    private MarketPhase SettledYes =>
        Open with { Status = MarketStatus.Finalized, Result = MarketResult.Yes, Value = Price.OneDollar };

    [Fact]
    public void A_markets_quotes_rest_as_orders_of_the_house()
    {
        var quoted = new MarketSetup(Snow, Open) { Quotes = [Quote(Side.Buy, 100, 0.40m), Quote(Side.Sell, 5, 0.45m)] };
        MarketId snow = Assert.Single(Exchange.Run(new Setup { Markets = [quoted] }).Notices<MarketListed>()).Market;

        Maya.Bids(8, at: 0.50m, In(snow), Ioc).ShouldHaveTraded((5, 0.45m));
        Maya.Asks(8, at: 0.30m, In(snow)).ShouldHaveTraded((8, 0.40m));
    }

    [Fact]
    public void The_house_is_funded_on_each_shard_where_it_quotes()
    {
        var market = new MarketSetup(new MarketListing("SNOW", "SNOW") { Shard = 2 }, Open);

        Lists(new EventListing("SNOW", "SNOW"), fees: default, market with { Quotes = [Quote(Side.Buy, 10, 0.40m)] });

        Assert.Equal((1_000_000_010, 4), (House.OnShard(2).Cash, House.OnShard(2).Held));
    }

    [Fact]
    public void One_fault_refuses_the_whole_setup_and_points_at_its_subject()
    {
        MemberSetup taken = new(new MemberProfile("maya"));
        var setup = new Setup { Markets = [new MarketSetup(Snow, Open)], Members = [Carol, taken] };

        ShouldFault(setup, "account maya: the name is taken");

        Assert.Same(taken, setup.FindFault(Exchange.State, Exchange.Rules)!.Subject);
        Assert.Null(Exchange.State.Markets.Find("SNOW"));
        Assert.Null(Exchange.State.Members.Find("carol"));
    }

    [Fact]
    public void An_exchange_opens_once() =>
        Exchange.Run(new OpenExchange(new PublicIds(2))).ShouldBeRejected(Rejection.InvalidSetup);

    [Fact]
    public void A_bad_series_or_event_is_named()
    {
        ShouldFault(new Setup { Series = [new("RAIN", default)] }, "series RAIN: it is already listed");
        ShouldFault(new Setup { Series = [new("S", default), new("S", default)] }, "series S: it is already listed");
        ShouldFault(new Setup { Series = [new("S", new FeeSchedule(default, 100_001))] }, "multiplier must be from 0 to 10");
        ShouldFault(new Setup { Events = [new("RAIN", "RAIN")] }, "event RAIN: it is already listed");
        ShouldFault(new Setup { Events = [new("E", "S")] }, "event E: its series S is not listed");
        ShouldFault(new Setup { Events = [new("E", "RAIN") { FeeMultiplierOverride = -1 }] }, "multiplier must be from 0 to 10");
    }

    [Fact]
    public void A_bad_market_is_named()
    {
        ShouldFault(Snow with { Ticker = "RAIN" }, Open, "market RAIN: it is already listed");
        ShouldFault(Snow with { EventTicker = "E" }, Open, "market SNOW: its event E is not listed");
        ShouldFault(Snow with { Shard = 101 }, Open, "an exchange index must be from 0 to 100");
        ShouldFault(Snow with { Shard = 1 }, Open, "the markets of event RAIN must share one exchange index");
        ShouldFault(Snow with { RiskLimit = Dollars(-1) }, Open, "its risk limit is negative");
        ShouldFault(Snow with { SettlementDelay = TimeSpan.MaxValue }, Open, "its settlement timer must be from 0 to 365 days");
        ShouldFault(Snow, Open with { Status = MarketStatus.Determined }, "it must have a result if it is determined");
        ShouldFault(Snow, SettledYes with { Status = MarketStatus.Active }, "it must have a result if it is determined");
        ShouldFault(Snow, SettledYes with { Value = Price.Zero }, "its result does not pay $0.0000");
    }

    [Fact]
    public void A_bad_quote_is_named()
    {
        HouseQuote bid = Quote(Side.Buy, 1, 0.40m);

        ShouldFault(Snow, SettledYes, "it has closed, so it can have no quotes", bid);
        ShouldFault(Snow, Open, "the quote at a YES price of $0.4050 is off its price grid", Quote(Side.Buy, 1, 0.405m));
        ShouldFault(Snow, Open, "it cannot trade a size of 0.00", Quote(Side.Buy, 0, 0.40m));
        ShouldFault(Snow, Open, "its bid of $0.4000 is not below its ask of $0.4000", bid, bid with { Side = Side.Sell });
        ShouldFault(Snow, Open, "too large for the ledger", [.. Enumerable.Repeat(Quote(Side.Buy, 1_000_000_000, 0.40m), 1000)]);
    }

    [Fact]
    public void Results_that_a_netted_event_cannot_have_are_refused()
    {
        ListsEvent(NettingType.MutuallyExclusive, 1);
        var twoWinners = new Setup
        {
            Events = [new EventListing("E", "RAIN") { Netting = NettingType.MutuallyExclusive }],
            Markets = [new(new MarketListing("A", "E"), SettledYes), new(new MarketListing("B", "E"), SettledYes)],
        };

        ShouldFault(twoWinners, "event E: its markets' results contradict its collateral return type");
        ShouldFault(Snow with { EventTicker = "RACE" }, SettledYes, "takes only undecided markets");
    }

    [Fact]
    public void A_bad_account_is_named()
    {
        AdmitsBroker("rival", dollarsEach: 1, "ben");
        AccountSetup one = new(Dollars(1));

        ShouldFault(Carol with { Profile = new MemberProfile("house") }, "the name is taken");
        ShouldFault(Carol with { Accounts = [one, one] }, "a subaccount or customer is listed twice");
        ShouldFault(Carol with { Accounts = [one with { Subaccount = 64 }] }, $"numbered up to {(IsClassic ? 32 : 63)}");
        ShouldFault(Carol with { Accounts = [one with { Shard = -1 }] }, "an exchange index must be from 0 to 100");
        ShouldFault(Carol with { Accounts = [one with { Customer = "ann" }] }, "only an FCM has customers");
        ShouldFault(Carol with { Accounts = [new(Dollars(-1))] }, "is negative, or finer than $0.0001");
        ShouldFault(Carol with { Accounts = [new(Limits.MaxDeposits)] }, "may not exceed one trillion dollars");
        ShouldFault(Broker with { Accounts = [new(Dollars(0.001m), Customer: "ann")] }, "is negative, or finer than $0.01");
        ShouldFault(Broker with { Accounts = [one with { Customer = "ben" }] }, "customer ben belongs to another FCM");
        ShouldFault(Broker with { Accounts = [one with { Customer = "ann", Subaccount = 1 }] }, "ann cannot have subaccounts");
    }

    [Fact]
    public void A_bad_key_or_group_is_named()
    {
        (KeyTerms key, Guid group) = (new("k", "public key"), Maya.CreatesOrderGroup(limit: 5).Id);

        ShouldFault(Carol with { Keys = [key, key] }, "key id k is taken");
        ShouldFault(Carol with { Keys = [key with { Subaccount = 1 }] }, "restricted to subaccount 1, which it does not have");
        ShouldFault(Carol with { Groups = [new(group, Contracts(5))] }, $"order group id {group} is taken");
        ShouldFault(Carol with { Groups = [new(null, Quantity.Zero)] }, "limit must be from 1 to 1,000,000 contracts");
        ShouldFault(Carol with { Groups = [new(null, Contracts(5), Subaccount: 1)] }, "in subaccount 1, which it does not have");
    }

    private static HouseQuote Quote(Side side, decimal count, decimal at) => new(side, PriceOf(at), Contracts(count));

    private void ShouldFault(MemberSetup member, string cause) => ShouldFault(new Setup { Members = [member] }, cause);

    private void ShouldFault(MarketListing listing, MarketPhase phase, string cause, params HouseQuote[] quotes) =>
        ShouldFault(new Setup { Markets = [new MarketSetup(listing, phase) { Quotes = quotes }] }, cause);

    private void ShouldFault(Setup setup, string cause)
    {
        Assert.Contains(cause, setup.FindFault(Exchange.State, Exchange.Rules)?.Cause);
        Exchange.Run(setup).ShouldBeRejected(Rejection.InvalidSetup);
    }
}
