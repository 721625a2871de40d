namespace Tossup.Engine;

/// <summary>What a refused command asked for. What it did not state is the default.</summary>
public readonly record struct Asked(AccountRef Account)
{
    public int? Shard { get; init; }
    public MarketId? Market { get; init; }
    public Side? Side { get; init; }
    public Price? Price { get; init; }
    public Quantity? Quantity { get; init; }
    public Timestamp ExpiresAt { get; init; }
    public Guid? Group { get; init; }

    /// <summary>The client id by which it named an order.</summary>
    public ClientOrderId ClientId { get; init; }

    /// <summary>The client id that it wanted to take.</summary>
    public ClientOrderId NewClientId { get; init; }

    internal static Asked By(ICommand command, ExchangeState state) => command switch
    {
        PlaceOrder order => new(order.Account)
        {
            Shard = order.Shard,
            Market = order.Market,
            Side = order.Side,
            Price = order.Price,
            Quantity = order.Quantity,
            ExpiresAt = order.ExpiresAt,
            Group = order.Group,
            NewClientId = order.ClientId,
        },
        AmendOrder amend => About(amend.Order) with
        {
            Price = amend.Price,
            Quantity = amend.Quantity,
            ExpiresAt = amend.ExpiresAt,
            NewClientId = amend.NewClientId,
        },
        CancelOrder cancel => About(cancel.Order) with { NewClientId = cancel.RequestId },
        DecreaseOrder decrease => About(decrease.Order) with { Quantity = decrease.Quantity },
        CancelMemberOrders cancel => new(cancel.Account) { Shard = cancel.Shard, Market = cancel.Market },
        CreateOrderGroup group => new(group.Account) { Shard = group.Shard },
        ChangeOrderGroup group => new(group.Account) { Shard = group.Shard, Group = group.Group },
        _ => QuoteQuestions.AskedBy(command, state),
    };

    private static Asked About(in OrderRef order) =>
        new(order.Account) { Shard = order.Shard, Market = order.Market, Side = order.Side, ClientId = order.ClientId };
}

/// <summary>What a check worked out on its way to a refusal.</summary>
/// <param name="Cash">The free cash that the command needs, or what it would put at risk in its market.</param>
/// <param name="Position">Where the position would end if every order on the command's side were to fill.</param>
internal readonly record struct Reckoning(Account? Account, Money Cash, Quantity Position = default);

/// <summary>
/// The figures behind a refusal, copied at that moment so that it can be explained later. They travel beside the journal,
/// and are never stored. Each is set if the command led to it.
/// </summary>
public sealed class Grounds
{
    internal Grounds(Rejection reason, in Asked asked, ExchangeState state, Rulebook rules, Recorder recorder)
    {
        (Reason, Asked, At, Rules) = (reason, asked, state.Now, rules);
        (Account? account, Needed, Position) = recorder.Reckoning;
        Order? order = recorder.Subject;
        Market? market = order?.Market ?? state.Markets.Find(asked.Market ?? default);
        (Market, Phase) = (market?.Listing, market?.Phase ?? default);
        if ((order?.State.Side ?? asked.Side) is Side side) BestOpposite = market?.Book[side.Opposite()].Best?.Price;

        account ??= order?.Account;
        Shard = account?.Name.Shard ?? asked.Shard ?? Market?.Shard ?? 0;
        if (account is null && asked.Account != default) state.Members.Resolve(asked.Account, Shard, out account);
        if (account is not null)
        {
            (Cash, Held, RestingOrders) = (account.Cash, account.Held, account.RestingOrders);
            SellFloor = account.Member.Profile.SellPositionFloor;
            if (reason == Rejection.DuplicateClientOrderId)
            {
                order = state.Orders.FindOpenOfMember(account, asked.NewClientId);
                order ??= state.Orders.Find(account.Id, asked.NewClientId);
            }
        }

        if (order is not null) (Order, OrderId) = (order.State, state.Ids.Of(order.State.Id));
        if (asked.Group is Guid id && state.Groups.Find(id) is OrderGroup group)
        {
            (GroupLimit, GroupOwner) = (group.Limit, group.Account.Name);
        }
    }

    public Rejection Reason { get; }
    public Asked Asked { get; }
    public Timestamp At { get; }
    public Rulebook Rules { get; }
    public int Shard { get; }

    public MarketListing? Market { get; }
    public MarketPhase Phase { get; }
    public Price? BestOpposite { get; }

    /// <summary>The order that the command named, or the one that has the client id which it wanted.</summary>
    public OrderState? Order { get; }
    public Guid OrderId { get; }

    public Money Cash { get; }
    public Money Held { get; }
    public int RestingOrders { get; }

    /// <summary>The free cash with which the command would have passed, or what it would have put at risk.</summary>
    public Money Needed { get; }

    /// <inheritdoc cref="Reckoning.Position"/>
    public Quantity Position { get; }
    public Quantity? SellFloor { get; }

    public Quantity GroupLimit { get; }
    public AccountName? GroupOwner { get; }
}
