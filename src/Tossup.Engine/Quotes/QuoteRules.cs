namespace Tossup.Engine;

/// <summary>The part of a <see cref="Rulebook"/> that is about requests for quote.</summary>
public sealed class QuoteRules
{
    public const int MaxOpenRfqs = 100;

    private static readonly Price Suspicious = Price.FromCenticents(75 * Price.CenticentsPerCent);

    private QuoteRules()
    {
    }

    public static QuoteRules Original { get; } = new();

    public static QuoteRules Revised { get; } = new()
    {
        EarliestQuoteFills = true,
        BidsMayOverlap = true,
        Tick = Price.CenticentsPerCent,
        VolatileEvents = ["KXMLB", "KXNBA", "KXNFL"],
    };

    /// <summary>What a pair of bids must keep to, in words.</summary>
    public string BidLimits => BidsMayOverlap
        ? "in whole cents; they cannot both be 0, or both be above $0.75"
        : "they cannot both be 0, or add up to more than $1";

    internal static TimeSpan Lifetime => TimeSpan.FromHours(3);

    /// <summary>Whether accepting a quote takes the first that was made at its price, whoever made it.</summary>
    internal bool EarliestQuoteFills { get; private init; }

    /// <summary>Every bid is a multiple of this many centicents.</summary>
    internal int Tick { get; private init; } = 1;

    /// <summary>Whether the two bids may add up to more than $1, short of an evident mistake.</summary>
    private bool BidsMayOverlap { get; init; }

    /// <summary>How the tickers of events with the short timers begin.</summary>
    private string[] VolatileEvents { get; init; } = [];

    internal TimeSpan ConfirmationWindow(Market market) => TimeSpan.FromSeconds(IsVolatile(market) ? 3 : 30);

    internal TimeSpan ExecutionDelay(Market market) => TimeSpan.FromSeconds(IsVolatile(market) ? 1 : 15);

    /// <summary>A bid becomes an order, so it has to be on the market's grid as well.</summary>
    internal bool Allows(Market market, Side side, Price bid) =>
        bid == Price.Zero || (bid.Centicents % Tick == 0 && market.Listing.Grid.Contains(side.Pays(bid)));

    internal bool Allows(Price yesBid, Price noBid) =>
        (yesBid > Price.Zero || noBid > Price.Zero)
        && (BidsMayOverlap ? yesBid <= Suspicious || noBid <= Suspicious : yesBid <= noBid.Complement);

    private bool IsVolatile(Market market) =>
        VolatileEvents.Any(start => market.Listing.EventTicker.StartsWith(start, StringComparison.Ordinal));
}
