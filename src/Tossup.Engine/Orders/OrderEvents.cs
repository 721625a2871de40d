namespace Tossup.Engine;

// Each event carries the whole order as it stands afterwards, so that a report, a feed or the history needs no other state.

/// <summary>A new order. It is <see cref="OrderStatus.Resting"/> unless it is about to trade or be canceled.</summary>
public readonly record struct OrderAccepted(OrderState Order)
{
    public readonly OrderState Order = Order;
}

/// <summary>A change of price, quantity, expiry or client id. The order is matching again if it is about to trade.</summary>
public readonly record struct OrderAmended(
    OrderState Order, ClientOrderId PreviousClientId, Price PreviousPrice, Quantity PreviousQuantity, bool KeepsQueuePlace)
{
    public readonly OrderState Order = Order;
}

/// <summary>One side of a trade: the taker's, then the maker's. A taker that comes to rest does so with its last fill.</summary>
public readonly record struct OrderFilled(OrderState Order, Fill Fill)
{
    public readonly OrderState Order = Order;
}

/// <summary>The end of an order that had <see cref="OrderState.Unfilled"/> contracts left.</summary>
/// <param name="WasResting">Whether those contracts were on the book.</param>
/// <param name="RequestId">The client's id for its cancel or amend request, if it gave one.</param>
public readonly record struct OrderCanceled(OrderState Order, CancelReason Reason, bool WasResting, ClientOrderId RequestId)
{
    public readonly OrderState Order = Order;
}

/// <summary>The only event of a refused command. It changes nothing.</summary>
/// <param name="Order">The caller's order that the command named, if it was found; otherwise the default.</param>
public readonly record struct CommandRefused(Rejection Reason, OrderState Order);

/// <summary>The numbers are stored: never reuse one.</summary>
public enum CancelReason : byte
{
    /// <summary>By a cancel, or by an amend or decrease that left nothing.</summary>
    Requested = 0,
    MassCancel = 1,
    Disconnected = 2,
    ImmediateOrCancel = 3,
    /// <summary>It could not be filled whole, or not within its maximum cost.</summary>
    FillOrKill = 4,
    PostOnlyCross = 5,
    NothingToReduce = 6,
    SelfTradeTaker = 7,
    SelfTradeMaker = 8,
    OrderGroup = 9,
    /// <summary>Its next fill would have overdrawn the account.</summary>
    InsufficientBalance = 10,
    Expired = 11,
    MarketClosed = 12,
    MarketReactivated = 13,
    Paused = 14,
}

/// <summary>What a trade did to one account.</summary>
public readonly record struct Fill
{
    public TradeId Trade { get; init; }

    /// <summary>The YES price, on both sides.</summary>
    public Price Price { get; init; }
    public bool IsTaker { get; init; }
    public Quantity Quantity { get; init; }

    /// <summary>Quantity times the price of the outcome bought: YES for a buy, NO for a sell.</summary>
    public Money Cost { get; init; }

    /// <summary>Trade fee plus rounding fee, less any rebate.</summary>
    public Money Fee { get; init; }

    /// <summary>$1 for each contract of the position that this fill closed.</summary>
    public Money ClosingReturn { get; init; }

    /// <summary>The rise in collateral returned early across the event. Negative when some is taken back.</summary>
    public Money NettingReturn { get; init; }

    /// <summary>The profit on the contracts closed, against their average cost and before fees.</summary>
    public Money RealizedProfit { get; init; }

    /// <summary>The net position afterwards: positive for YES, negative for NO.</summary>
    public Quantity Position { get; init; }

    public Money BalanceChange => ClosingReturn + NettingReturn - Cost - Fee;

    internal Money PositionCostChange => Cost - ClosingReturn + RealizedProfit;
}
