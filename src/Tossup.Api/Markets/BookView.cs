using Tossup.Engine;

namespace Tossup.Api;

/// <summary>The best bids for each outcome, from low to high, copied out of the engine.</summary>
internal sealed record BookView(string Ticker, BookLevel[] Yes, BookLevel[] No)
{
    public static BookView Of(Market market, int depth = int.MaxValue)
    {
        return new BookView(market.Listing.Ticker, Bids(Side.Buy), Bids(Side.Sell));

        BookLevel[] Bids(Side side) => market.Book[side].Levels.Take(depth).Reverse()
            .Select(level => new BookLevel(side.Pays(level.Price), level.Quantity))
            .ToArray();
    }
}

/// <summary>What is bid at one price. On the wire it is an array of the two.</summary>
internal readonly record struct BookLevel(Price Price, Quantity Quantity)
{
    /// <summary>Merges the levels that are within the same cent.</summary>
    public static IEnumerable<BookLevel> ByCent(IEnumerable<BookLevel> levels) =>
        levels.GroupBy(level => level.Price.WholeCents)
            .Select(cent => new BookLevel(cent.First().Price, cent.Sum(level => level.Quantity)));

    public static void WriteExact(KalshiWriter json, BookLevel level) =>
        level.Write(json, inCents: false, inWholeContracts: false);

    public static void WriteInWholeContracts(KalshiWriter json, BookLevel level) =>
        level.Write(json, inCents: false, inWholeContracts: true);

    public static void WriteInCents(KalshiWriter json, BookLevel level) =>
        level.Write(json, inCents: true, inWholeContracts: true);

    private void Write(KalshiWriter json, bool inCents, bool inWholeContracts)
    {
        json.Raw.WriteStartArray();
        if (inCents) json.Raw.WriteNumberValue(Price.WholeCents);
        else json.FixedItem(Price.Centicents, Price.Decimals);
        if (inWholeContracts) json.Raw.WriteNumberValue(Quantity.WholeContracts);
        else json.FixedItem(Quantity.Hundredths, Quantity.Decimals);
        json.Raw.WriteEndArray();
    }
}
