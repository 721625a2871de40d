namespace Tossup.Engine;

public sealed class Market
{
    internal Market(MarketId id, MarketListing listing, ListedEvent listed, MarketPhase phase)
    {
        (Id, Listing, Event, Phase) = (id, listing, listed, phase);
        Book = new OrderBook(listing.Grid);
        Tape = new Tape(listing.OpeningPrice);
    }

    public MarketId Id { get; }
    public MarketListing Listing { get; }
    public ListedEvent Event { get; }
    public OrderBook Book { get; }
    public Tape Tape { get; }
    public MarketPhase Phase { get; internal set; }

    /// <summary>What the house is to do here, in the words of whoever trades for it. No rule looks inside.</summary>
    public string? HouseBrief { get; internal set; }

    /// <summary>The YES contracts held, each paired with a NO.</summary>
    public Quantity OpenInterest { get; internal set; }

    /// <summary>What a YES contract is taken to be worth: the result if there is one, or else the last price.</summary>
    public Price MarkPrice => Phase.Result == MarketResult.None ? Tape.LastPrice : Phase.Value;

    internal HashSet<Position> Positions { get; } = [];

    /// <summary>Why no order can be placed or changed here now, if there is a reason.</summary>
    internal Rejection Refusal => Phase.Status switch
    {
        MarketStatus.Active => Rejection.None,
        MarketStatus.Initialized or MarketStatus.Inactive => Rejection.MarketInactive,
        MarketStatus.Finalized => Rejection.MarketSettled,
        _ => Rejection.MarketClosed,
    };

    /// <summary>When the clock alone next changes its status.</summary>
    internal Timestamp NextChangeAt => Phase.Status switch
    {
        MarketStatus.Initialized => Timestamp.Min(Listing.OpensAt, Phase.ClosesAt),
        MarketStatus.Active or MarketStatus.Inactive => Phase.ClosesAt,
        MarketStatus.Determined or MarketStatus.Amended => Phase.SettlesAt,
        _ => Timestamp.Never,
    };

    /// <summary>The order as it would rest here, holding the cost and maker fee of what is unfilled.</summary>
    internal OrderState Rested(in OrderState order)
    {
        Money fee = Event.Fees.TradeFee(isTaker: false, order.Price, order.Unfilled, Money.Centicent);
        return order with { Status = OrderStatus.Resting, Hold = order.Side.Pays(order.Price) * order.Unfilled + fee };
    }
}
