using System.Net.Http.Headers;
using System.Text.Json;
using Tossup.Engine;
using Tossup.Hosting;
using Tossup.Wire.Tests.Rest;
using Tossup.Wire.Tests.Sandbox;

namespace Tossup.Wire.Tests.WebConsole;

public sealed class ViewTests
{
    private const string Rain = "RAIN-TOMORROW";

    [Theory]
    [InlineData("markets/NOWHERE", 404, "market_not_found")]
    [InlineData("markets?limit=201", 400, "invalid_request")]
    [InlineData("markets/RAIN-TOMORROW/history?period=year", 400, "invalid_request")]
    [InlineData("markets/RAIN-TOMORROW?account=nobody", 404, "account_not_found")]
    [InlineData("accounts/house", 404, "account_not_found")]
    [InlineData("orders/7", 404, "order_not_found")]
    public async Task A_view_needs_the_token_and_names_what_is_wrong(string view, int status, string code)
    {
        await using TestExchange exchange = await TestExchange.StartAsync();

        (await exchange.ControlAsync($"GET /console/{view}", body: null, authorization: null))
            .ShouldBeRefused(401, "unauthorized");
        (await exchange.ControlAsync($"GET /console/{view}")).ShouldBeRefused(status, code);
    }

    [Fact]
    public async Task Only_the_control_token_stands_in_for_a_signature()
    {
        await using TestExchange exchange = await TestExchange.StartAsync();
        await exchange.Server.DepositAsync("bob", 5m);

        await BalanceAsync("bob", exchange.Server.ControlToken).ShouldShow("""{ "balance": 1000500 }""");
        await BalanceAsync("bob", "guess").ShouldFail(401, "unauthorized");
        await BalanceAsync("house", exchange.Server.ControlToken).ShouldFail(404, "account_not_found");
        await exchange.ControlAsync("GET /requests").ShouldList("requests", "account", "bob");

        async Task<RestReply> BalanceAsync(string account, string token)
        {
            using var request = new HttpRequestMessage(HttpMethod.Get, $"{exchange.Server.RestAddress}/portfolio/balance");
            request.Headers.Authorization = new AuthenticationHeaderValue("Bearer", token);
            request.Headers.Add("Tossup-Account", account);
            return await RestReply.ToAsync(request, "/portfolio/balance", exchange.Http);
        }
    }

    [Fact]
    public async Task A_settled_markets_profit_moves_to_the_history_and_is_counted_once()
    {
        await using TestExchange exchange = await TestExchange.StartAsync();
        await exchange.Rest("alice").BuyYesAsync(Rain, count: 10, cents: 43);
        await exchange.Server.SettleMarketAsync(Rain, MarketOutcome.Yes);

        const string settled = """{ "realized": "5.700000", "fees": "0.171600" }""";
        await exchange.ControlAsync("GET /console/accounts/alice/history").ShouldShow(settled);
        await exchange.ControlAsync("GET /console/accounts/alice/history").ShouldShow(settled);
        await exchange.ControlAsync("GET /console/accounts/alice")
            .ShouldShow("""{ "cash": "12005.528400", "realized": "0.000000", "position_count": 0 }""");
    }

    [Fact]
    public async Task The_profit_of_a_closed_position_outlasts_its_market()
    {
        await using TestExchange exchange = await TestExchange.StartAsync();
        await exchange.Rest("alice").Bids(10, at: 0.52m, "REGATTA-FINAL-GULL");
        await exchange.Rest("alice").Asks(10, at: 0.48m, "REGATTA-FINAL-GULL");
        await exchange.Server.SettleMarketAsync("REGATTA-FINAL-GULL", MarketOutcome.Yes);

        await exchange.ControlAsync("GET /console/accounts/alice/history")
            .ShouldShow("""{ "realized": "-0.400000", "fees": "0.349600" }""");
    }

    [Fact, InProcess]
    public async Task Positions_in_more_markets_than_one_slice_are_all_added_up()
    {
        const int markets = 2_500;
        IEnumerable<string> listed = Enumerable.Range(0, markets)
            .Select(number => $$"""{ "ticker": "M-{{number}}", "yes_ask_dollars": "0.10" }""");
        await using TestExchange exchange = await TestExchange.StartAsync($$"""{ "markets": [{{string.Join(',', listed)}}] }""");
        await BidAsync(exchange, Enumerable.Range(0, markets).Select(number => $"M-{number}"));

        await exchange.ControlAsync("GET /console/accounts/alice")
            .ShouldShow("""{ "position_count": 2500, "value": "250.000000" }""");
    }

    [Fact, InProcess]
    public async Task An_order_is_found_in_a_long_journal_and_a_long_queue_says_what_it_leaves_out()
    {
        await using TestExchange exchange = await TestExchange.StartAsync();
        await BidAsync(exchange, Enumerable.Repeat(Rain, 30_000));
        string id = (await exchange.Rest("bob").BuyYesAsync(Rain, count: 3, cents: 41)).Json.Text("order", "order_id");
        await BidAsync(exchange, Enumerable.Repeat(Rain, 15_000));

        await exchange.ControlAsync($"GET /console/orders/{id}").ShouldList("steps", "kind", "placed");
        JsonElement market = (await exchange.ControlAsync($"GET /console/markets/{Rain}?account=alice")).Json;
        Assert.Equal(("853.00", "44900.00"), (market.Column("orders", "ahead")[0], market.Text("not_shown")));

        await exchange.Server.CloseMarketAsync(Rain);
        await exchange.ControlAsync($"GET /console/orders/{id}").ShouldList("steps", "detail", "", "market_closed");
    }

    [Fact, InProcess]
    public async Task The_token_is_kept_for_its_owner_alone_and_a_damaged_one_is_replaced()
    {
        using var home = new TemporaryFolder();
        string first = await TokenAsync();
        Assert.Equal(first, await TokenAsync());
        if (!OperatingSystem.IsWindows())
        {
            Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(home["control-token"]));
        }

        File.WriteAllText(home["control-token"], "");
        Assert.Matches("^[0-9a-f]{48}$", await TokenAsync());

        async Task<string> TokenAsync()
        {
            await using TossupServer server = await TossupServer.StartAsync(
                new() { Scenarios = [TossupScenario.FromJson("""{ "accounts": [] }""")], HomeFolder = home.Path });
            return server.ControlToken;
        }
    }

    /// <summary>Alice bids 10 cents for one contract in each.</summary>
    private static async Task BidAsync(TestExchange exchange, IEnumerable<string> tickers)
    {
        foreach (string ticker in tickers)
        {
            var bid = new PlaceOrder
            {
                Account = new AccountRef(exchange.Venue.Directory.FindMember("alice")!.Value),
                Market = exchange.Venue.Directory.FindMarket(ticker),
                Side = Side.Buy,
                Price = Price.FromCenticents(1_000),
                Quantity = Quantity.FromContracts(1),
            };
            exchange.Venue.Submit(bid, note: []);
        }

        await exchange.Venue.CommitAsync();
    }
}
