using System.Text;
using System.Text.Json;
using Tossup.Hosting;

namespace Tossup.Wire.Tests.Sandbox;

public sealed class ScenarioFileTests : IDisposable
{
    private const string Empty = """{ "accounts": [] }""";

    private readonly TemporaryFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory, InProcess]
    [InlineData("events-2026-08.json", 12, 32, 245)]
    [InlineData("event-2026-01.json", 1, 1, 1)]
    [InlineData("markets-2026-01.json", 2, 5, 5)]
    [InlineData("series-2026-01.json", 241, 0, 0)]
    [InlineData("orderbook-2026-11.json", 1, 1, 1)]
    public async Task A_saved_reply_from_Kalshi_is_a_scenario(string sample, int series, int events, int markets)
    {
        await using TestExchange exchange = await LoadAsync(Checkout.Reference($"samples/{sample}"));

        Assert.Equal(
            (series, events, markets),
            await exchange.LookAsync(state => (state.Markets.Series.Count, state.Markets.Events.Count, state.Markets.All.Count)));
    }

    [Fact]
    public async Task Real_markets_are_served_back_with_their_quotes_and_titles()
    {
        string path = Checkout.Reference("samples/events-2026-08.json");
        await using TestExchange exchange = await LoadAsync(path);

        IEnumerable<JsonElement> saved = JsonElement.Parse(File.ReadAllText(path)).GetProperty("events").EnumerateArray()
            .SelectMany(listed => listed.GetProperty("markets").EnumerateArray());
        JsonElement served = (await exchange.Anonymous.GetAsync("/markets?limit=1000")).Json.GetProperty("markets");
        Assert.Equal(saved.Select(Summary).Order(), served.EnumerateArray().Select(Summary).Order());

        static string Summary(JsonElement market) => string.Join(
            '|',
            "ticker title status yes_bid_dollars yes_bid_size_fp yes_ask_dollars yes_ask_size_fp last_price_dollars".Split(' ')
                .Select(key => market.GetProperty(key)));
    }

    [Theory, InProcess]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-32", true)]
    public async Task Any_Unicode_encoding_reads_the_same(string name, bool marked)
    {
        var encoding = Encoding.GetEncoding(name);
        string text = "\r\n// Saved on Windows\r\n{ \"market\": { \"ticker\": \"M\", \"title\": \"Zoë 🎲\", }, }\r\n";
        File.WriteAllBytes(_folder["s.json"], [.. marked ? encoding.GetPreamble() : [], .. encoding.GetBytes(text)]);

        await using TestExchange exchange = await LoadAsync(_folder["s.json"]);

        string details = await exchange.MarketAsync("M", market => market.Listing.Details);
        Assert.Equal("Zoë 🎲", JsonElement.Parse(details).GetProperty("title").GetString());
    }

    [Theory, InProcess]
    [InlineData("""[{ "ticker": "A" }, { "ticker": "B" }]""")]
    [InlineData("{ \"ticker\": \"A\" }\n\n{ \"ticker\": \"B\" }\n")]
    [InlineData("""{ "markets": [{ "ticker": "A" }], "cursor": "x" }{ "markets": [{ "ticker": "B" }], "cursor": "" }""")]
    [InlineData("""[{ "event_ticker": "E", "markets": [{ "ticker": "A" }, { "ticker": "B" }] }]""")]
    [InlineData("""{"event":{"event_ticker":"E","markets":[{"ticker":"A"}]},"markets":[{"ticker":"A"},{"ticker":"B"}]}""")]
    public async Task Bare_lists_lines_and_pages_one_after_another_are_scenarios(string text)
    {
        await using TestExchange exchange = await LoadAsync(_folder.Save("s.json", text));

        Assert.Equal(["A", "B"], await exchange.LookAsync(state => state.Markets.All.Select(m => m.Listing.Ticker).ToArray()));
    }

    [Fact, InProcess]
    public async Task Files_add_up_and_a_saved_book_goes_to_the_market_that_its_file_is_named_after()
    {
        await using TossupServer server = await TossupServer.StartAsync(new()
        {
            Scenarios =
            [
                TossupScenario.FromFile(
                    _folder.Save("markets.json", """{ "markets": [{ "ticker": "RAIN-27", "yes_bid": 9 }] }""")),
                TossupScenario.FromFile(
                    _folder.Save("rain-27.json", """{ "orderbook_fp": { "yes_dollars": [["0.4", "5"]] } }""")),
                TossupScenario.FromJson("""{ "accounts": [{ "name": "alice" }] }"""),
            ],
        });

        CommandResult book = await CommandLine.RunAsync("rest", "--home", server.HomeFolder, "GET", "/markets/RAIN-27");
        Assert.Equal(40, JsonElement.Parse(book.Output).GetProperty("market").GetProperty("yes_bid").GetInt32());
        Assert.Equal(["alice"], server.Accounts.Keys);
    }

    [Theory, InProcess]
    [InlineData("""{ "markets": [{ "ticker": "A" } { "ticker": "B" }] }""", "not valid JSON")]
    [InlineData("""{ "marktes": [] }""", """a scenario has no key "marktes"; did you mean "markets"?""")]
    [InlineData("""{ "type": "trade", "sid": 1, "msg": {} }""", "a recorded feed")]
    [InlineData("""{ "markets": [7] }""", """a market must be an object, not "7""")]
    [InlineData("""{ "market": { "title": "x" } }""", """a market needs "ticker""")]
    [InlineData("""{ "market": { "ticker": "A\nB" } }""", """or . in front, not "A\nB""")]
    [InlineData("""{ "market": { "ticker": "A", "ticker": "B" } }""", """has "ticker" twice""")]
    [InlineData("""{ "market": { "ticker": "A", "title": "\ud800" } }""", "half a character")]
    [InlineData("""{ "markets": [{ "ticker": "A" }, { "ticker": "A" }] }""", "market A: it is already listed")]
    [InlineData("""{ "ticker": "A", "risk_limit_dolars": 5 }""", """did you mean "risk_limit_dollars"?""")]
    [InlineData("""{ "ticker": "A", "yes_bid_dollars": 40 }""", "yes_bid_dollars must be from 0 to 1")]
    [InlineData("""{ "ticker": "A", "yes_bid": 0.4 }""", "yes_bid must be a whole number")]
    [InlineData("""{ "ticker": "A", "yes_bid_dollars": "0.405" }""", "off its price grid")]
    [InlineData("""{ "ticker": "A", "yes_bid": 50, "yes_ask": 50 }""", "is not below its ask")]
    [InlineData("""{ "ticker": "A", "orderbook_fp": { "yes_dolars": [] } }""", """did you mean "yes_dollars"?""")]
    [InlineData("""{ "ticker": "A", "orderbook_fp": { "yes_dollars": [["0.4"]] } }""", "must be [price, size]")]
    [InlineData("""{ "ticker": "A", "close_time": "2027-01-31T15:00:00" }""", "with its zone")]
    [InlineData("""{ "ticker": "A", "close_time": "+999999999999y" }""", "close_time must be a time")]
    [InlineData("""{ "ticker": "A", "open_time": "+2h", "close_time": "+1h" }""", "closes before it opens")]
    [InlineData("""{ "ticker": "A", "status": "actve" }""", """did you mean "active"?""")]
    [InlineData("""{ "ticker": "A", "price_ranges": [{ "start": 0, "end": 1, "step": 0 }] }""", "price_ranges must rise")]
    [InlineData("""{ "series": [{ "ticker": "S", "fee_type": "cubic" }] }""", "use quadratic, quadratic_with_maker_fees")]
    [InlineData("""{ "series": [{ "ticker": "S" }, { "ticker": "S", "fee_multiplier": 2 }] }""", "with other terms")]
    [InlineData("""{ "accounts": [{ "name": "a", "balance": 5 }] }""", """did you mean "balance_dollars"?""")]
    [InlineData("""{ "accounts": [{ "name": "a", "balance_dollars": "1,000" }] }""", "must be a plain number")]
    [InlineData("""{ "accounts": [{ "name": "a", "balance_dollars": -1 }] }""", "must be from 0 to 1000000000000")]
    [InlineData("""{ "accounts": [{ "name": "a", "balance_dollars": 1e400 }] }""", "must be a number")]
    [InlineData("""{ "accounts": [{ "name": "../a" }] }""", "name must be up to 64 letters")]
    [InlineData("""{ "accounts": [{ "name": "house" }] }""", "the name is taken")]
    [InlineData("""{ "accounts": [{ "name": "a", "subaccounts": { "33": 1 } }] }""", "numbered up to 32")]
    [InlineData("""{ "accounts": [{ "name": "a", "fcm": true, "customers": { "c1": 1 } }] }""", "must be a UUID")]
    [InlineData("""{ "accounts": [{ "name": "a", "keys": [{ "scope": ["read"] }] }] }""", """did you mean "scopes"?""")]
    [InlineData("""{ "accounts": [{ "name": "a", "tier": "gold" }] }""", "use basic, advanced")]
    public async Task A_bad_scenario_is_refused_whole_with_file_line_and_cause(string third, string cause)
    {
        await using TestExchange exchange = await TestExchange.StartAsync(Empty);
        string before = await exchange.HashAsync();
        string path = _folder.Save(
            "bad.json", $"{{ \"markets\": [{{ \"ticker\": \"OK\" }}],\n \"accounts\": [{{ \"name\": \"ok\" }}] }}\n{third}");

        TossupException refusal =
            await Assert.ThrowsAsync<TossupException>(() => exchange.Server.AddScenarioAsync(TossupScenario.FromFile(path)));

        Assert.StartsWith($"{path}:3:", refusal.Message);
        Assert.Contains(cause, refusal.Message);
        Assert.Equal(("invalid_scenario", before), (refusal.Code, await exchange.HashAsync()));
        Assert.Empty(Directory.GetFiles(exchange.Home, "*.pem", SearchOption.AllDirectories));
    }

    [Fact, InProcess]
    public async Task A_file_that_is_missing_empty_or_in_a_code_page_is_named()
    {
        File.WriteAllBytes(_folder["latin.json"], Encoding.Latin1.GetBytes("{\n\"ticker\": \"A\", \"title\": \"Zoë\" }"));
        _folder.Save("empty.json", "// nothing yet\n");

        Assert.EndsWith("none.json: there is no such file", await RefusalAsync("none.json"));
        Assert.EndsWith("empty.json:1:1: the scenario is empty", await RefusalAsync("empty.json"));
        Assert.EndsWith("latin.json:2:28: byte 0xEB is not UTF-8; save the text as UTF-8", await RefusalAsync("latin.json"));

        async Task<string> RefusalAsync(string name) => (await Assert.ThrowsAsync<TossupException>(
            () => TossupServer.StartAsync(new() { Scenarios = [TossupScenario.FromFile(_folder[name])] }))).Message;
    }

    [Fact, InProcess]
    public async Task The_scenario_in_the_manual_loads()
    {
        string page = File.ReadAllText(Checkout.PathOf("docs/scenarios.md"));

        await using TestExchange exchange = await TestExchange.StartAsync(page.Split("```jsonc")[1].Split("```")[0]);

        Assert.Equal("100.00@0.4000 | 25.00@0.4400", await exchange.BookAsync("FOG-27-BAY"));
    }

    private static async Task<TestExchange> LoadAsync(string path)
    {
        TestExchange exchange = await TestExchange.StartAsync(Empty);
        await exchange.Server.AddScenarioAsync(TossupScenario.FromFile(path));
        return exchange;
    }
}
