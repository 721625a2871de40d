using System.Text.Json;
using Tossup.Engine;

namespace Tossup.Operations;

/// <summary>What one or more scenario files say, read and checked as far as is possible without the exchange.</summary>
public sealed class Scenario(ScenarioDialect dialect, IScenarioRules rules, Timestamp now, Notices notices)
{
    /// <summary>A market's key that asks the house to keep trading there.</summary>
    public const string LivingKey = "living";

    private static readonly string[] Sections =
        ["series", "events", "markets", "event", "market", "accounts", "orderbook_fp", "orderbook"];

    /// <summary>What Kalshi's replies carry beside their objects.</summary>
    private static readonly string[] Ignored = ["cursor", "milestones"];

    private readonly EventReader _eventReader = new(now, notices);
    private readonly MarketReader _marketReader = new(rules, now, notices);
    private readonly AccountReader _accountReader = new(dialect);

    internal List<ListingDraft<SeriesListing>> Series { get; } = [];
    internal List<ListingDraft<EventListing>> Events { get; } = [];
    internal List<MarketDraft> Markets { get; } = [];
    internal List<AccountDraft> Accounts { get; } = [];

    /// <summary>True for an empty list too, which is how to ask for no accounts at all.</summary>
    public bool StatesAccounts { get; private set; }

    public void Read(IEnumerable<ScenarioFile> files)
    {
        foreach (ScenarioFile file in files)
        {
            foreach (JsonInput input in file.Parse().SelectMany(value => value.AsList())) Read(input, file);
        }
    }

    /// <summary>Takes a whole scenario, or one object that was cut out of a reply.</summary>
    private void Read(JsonInput input, ScenarioFile file)
    {
        var fields = new Fields(input, "a scenario");
        if (fields["type"] is not null && fields["msg"] is not null) throw input.Fault("this is a recorded feed, not a scenario");

        if (fields["ticker"] is not null && (fields["fee_type"] ?? fields["frequency"]) is not null) AddSeries(input);
        else if (fields["ticker"] is not null) AddMarket(input);
        else if (fields["event_ticker"] is not null) AddEvent(input);
        else ReadSections(fields.Only([.. Sections, .. Ignored]), file);
    }

    private void ReadSections(Fields scenario, ScenarioFile file)
    {
        foreach (JsonInput series in scenario.List("series")) AddSeries(series);
        foreach (JsonInput listed in scenario.List("events")) AddEvent(listed);

        // Kalshi's reply about one event can have its markets both inside it and beside it.
        int before = Markets.Count;
        foreach (JsonInput listed in scenario.List("event")) AddEvent(listed);
        List<MarketDraft> nested = Markets[before..];
        foreach (JsonInput market in scenario.List("markets").Concat(scenario.List("market")))
        {
            if (!nested.Exists(twin => JsonElement.DeepEquals(twin.Origin.Element, market.Element))) AddMarket(market);
        }

        if (QuoteReader.HasBook(scenario)) AddBook(scenario, file);

        StatesAccounts |= scenario["accounts"] is not null;
        Accounts.AddRange(scenario.List("accounts").Select(_accountReader.Read));
    }

    private void AddSeries(JsonInput input) => Series.Add(_eventReader.ReadSeries(new Fields(input, "a series")));

    private void AddEvent(JsonInput input)
    {
        var fields = new Fields(input, "an event");
        ListingDraft<EventListing> listed = _eventReader.ReadEvent(fields);
        Events.Add(listed);
        foreach (JsonInput market in fields.List("markets")) AddMarket(market, listed.Listing.Ticker);
    }

    private void AddMarket(JsonInput input, string? within = null)
    {
        var market = new Fields(input, "a market");
        Markets.Add(_marketReader.Read(market, market.Required("ticker").AsTicker(), within));
    }

    /// <summary>
    /// Kalshi's order book reply names no market. It goes to the "market" beside it, or else to the file's name.
    /// </summary>
    private void AddBook(Fields scenario, ScenarioFile file)
    {
        string ticker = scenario.List("market") is [_]
            ? Markets[^1].Setup.Listing.Ticker
            : Path.GetFileNameWithoutExtension(file.Path ?? "").ToUpperInvariant();
        if (!Tickers.IsValid(ticker))
        {
            throw scenario.Whole.Fault("this book names no market: add \"ticker\" beside it, or save it as TICKER.json");
        }

        int index = Markets.FindLastIndex(market => market.Setup.Listing.Ticker == ticker);
        if (index >= 0)
        {
            Markets[index] = Markets[index] with { Setup = Markets[index].Setup with { Quotes = QuoteReader.Read(scenario) } };
            return;
        }

        MarketDraft market = _marketReader.Read(scenario, ticker);
        Markets.Add(market with { Setup = market.Setup with { Listing = market.Setup.Listing with { Details = "{}" } } });
        notices.Add(ticker, "a saved book names no market, so this one is named after its file");
    }
}
