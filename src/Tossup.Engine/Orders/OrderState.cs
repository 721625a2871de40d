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

    // The price, the options and four enums share these bits. It saves a word in every order.
    private readonly int _terms;

    /// <summary>The limit, as a YES price on both sides.</summary>
    public Price Price { get => Price.FromCenticents(Bits(0, 14)); init => _terms = With(0, 14, value.Centicents); }
    public Side Side { get => (Side)Bits(14, 1); init => _terms = With(14, 1, (int)value); }
    public OrderStatus Status { get => (OrderStatus)Bits(15, 2); init => _terms = With(15, 2, (int)value); }
    public TimeInForce TimeInForce { get => (TimeInForce)Bits(17, 3); init => _terms = With(17, 3, (int)value); }
    public OrderOptions Options { get => (OrderOptions)Bits(20, 8); init => _terms = With(20, 8, (int)value); }

    public SelfTradePrevention SelfTradePrevention
    {
        get => (SelfTradePrevention)Bits(28, 2);
        init => _terms = With(28, 2, (int)value);
    }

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

    private int Bits(int start, int count) => _terms >> start & (1 << count) - 1;

    private int With(int start, int count, int value)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(value, 1 << count);
        return _terms ^ (Bits(start, count) ^ value) << start;
    }
}
