namespace Tossup.Engine.Tests;

/// <summary>Someone acting for one account. Orders go to the first market listed unless they name another.</summary>
public sealed record Trader(Scenario Exchange, AccountRef Ref, int Shard = 0)
{
    public MemberId Member => Ref.Member;
    public Account Account => Exchange.State.Members[Member].FindAccount(Ref.NameOn(Shard))!;
    public decimal Cash => Account.Cash.ToDecimal();
    public decimal Held => Account.Held.ToDecimal();

    public Trader Subaccount(int number) => this with { Ref = Ref with { Subaccount = number } };
    public Trader Customer(string id) => this with { Ref = Ref with { Customer = id } };
    public Trader OnShard(int shard) => this with { Shard = shard };

    public PositionTotals PositionIn(MarketId market) => Account.FindPosition(Exchange.State.Markets[market])?.Totals ?? default;

    public Ticket Bids(decimal count, decimal? at, params Term[] terms) => Places(Side.Buy, count, at, terms);
    public Ticket Asks(decimal count, decimal? at, params Term[] terms) => Places(Side.Sell, count, at, terms);

    public Outcome Deposits(decimal dollars) => Exchange.Run(new Deposit(Ref, Dollars(dollars), Shard));
    public Outcome Withdraws(decimal dollars) => Exchange.Run(new Withdraw(Ref, Dollars(dollars), Shard));
    public Outcome SwitchesNetting(bool on) => Exchange.Run(new SetNetting(Ref, on, Shard));

    public Outcome Transfers(decimal dollars, int to, string id = "transfer") =>
        Exchange.Run(new Transfer(Member, Ref.Subaccount ?? 0, to, Dollars(dollars), id, Shard));

    public Outcome MovesToShard(int shard, decimal dollars) =>
        Exchange.Run(new TransferBetweenShards(Member, Shard, shard, Dollars(dollars)));

    public Trader OpensSubaccount(decimal dollars)
    {
        Outcome opened = Exchange.Run(new CreateSubaccount(Member, Shard));
        Trader subaccount = Subaccount(Assert.Single(opened.Notices<AccountOpened>()).Name.Subaccount);
        subaccount.Deposits(dollars).ShouldSucceed();
        return subaccount;
    }

    public ApiKey RegistersKey(KeyScopes scopes = KeyScopes.All, int? subaccount = null)
    {
        Outcome registered = Exchange.Run(new RegisterKey(Member, "public key", scopes, subaccount, "bot"));
        return Assert.Single(registered.Notices<KeyRegistered>()).Key;
    }

    public Group CreatesOrderGroup(decimal limit) => new(this, Exchange.Run(new CreateOrderGroup(Ref, Contracts(limit), Shard)));

    public Outcome Changes(Group group, OrderGroupAction action, decimal limit = 0) =>
        Exchange.Run(new ChangeOrderGroup(Ref, group.Id, action, Contracts(limit), Shard));

    private Ticket Places(Side side, decimal count, decimal? at, Term[] terms)
    {
        var plain = new PlaceOrder
        {
            Account = Ref,
            Market = new MarketId(1),
            Side = side,
            Price = at is null ? null : PriceOf(at.Value),
            Quantity = Contracts(count),
        };
        PlaceOrder order = terms.Aggregate(plain, (draft, term) => term(draft));
        return new Ticket(Exchange, order, Exchange.Run(order));
    }
}

public sealed class Group(Trader owner, Outcome created) : Outcome(created.Rejection, created.Events)
{
    public Guid Id => Assert.Single(Notices<OrderGroupChanged>()).Group;
    public bool Exists => Live is not null;
    public bool IsTriggered => Live!.IsTriggered;
    public decimal Volume => Live!.VolumeAt(owner.Exchange.Now).ToDecimal();

    private OrderGroup? Live => owner.Exchange.State.Groups.Find(Id);
}
