using System.Text;
using System.Text.Json;
using Tossup.Engine;
using Tossup.Operations;

namespace Tossup.Sandbox;

/// <summary>How the house keeps a market alive. It is stored as the market's <see cref="Market.HouseBrief"/>.</summary>
/// <param name="Fair">The fair value at <paramref name="Since"/>.</param>
/// <param name="Volatility">How far a fair value of 50 cents typically moves in an hour.</param>
/// <param name="TakerPercent">How many turns in a hundred bring a taker.</param>
/// <param name="DeterminesAt">The close at which the house sets the result, if it is to.</param>
internal sealed record LivingTerms(
    Timestamp Since,
    Price Fair,
    Price Volatility,
    Price Spread,
    int Levels,
    Quantity Size,
    long IntervalMicros,
    int TakerPercent,
    Timestamp? DeterminesAt)
{
    private const string Key = Scenario.LivingKey;
    private const int MicroDecimals = 6;

    private static readonly string[] Keys =
        ["fair_dollars", "volatility_dollars", "spread_dollars", "levels", "size", "interval_seconds", "taker_chance", "settles"];

    /// <summary>Null unless the market is living.</summary>
    public static LivingTerms? Of(Market market)
    {
        if (market.HouseBrief is null or HouseBook.SetByHand) return null;

        byte[] stored = Encoding.UTF8.GetBytes(market.HouseBrief);
        var source = new JsonSource(stored, (_, cause) => RefusalException.InvalidScenario(cause));
        var brief = new Fields(source.Parse(Key)[0], Key);
        return Read(brief, brief.Required("since").AsTime(default), Price.Zero, brief["determines_at"]?.AsTime(default));
    }

    /// <summary>Reads a scenario's key: true, false, or the settings that differ from the defaults.</summary>
    public static LivingTerms? Read(JsonInput input, MarketSetup market, Timestamp now)
    {
        Fields? given = input.Element.ValueKind == JsonValueKind.Object ? new Fields(input, Key).Only(Keys) : null;
        if (given is null && !input.AsFlag()) return null;

        bool settles = given?["settles"]?.AsFlag() == true;
        Timestamp? determinesAt = settles && market.Phase.ClosesAt <= Timestamp.EndOfTime ? market.Phase.ClosesAt : null;
        Timestamp since = Timestamp.Min(Timestamp.Max(now, market.Listing.OpensAt), Timestamp.EndOfTime);
        return Read(given, since, FairOf(market), determinesAt);
    }

    /// <summary>Every setting is spelt out, so that a stored market does not change with the defaults.</summary>
    public string ToBrief() => JsonText.OfObject(json =>
    {
        json.WriteString("since", $"{Since}");
        json.WriteString("fair_dollars", $"{Fair}");
        json.WriteString("volatility_dollars", $"{Volatility}");
        json.WriteString("spread_dollars", $"{Spread}");
        json.WriteNumber("levels", Levels);
        json.WriteString("size", $"{Size}");
        json.WriteString("interval_seconds", FixedPoint.ToText(IntervalMicros, MicroDecimals));
        json.WriteString("taker_chance", FixedPoint.ToText(TakerPercent, decimals: 2));
        if (DeterminesAt is Timestamp close) json.WriteString("determines_at", $"{close}");
    });

    private static LivingTerms Read(Fields? given, Timestamp since, Price fair, Timestamp? determinesAt)
    {
        const long Second = TimeSpan.MicrosecondsPerSecond;
        return new LivingTerms(
            since,
            Price.FromCenticents(Setting("fair_dollars", Price.Decimals, min: 1, max: 9_999, byDefault: fair.Centicents)),
            Price.FromCenticents(Setting("volatility_dollars", Price.Decimals, min: 0, max: 5_000, byDefault: 500)),
            Price.FromCenticents(Setting("spread_dollars", Price.Decimals, min: 0, max: 10_000, byDefault: 200)),
            (int)Setting("levels", decimals: 0, min: 1, max: 50, byDefault: 4),
            Quantity.FromContracts(Setting("size", decimals: 0, min: 1, max: 1_000_000, byDefault: 100)),
            Setting("interval_seconds", MicroDecimals, min: Second / 100, max: 86_400 * Second, byDefault: 10 * Second),
            (int)Setting("taker_chance", decimals: 2, min: 0, max: 100, byDefault: 40),
            determinesAt);

        long Setting(string key, int decimals, long min, long max, long byDefault) =>
            given?[key]?.AsUnits(decimals, min, max) ?? byDefault;
    }

    /// <summary>The middle of the quotes, or else the one quote, the last price or 50 cents.</summary>
    private static Price FairOf(MarketSetup market)
    {
        (Price? bid, Price? ask) = (HouseQuote.Best(market.Quotes, Side.Buy), HouseQuote.Best(market.Quotes, Side.Sell));
        int centicents = (bid?.Centicents + ask?.Centicents) / 2 ?? (bid ?? ask ?? market.Listing.OpeningPrice).Centicents;
        bool isOpenQuestion = centicents is > 0 and < Price.CenticentsPerDollar;
        return Price.FromCenticents(isOpenQuestion ? centicents : Price.CenticentsPerDollar / 2);
    }
}
