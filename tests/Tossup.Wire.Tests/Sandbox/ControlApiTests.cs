using System.Net.Http.Headers;
using System.Text.Json;
using Tossup.Engine;

namespace Tossup.Wire.Tests.Sandbox;

public sealed class ControlApiTests : IAsyncLifetime
{
    private const string Scenario = """
        {
          "series": [{ "ticker": "RAIN", "fee_multiplier": 0 }],
          "markets": [{ "ticker": "RAIN", "yes_ask": 40, "close_time": "+1h", "settlement_timer_seconds": 300 }],
          "accounts": [{ "name": "alice", "balance_dollars": 100, "subaccounts": { "1": 5 } }],
        }
        """;

    private TestExchange _exchange = null!;

    private RestClient Alice => _exchange.Rest("alice");

    public async ValueTask InitializeAsync() => _exchange = await TestExchange.StartAsync(Scenario);

    public ValueTask DisposeAsync() => _exchange.DisposeAsync();

    [Fact, InProcess]
    public async Task The_clock_moves_by_seconds_or_to_a_time_and_a_timer_fires_at_its_own_time()
    {
        Assert.Equal("2026-11-02T15:00:00Z", (await Call("GET /clock")).Field("now"));
        Assert.Equal("2026-11-02T15:00:15.5Z", (await Call("POST /clock/advance", """{"seconds":15.5}""")).Field("now"));
        Assert.Equal(
            "2026-11-03T00:00:00Z", (await Call("POST /clock/advance", """{"to":"2026-11-03T00:00:00Z"}""")).Field("now"));

        MarketPhase phase = await _exchange.MarketAsync("RAIN", market => market.Phase);
        Assert.Equal((MarketStatus.Closed, "2026-11-02T16:00:00Z"), (phase.Status, phase.UpdatedAt.ToString()));
    }

    [Fact]
    public async Task A_trading_pause_lets_cancels_through_and_an_exchange_pause_does_not()
    {
        string[] orders = [await RestingOrderAsync(), await RestingOrderAsync()];

        Assert.Equal("True", (await Call("POST /exchange/pause", """{"kind":"trading"}""")).Field("trading_paused"));
        (await Alice.BuyYesAsync("RAIN", 1, 10)).ShouldBeRefused(409, "trading_is_paused");
        Assert.Equal(200, (await Alice.DeleteAsync(orders[0])).Status);

        await Call("POST /exchange/pause", """{"kind":"exchange"}""");
        (await Alice.DeleteAsync(orders[1])).ShouldBeRefused(409, "exchange_is_paused");

        Assert.Equal(
            """{"trading_paused":true,"exchange_paused":false}""",
            (await Call("POST /exchange/resume", """{"kind":"exchange"}""")).Text);
        await Call("POST /exchange/resume");
        Assert.Equal(201, (await Alice.BuyYesAsync("RAIN", 1, 10)).Status);
    }

    [Fact, InProcess]
    public async Task A_paused_market_refuses_orders_and_comes_back_empty()
    {
        Assert.Equal("inactive", (await Call("POST /markets/RAIN/pause")).Field("status"));
        (await Alice.BuyYesAsync("RAIN", 1, 10)).ShouldBeRefused(409, "market_inactive");

        Assert.Equal("active", (await Call("POST /markets/RAIN/resume")).Field("status"));
        Assert.Equal("|", await _exchange.BookAsync("RAIN"));
    }

    [Fact]
    public async Task A_disputed_result_pays_only_once_it_is_amended_and_its_timer_has_run()
    {
        await Alice.BuyYesAsync("RAIN", 10, 40);
        Assert.Equal("closed", (await Call("POST /markets/RAIN/close")).Field("status"));
        Assert.Equal("determined", (await Call("POST /markets/RAIN/determine", """{"result":"no"}""")).Field("status"));
        Assert.Equal("disputed", (await Call("POST /markets/RAIN/dispute")).Field("status"));
        await Call("POST /clock/advance", """{"seconds":600}""");
        Assert.Equal("amended", (await Call("POST /markets/RAIN/determine", """{"result":"yes"}""")).Field("status"));

        await Call("POST /clock/advance", """{"seconds":299}""");
        Assert.Equal(9_600, await Alice.CentsAsync());
        await Call("POST /clock/advance", """{"seconds":1}""");
        Assert.Equal(10_600, await Alice.CentsAsync());
    }

