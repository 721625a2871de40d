namespace Tossup.Engine;

/// <summary>The numbers are stored: never reuse one.</summary>
public enum QuoteStatus : byte
{
    Open = 0,
    Accepted = 1,
    Confirmed = 2,
    Executed = 3,
    Canceled = 4,
}

/// <summary>What a maker pays for one outcome, and how many it takes. The default declines that outcome.</summary>
/// <param name="Rank">The number of the quote with which the maker first bid this price. Lower is earlier.</param>
public readonly record struct QuoteBid(Price Price, Quantity Quantity, long Rank);

/// <summary>The requester's choice of one side of a quote.</summary>
/// <param name="MakerSide">Buy takes the maker's YES bid, so that the requester sells YES.</param>
/// <param name="Session">The key whose session accepted, or the default.</param>
/// <param name="IsOrder">Whether the client spoke of it as an order. No rule looks at this.</param>
public sealed record Acceptance(
    Side MakerSide, Quantity Quantity, KeyId Session, ClientOrderId ClientId, bool IsOrder, Timestamp At);

/// <summary>A maker's private answer to a request for quote, at one moment.</summary>
/// <param name="Session">The key whose session hears of it. The default if it was made outside a session.</param>
public sealed record Quote(
    Guid Id, long Number, RfqTerms Request, AccountId Account, KeyId Session, QuoteBid Yes, QuoteBid No, Timestamp CreatedAt)
{
    public bool RestsRemainder { get; init; }
    public bool IsPostOnly { get; init; }
    public QuoteStatus Status { get; init; }
    public Timestamp UpdatedAt { get; init; }
    public Acceptance? Acceptance { get; init; }
    public Timestamp ConfirmedAt { get; init; } = Timestamp.Never;
    public Ending Ending { get; init; }
    public OrderId MakerOrder { get; init; }
    public OrderId RequesterOrder { get; init; }

    public bool IsLive => Status < QuoteStatus.Executed;

    /// <summary>The bid by which the quotes on a request are ranked: NO for a target cost, and otherwise YES.</summary>
    public QuoteBid RankedBid() => Request.TargetCost.IsZero ? Yes : No;

    /// <summary>The client id of the maker's order.</summary>
    public ClientOrderId MakerClientId() =>
        ClientOrderId.TryParse($"quote:{unchecked((uint)Number * 0x9E3779B1):x8}:{Id}", out ClientOrderId id) ? id : default;

    public QuoteBid BidOn(Side makerSide) => makerSide == Side.Buy ? Yes : No;

    /// <summary>The limit of both orders, if this side is accepted.</summary>
    public Price YesPriceOn(Side makerSide) => makerSide.Pays(BidOn(makerSide).Price);
}
