using Tossup.Engine;

namespace Tossup.Operations;

/// <summary>Turns a market's recorded book, or its best bid and ask, into orders of the house.</summary>
public static class QuoteReader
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
        return [.. quotes.Where(IsQuote)];
    }

    public static bool IsQuote(HouseQuote quote) =>
        quote.Price != Price.Zero && quote.Price != Price.OneDollar && !quote.Quantity.IsZero;

    /// <summary>Reads a list of [price, size], each a bid for one outcome: a bid for NO is an offer of YES.</summary>
    public static IEnumerable<HouseQuote> Bids(JsonInput? levels, Side side, bool inCents)
    {
        foreach (JsonInput level in levels?.AsList() ?? [])
        {
            if (level.AsList() is not [JsonInput price, JsonInput size])
            {
                throw level.Fault($"each level of {level.Name} must be [price, size]");
            }

            yield return new HouseQuote(side, side.Pays(inCents ? price.AsCentsPrice() : price.AsPrice()), size.AsContracts());
        }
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

        return KalshiValues.Outcomes.SelectMany(outcome => Outcome(outcome.Key, outcome.Value));

        IEnumerable<HouseQuote> Outcome(string name, Side side) => book[name + "_dollars"] is JsonInput inDollars
            ? Bids(inDollars, side, inCents: false)
            : Bids(book[name], side, inCents: market["orderbook_fp"] is null);
    }
}