    [Fact]
    public async Task Settling_pays_a_scalar_value_at_once_and_only_once()
    {
        await Alice.BuyYesAsync("RAIN", 10, 40);

        RestReply settled = await Call("POST /markets/RAIN/settle", """{"result":"scalar","value_dollars":"0.37"}""");

        Assert.Equal("""{"ticker":"RAIN","status":"finalized","result":"scalar","value_dollars":"0.3700"}""", settled.Text);
        (await Call("POST /markets/RAIN/settle", """{"result":"yes"}""")).ShouldBeRefused(409, "market_already_settled");
        Assert.Equal(9_970, await Alice.CentsAsync());
    }

    [Fact]
    public async Task A_withdrawal_must_leave_resting_orders_covered()
    {
        Assert.Equal(
            "7.5000",
            (await Call("POST /accounts/alice/deposit", """{"dollars":2.5,"subaccount":1}""")).Field("balance_dollars"));
        await Alice.BuyYesAsync("RAIN", 100, 30);

        (await Call("POST /accounts/alice/withdraw", """{"dollars":"70.01"}"""))
            .ShouldBeRefused(409, "insufficient_balance", "the balance is $100.0000, of which resting orders hold $30.0000");
        Assert.Equal("30.0000", (await Call("POST /accounts/alice/withdraw", """{"dollars":"70"}""")).Field("balance_dollars"));
    }

    [Fact, InProcess]
    public async Task A_scenario_adds_to_the_running_exchange_and_to_ready_json()
    {
        RestReply added = await Call("POST /scenario", """
            { "markets": [{ "ticker": "SNOW", "yes_ask": 20 }], "accounts": [{ "name": "bob", "balance_dollars": 9 }] }
            """);

        JsonElement ready = JsonElement.Parse(File.ReadAllText(Path.Combine(_exchange.Home, "ready.json")));
        Assert.True(JsonElement.DeepEquals(ready.GetProperty("accounts"), added.Json.GetProperty("accounts")));
        Assert.Equal(201, (await _exchange.Rest("bob").BuyYesAsync("SNOW", 1, 20)).Status);
        Assert.Equal("| 99.00@0.2000", await _exchange.BookAsync("SNOW"));
    }

    [Fact]
    public async Task The_audit_hash_follows_trading_and_not_the_clock()
    {
        RestReply first = await Call("GET /audit");
        await Call("POST /clock/advance", """{"seconds":1}""");
        RestReply second = await Call("GET /audit");
        await Alice.BuyYesAsync("RAIN", 1, 40);

        Assert.Equal(("True", "[]", first.Text), (first.Field("ok"), first.Field("violations"), second.Text));
        Assert.NotEqual(first.Field("state_hash"), (await Call("GET /audit")).Field("state_hash"));
    }

