namespace Tossup.Engine;

// The numbers of these enums are stored: never reuse one.

public enum OrderStatus : byte
{
    /// <summary>Accepted, but not on the book: later events of the same command fill, rest or cancel it.</summary>
    Matching = 0,
    Resting = 1,
    Filled = 2,
    Canceled = 3,
}

public enum TimeInForce : byte
{
    GoodTillCanceled = 0,
    Day = 1,
    GoodTillDate = 2,
    ImmediateOrCancel = 3,
    FillOrKill = 4,
}

public enum SelfTradePrevention : byte
{
    /// <summary>Acts as <see cref="TakerAtCross"/>. Reports tell the two apart.</summary>
    Unspecified = 0,
    /// <summary>The incoming order stops at its trader's own order.</summary>
    TakerAtCross = 1,
    /// <summary>The trader's own resting order is canceled, and the incoming one goes on.</summary>
    Maker = 2,
}

[Flags]
public enum OrderOptions : byte
{
    None = 0,
    PostOnly = 1,
    CancelOnPause = 2,
    /// <summary>Cut to the position that it closes. It must be immediate-or-cancel.</summary>
    ReduceOnly = 4,
    /// <summary>Refused if it could, with the account's other orders on its side, go past a flat position.</summary>
    NoShortSale = 8,
    /// <summary>The client spoke of NO: a sell reads back as buying NO, and a buy as selling it. No rule looks at this.</summary>
    StatedAsNo = 16,
    /// <summary>The client called it a market order. No rule looks at this.</summary>
    StatedAsMarket = 32,
}

/// <summary>All there is to know about an order at one moment.</summary>
public readonly record struct OrderState
{
    public OrderId Id { get; init; }
    public AccountId Account { get; init; }
    public MarketId Market { get; init; }

    /// <summary>The key whose session placed the order and hears of it. The default if it was placed outside a session.</summary>
    public KeyId Session { get; init; }

    /// <summary>The limit, as a YES price on both sides.</summary>
    public Price Price { get; init; }

    // Four enums share this byte, so that the fields up to Options fill three words exactly. It saves a word an order.
    private readonly byte _terms;

    public Side Side { get => (Side)(_terms & 1); init => _terms = With((int)value, shift: 0, mask: 1); }
    public OrderStatus Status { get => (OrderStatus)(_terms >> 1 & 3); init => _terms = With((int)value, shift: 1, mask: 3); }
    public TimeInForce TimeInForce { get => (TimeInForce)(_terms >> 3 & 7); init => _terms = With((int)value, shift: 3, mask: 7); }

    public SelfTradePrevention SelfTradePrevention
    {
        get => (SelfTradePrevention)(_terms >> 6);
        init => _terms = With((int)value, shift: 6, mask: 3);
    }

    public OrderOptions Options { get; init; }

    /// <summary>The order group, or <see cref="Guid.Empty"/>.</summary>
    public Guid Group { get; init; }
    public ClientOrderId ClientId { get; init; }

    public Quantity InitialQuantity { get; init; }

    /// <summary>The total as last amended, fills included. A cancel leaves it as it was.</summary>
    public Quantity Quantity { get; init; }
    public Quantity Filled { get; init; }

    public Timestamp CreatedAt { get; init; }
    public Timestamp UpdatedAt { get; init; }

    /// <summary><see cref="Timestamp.Never"/> unless it is a Day or good-till-date order.</summary>
    public Timestamp ExpiresAt { get; init; }

    public Money TakerCost { get; init; }
    public Money MakerCost { get; init; }
    public Money TakerFees { get; init; }
    public Money MakerFees { get; init; }

    /// <summary>Rounding fees paid and not yet refunded.</summary>
    public Money RoundingCarry { get; init; }

    /// <summary>The cost and maker fee of what rests, before any credit for closing a position.</summary>
    public Money Hold { get; init; }

    public bool IsOpen => Status <= OrderStatus.Resting;
    public Quantity Unfilled => Quantity - Filled;
    public Quantity Remaining => IsOpen ? Unfilled : Quantity.Zero;

    /// <summary>The sum of YES price times quantity over the fills. Divided by <see cref="Filled"/>, the average price.</summary>
    public Money FilledYesValue => Side == Side.Buy ? TakerCost + MakerCost : Filled.FaceValue - TakerCost - MakerCost;

    public bool Has(OrderOptions option) => (Options & option) != 0;

    private byte With(int value, int shift, int mask)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(value, mask);
        return (byte)(_terms & ~(mask << shift) | value << shift);
    }
}
