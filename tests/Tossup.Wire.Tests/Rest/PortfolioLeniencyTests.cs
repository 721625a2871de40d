using static Tossup.Wire.Tests.Rest.Trading;

namespace Tossup.Wire.Tests.Rest;

/// <summary>Signed requests that Kalshi refuses. The classic dialect takes them, and says so in its report.</summary>
public sealed class PortfolioLeniencyTests
{
    private const string Members = """
        { "markets": [{ "ticker": "HIGHNY-23DEC31" }],
          "accounts": [
            { "name": "direct", "tier": "basic", "balance_dollars": "100", "keys": [{ "type": "ed25519" }] },
            { "name": "broker", "fcm": true, "keys": [{ "type": "ed25519" }] }] }
        """;

    public static TheoryData<string, string, string?, int, string> Requests => new()
    {
        { "direct", $"GET {V1}/queue_positions", null, 400, "bad_request" },
        { "direct", "POST /portfolio/subaccounts", null, 403, "subaccount_creation_requires_advanced_api_usage_level" },
        { "direct", $"POST {V2}", Order(""" "client_order_id": "a.b" """), 400, "invalid_parameters" },
        { "broker", "GET /portfolio/fills", null, 403, "permission_denied" },
        { "broker", "GET /portfolio/settlements", null, 403, "permission_denied" },
    };

    [Theory]
    [MemberData(nameof(Requests))]
    public async Task November_refuses_what_classic_only_reports(
        string account, string request, string? body, int status, string code)
    {
        await using TestExchange strict = await TestExchange.StartAsync(Members, Strict);
        await using TestExchange classic = await TestExchange.StartAsync(Members);

        await Send(strict).ShouldFail(status, code);
        Assert.InRange((await Send(classic)).Status, 200, 201);

        Assert.Empty(await strict.ToleratedAsync());
        Assert.Contains($"Kalshi answers {status}", Assert.Single(await classic.ToleratedAsync()));

        Task<RestReply> Send(TestExchange exchange) =>
            exchange.Rest(account).SendAsync(new HttpMethod(request.Split(' ')[0]), request.Split(' ')[1], body);
    }

    [Fact]
    public async Task A_market_order_is_reported_only_if_it_has_no_price()
    {
        await using TestExchange exchange = await TestExchange.StartAsync(Members);
        RestClient trader = exchange.Rest("direct");
        await trader.PostAsync(V1, ClassicOrder(""" "type": "market", "client_order_id": "A-z_0:+=/" """)).ShouldBe(201);
        Assert.Empty(await exchange.ToleratedAsync());

        await trader.PostAsync(V1, ClassicOrder(""" "type": "market", "yes_price": null """)).ShouldBe(201);

        Assert.Equal(["sent a market order with no price: Kalshi answers 400 invalid_order"], await exchange.ToleratedAsync());
    }

    [Theory]
    [InlineData("classic", "[]")]
    [InlineData(Strict, "null")]
    public async Task With_nothing_resting_November_has_null_for_queue_positions(string dialect, string none)
    {
        await using TestExchange exchange = await TestExchange.StartAsync(Members, dialect);
        RestClient trader = exchange.Rest("direct");
        await trader.GetAsync($"{V1}/queue_positions?market_tickers={Heat}").ShouldShow($$"""{ "queue_positions": {{none}} }""");

        string order = await trader.Bids(1, at: 0.10m);

        await trader.GetAsync($"{V1}/queue_positions?market_tickers={Heat}").ShouldList("queue_positions", "order_id", order);
        Assert.Empty(await exchange.ToleratedAsync());
    }
}