    [Theory]
    [InlineData("POST /clock/advance", "{}", 400, "invalid_request", "either")]
    [InlineData("POST /clock/advance", """{"seconds":1,"to":"+1h"}""", 400, "invalid_request", "either")]
    [InlineData("POST /clock/advance", """{"seconds":-1}""", 400, "invalid_request", "only forward")]
    [InlineData("POST /clock/advance", """{"seconds":999999999999}""", 400, "invalid_request", "stops at 9000")]
    [InlineData("POST /clock/advance", """{"second":1}""", 400, "invalid_request", "did you mean")]
    [InlineData("POST /clock/advance", "{", 400, "invalid_request", "not valid JSON")]
    [InlineData("POST /clock/advance", "[]", 400, "invalid_request", "must be an object")]
    [InlineData("POST /exchange/pause", """{"kind":"all"}""", 400, "invalid_request", "use trading or exchange")]
    [InlineData("POST /markets/HAIL/close", null, 404, "market_not_found", "HAIL")]
    [InlineData("POST /markets/RAIN/dispute", null, 409, "wrong_market_status", "while it is active")]
    [InlineData("POST /markets/RAIN/close", """{"result":"yes"}""", 400, "invalid_request", "no key")]
    [InlineData("POST /markets/RAIN/settle", null, 400, "invalid_request", "needs \"result\"")]
    [InlineData("POST /markets/RAIN/settle", """{"result":"scalar"}""", 400, "invalid_request", "needs \"value_dollars\"")]
    [InlineData("POST /markets/RAIN/settle", """{"result":"yes","value_dollars":0.5}""", 400, "invalid_request", "be 1.0000")]
    [InlineData("POST /accounts/house/deposit", """{"dollars":1}""", 404, "account_not_found", "house")]
    [InlineData("POST /accounts/alice/deposit", """{"dollars":1,"subaccount":2}""", 404, "account_not_found", "subaccount 2")]
    [InlineData("POST /accounts/alice/deposit", """{"dollars":1,"customer":"c1"}""", 404, "account_not_found", "customer")]
    [InlineData("POST /accounts/alice/deposit", """{"dollars":0.00001}""", 400, "invalid_request", "steps of $0.0001")]
    [InlineData("POST /accounts/alice/deposit", """{"dollars":1e12}""", 400, "invalid_request", "one trillion")]
    [InlineData("POST /scenario", """{"markets":[{"ticker":"NEW"},{"ticker":"RAIN"}]}""", 400, "invalid_scenario", ":1:30:")]
    [InlineData("POST /scenario", """{"orderbook_fp":{}}""", 400, "invalid_scenario", "names no market")]
    [InlineData("GET /clock/advance", null, 404, "not_found", "GET /tossup/v1/clock/advance")]
    public async Task A_refusal_names_its_cause_and_changes_nothing(
        string call, string? body, int status, string code, string cause)
    {
        string before = await _exchange.HashAsync();

        (await Call(call, body)).ShouldBeRefused(status, code, cause);

        Assert.Equal((before, TestExchange.Start), (await _exchange.HashAsync(), await _exchange.Server.GetTimeAsync()));
    }

    [Fact]
    public async Task An_oversized_body_is_refused() =>
        (await Call("POST /clock/advance", new string(' ', 70_000))).ShouldBeRefused(413, "invalid_request");

    [Fact]
    public async Task Every_call_needs_the_token()
    {
        string[] calls =
        [
            "GET /clock", "GET /audit", "GET /anything", "POST /clock/advance", "POST /scenario", "POST /exchange/pause",
            "POST /exchange/resume", "POST /accounts/alice/deposit", "POST /accounts/alice/withdraw",
            .. "pause resume close dispute determine settle".Split(' ').Select(verb => $"POST /markets/RAIN/{verb}"),
        ];
        AuthenticationHeaderValue?[] wrong = [null, new("Bearer", "guess"), new("Basic", _exchange.Server.ControlToken)];

        foreach ((string call, AuthenticationHeaderValue? authorization) in calls.SelectMany(_ => wrong, ValueTuple.Create))
        {
            (await _exchange.ControlAsync(call, body: null, authorization)).ShouldBeRefused(401, "unauthorized");
        }
    }

    private Task<RestReply> Call(string call, string? body = null) => _exchange.ControlAsync(call, body);

    /// <summary>Returns the order's path.</summary>
    private async Task<string> RestingOrderAsync() =>
        $"/portfolio/orders/{(await Alice.BuyYesAsync("RAIN", 1, 10)).Json.GetProperty("order").GetProperty("order_id")}";
}
