using Tossup.Engine;

namespace Tossup.Sandbox;

/// <summary>Turns a market's recorded book, or its best bid and ask, into orders of the house.</summary>
internal static class QuoteReader
{
    public static readonly string[] Keys =
    [
        "orderbook_fp", "orderbook", "yes_bid_dollars", "yes_ask_dollars", "no_bid_dollars", "no_ask_dollars",
        "yes_bid", "yes_ask", "no_bid", "no_ask", "yes_bid_size_fp", "yes_ask_size_fp", "yes_bid_size", "yes_ask_size",
    ];

    private static readonly string[] BookSides = ["yes_dollars", "no_dollars", "yes", "no"];
    private static readonly Quantity DefaultSize = Quantity.FromContracts(100);

    public static bool HasBook(Fields fields) => (fields["orderbook_fp"] ?? fields["orderbook"]) is not null;

    public static HouseQuote[] Read(Fields market)
    {
        IEnumerable<HouseQuote> quotes = HasBook(market)
            ? Book(market)
            : [Best(market, Side.Buy, "yes_bid", "no_ask"), Best(market, Side.Sell, "yes_ask", "no_bid")];
        return [.. quotes.Where(quote => quote.Price != Price.Zero && quote.Price != Price.OneDollar && !quote.Quantity.IsZero)];
    }

    private static HouseQuote Best(Fields market, Side side, string key, string mirrorKey) => new(
        side,
        market.PriceOf(key) ?? market.PriceOf(mirrorKey)?.Complement ?? Price.Zero,
        (market.Filled(key + "_size_fp") ?? market.Filled(key + "_size"))?.AsContracts() ?? DefaultSize);

    private static IEnumerable<HouseQuote> Book(Fields market)
    {
        var book = new Fields(market["orderbook_fp"] ?? market.Required("orderbook"), "a book");
        foreach (JsonInput field in book.All)
        {
            // Kalshi may add fields, but a misspelt side would leave half the book out.
            if (Wording.Nearest(field.Name, BookSides, slips: 2) is string side && side != field.Name)
            {
                throw field.Fault($"a book has no key {Wording.Quote(field.Name)}; did you mean \"{side}\"?");
            }
        }

        bool hasCents = market["orderbook_fp"] is null;
        return Bids(book, "yes", hasCents).Select(bid => new HouseQuote(Side.Buy, bid.Price, bid.Size))
            .Concat(Bids(book, "no", hasCents).Select(bid => new HouseQuote(Side.Sell, bid.Price.Complement, bid.Size)));
    }

    private static IEnumerable<(Price Price, Quantity Size)> Bids(Fields book, string outcome, bool hasCents)
    {
        JsonInput? inDollars = book[outcome + "_dollars"];
        foreach (JsonInput level in (inDollars ?? book[outcome])?.AsList() ?? [])
        {
            if (level.AsList() is not [JsonInput price, JsonInput size])
            {
                throw level.Fault($"each level of {level.Name} must be [price, size]");
            }

            yield return (inDollars is null && hasCents ? price.AsCentsPrice() : price.AsPrice(), size.AsContracts());
        }
    }
}
