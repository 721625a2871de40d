namespace Tossup.Engine.Tests;

internal sealed record ModelAccount(AccountName Name, decimal? SellFloor)
{
    public decimal Cash { get; set; }
    public bool Nets { get; set; }
    public decimal Precision => Name.Customer is null ? 0.0001m : 0.01m;
}

internal sealed record ModelPosition(AccountName Account, MarketId Market)
{
    public decimal Net { get; set; }
    public decimal Cost { get; set; }
}

internal sealed record ModelOrder(OrderId Id, AccountName Account, PlaceOrder Terms)
{
    public decimal Price { get; set; }
    public decimal Quantity { get; set; }
    public decimal Filled { get; set; }
    public decimal Spent { get; set; }
    public decimal UnrefundedRounding { get; set; }
    public ClientOrderId ClientId { get; set; }
    public Timestamp Expiry { get; set; }
    public OrderStatus Status { get; set; } = OrderStatus.Resting;

    public bool IsOpen => Status == OrderStatus.Resting;
    public bool IsRemembered => Account.Member != Member.House;
    public MarketId Market => Terms.Market;
    public int Sign => Terms.Side == Side.Buy ? 1 : -1;
    public decimal Left => Quantity - Filled;

    public decimal Pays(decimal yesPrice) => Sign > 0 ? yesPrice : 1 - yesPrice;
    public bool Is(OrderOptions option) => Terms.Options.HasFlag(option);
}

internal sealed record ModelGroup(Guid Id, AccountName Account)
{
    public decimal Limit { get; set; }
    public bool IsTriggered { get; set; }
    public (Timestamp At, decimal Count)[] Fills { get; set; } = [];
}

internal sealed record ModelMarket(MarketId Id, MarketListing Listing, NettingType Netting, FeeType FeeType, decimal Multiplier)
{
    public MarketStatus Status { get; set; }
    public decimal? Value { get; set; }
    public Timestamp ClosesAt { get; init; }
    public Timestamp PaysAt { get; set; }

    public decimal[] Prices { get; } =
    [
        .. Listing.Grid.Ranges
            .SelectMany(range => Enumerable.Sequence(range.Start.ToDecimal(), range.End.ToDecimal(), range.Step.ToDecimal()))
            .Where(price => price is > 0 and < 1),
    ];

    public bool IsDecided => Value is not null && Status != MarketStatus.Disputed;

    public Rejection Refusal => Status switch
    {
        MarketStatus.Active => Rejection.None,
        MarketStatus.Initialized or MarketStatus.Inactive => Rejection.MarketInactive,
        MarketStatus.Finalized => Rejection.MarketSettled,
        _ => Rejection.MarketClosed,
    };

    public bool Trades(decimal count) => Listing.TradesFractions || decimal.IsInteger(count);

    public decimal Fee(bool isTaker, decimal price, decimal count)
    {
        decimal makers = FeeType switch { FeeType.Quadratic => 0, FeeType.QuadraticWithMakerFees => 0.0175m, _ => 0.035m };
        return (isTaker ? 0.07m : makers) * Multiplier * count * price * (1 - price);
    }
}

// What one command did, in terms that the engine and the model can both give.

internal sealed record Traded(OrderId Order, decimal Price, decimal Count, decimal Fee, decimal Netted, decimal BalanceChange);

internal sealed record Ended(OrderId Order, CancelReason Reason);

internal sealed record Paid(AccountName Account, MarketId Market, decimal Payout);
