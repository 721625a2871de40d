namespace Tossup.Engine;

/// <summary>The open orders among which a new client id must be unique.</summary>
public enum ClientIdScope : byte
{
    /// <summary>The account's other orders.</summary>
    Account,

    /// <summary>All that the member has on the shard, the amended order included.</summary>
    Member,
}

public readonly record struct PlaceOrder : ICommand
{
    public required AccountRef Account { get; init; }

    /// <summary>The default if the client named a market that does not exist.</summary>
    public required MarketId Market { get; init; }
    public required Side Side { get; init; }

    /// <summary>The limit as a YES price. Null takes the worst price on the market's grid.</summary>
    public required Price? Price { get; init; }
    public required Quantity Quantity { get; init; }

    public ClientOrderId ClientId { get; init; }
    public ClientIdScope ClientIdScope { get; init; }
    public KeyId Session { get; init; }
    public OperatorId Operator { get; init; }
    public TimeInForce TimeInForce { get; init; }

    /// <summary>Read only for <see cref="TimeInForce.GoodTillDate"/>.</summary>
    public Timestamp ExpiresAt { get; init; }
    public OrderOptions Options { get; init; }
    public SelfTradePrevention SelfTradePrevention { get; init; }
    public Guid? Group { get; init; }

    /// <summary>Makes the order all-or-nothing within this cost, fees included.</summary>
    public Money? MaxCost { get; init; }

    /// <summary>The shard that the client addressed. Null routes by market.</summary>
    public int? Shard { get; init; }

    /// <summary>An expiry that has passed makes the order immediate-or-cancel, and is not refused.</summary>
    public bool PastExpiryIsImmediate { get; init; }

    /// <summary>A post-only order that would cross is accepted and canceled, and is not refused.</summary>
    public bool PostOnlyCrossCancels { get; init; }

    Rejection ICommand.RunOn(Exchange exchange) => exchange.Orders.Place(this);
}

/// <summary>Names an order by id, by client id, or by both. Whatever else is stated must match it.</summary>
public readonly record struct OrderRef
{
    public required AccountRef Account { get; init; }
    public OrderId Id { get; init; }
    public ClientOrderId ClientId { get; init; }

    /// <summary>Null if the client named no market, and the default id if it named one that does not exist.</summary>
    public MarketId? Market { get; init; }
    public Side? Side { get; init; }

    /// <summary>The shard that the client addressed. Null routes by market, or else to shard 0.</summary>
    public int? Shard { get; init; }
}

/// <summary>Changes an open order. What is null or empty stays as it is.</summary>
public readonly record struct AmendOrder : ICommand
{
    public required OrderRef Order { get; init; }
    public Price? Price { get; init; }

    /// <summary>The new total, fills included. Equal to the filled quantity, it cancels.</summary>
    public Quantity? Quantity { get; init; }
    public ClientOrderId NewClientId { get; init; }
    public ClientIdScope ClientIdScope { get; init; }

    /// <summary>Good-till-canceled, Day, or good-till-date with <see cref="ExpiresAt"/>.</summary>
    public TimeInForce? TimeInForce { get; init; }
    public Timestamp ExpiresAt { get; init; }

    /// <summary>Whether a new client id alone is a change, and not <see cref="Rejection.AmendChangesNothing"/>.</summary>
    public bool RenamingIsAChange { get; init; }

    Rejection ICommand.RunOn(Exchange exchange) => exchange.Orders.Amend(this);
}

public readonly record struct CancelOrder(OrderRef Order, ClientOrderId RequestId = default) : ICommand
{
    Rejection ICommand.RunOn(Exchange exchange) => exchange.Cancels.Cancel(this);
}

public enum DecreaseMode
{
    By,
    To,
}

/// <summary>Lowers what remains of an order by, or to, a quantity. It keeps its queue place; at zero it is canceled.</summary>
public readonly record struct DecreaseOrder(OrderRef Order, DecreaseMode Mode, Quantity Quantity) : ICommand
{
    Rejection ICommand.RunOn(Exchange exchange) => exchange.Cancels.Decrease(this);
}

/// <summary>Notes that a key's orders end with its present session, so that even a crash of the exchange cancels them.</summary>
public readonly record struct CancelOnDisconnect(KeyId Session) : ICommand
{
    Rejection ICommand.RunOn(Exchange exchange) => exchange.Cancels.Guard(this);
}

/// <summary>Cancels the orders that one key's session placed. After a disconnect, no pause stops it.</summary>
public readonly record struct CancelSessionOrders(KeyId Session, bool Disconnected = false) : ICommand
{
    Rejection ICommand.RunOn(Exchange exchange) => exchange.Cancels.CancelSession(this);
}

/// <summary>
/// Cancels a member's orders in one market, or in all, however they were placed. If the account names no subaccount or
/// customer, and its key is not restricted, every account of the member is reached.
/// </summary>
public readonly record struct CancelMemberOrders(AccountRef Account, MarketId? Market) : ICommand
{
    /// <summary>The shard that the client addressed. Null routes by market.</summary>
    public int? Shard { get; init; }

    Rejection ICommand.RunOn(Exchange exchange) => exchange.Cancels.CancelMember(this);
}
