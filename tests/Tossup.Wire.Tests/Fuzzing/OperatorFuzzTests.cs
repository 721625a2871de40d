using System.IO.Compression;
using System.Text;
using Tossup.Hosting;
using Tossup.Operations;
using Tossup.Sandbox;
using Tossup.Wire.Tests.Guards;
using static Tossup.Wire.Tests.Fuzzing.Fuzzer;
using static Tossup.Wire.Tests.Rest.Trading;

namespace Tossup.Wire.Tests.Fuzzing;

/// <summary>Spoiled control calls, scenarios and recordings.</summary>
public sealed class OperatorFuzzTests
{
    private const string Empty = """{ "accounts": [] }""";

    private static readonly (string Call, string Input)[] Calls =
    [
        ("POST /clock/advance", """{ "seconds": 15.5 }"""),
        ("POST /clock/advance", """{ "to": "2026-11-03T15:00:00Z" }"""),
        ("POST /exchange/resume", """{ "kind": "trading" }"""),
        ("POST /markets/HELD/determine", """{ "result": "scalar", "value_dollars": "0.25" }"""),
        ($"POST /markets/{Euro}/settle", """{ "result": "yes" }"""),
        ("POST /accounts/vera/deposit", """{ "dollars": "5", "subaccount": 1, "exchange_index": 0 }"""),
        ("POST /accounts/vera/withdraw", """{ "dollars": "5", "customer": "c1" }"""),
        ($"PUT /markets/{Heat}/book", """{ "yes": [["0.30", "100"]], "no": [["0.55", "80"], ["0.50", "1"]] }"""),
        ("POST /orders/{order_id}/fill", """{ "count": "3" }"""),
        ("POST /faults", """
            { "on": "fix", "match": "D", "account": "vera", "do": "delay", "ms": 5, "times": 1, "after": 1, "probability": 0.5 }
            """),
        ("GET /requests", "after=1&limit=5&account=vera&protocol=rest&order_id={order_id}&refused=true&decode=true"),
        ("GET /console/markets", "search=H&offset=0&limit=5"),
        ("GET /console/markets/HELD/history", "account=vera&period=1"),
    ];

    private static readonly string[] Scenarios =
    [
        Encoding.UTF8.GetString(SandboxScenarioRules.Demo("markets").Content),
        """
        { "series": [{ "ticker": "S", "fee_type": "quadratic", "fee_multiplier": 1 }],
          "events": [{ "event_ticker": "S-E", "collateral_return_type": "DIRECNET", "markets": [
            { "ticker": "S-E-A", "status": "active", "open_time": "-1d", "close_time": "+30s", "expiration_time": "+1d",
              "settlement_timer_seconds": 5, "strike_type": "greater", "floor_strike": 1,
              "risk_limit_dollars": "25", "exchange_index": 0,
              "volume_fp": "5.00", "open_interest": 5, "last_price": 40, "yes_bid": 30,
              "yes_ask_dollars": "0.5", "yes_ask_size_fp": "5",
              "price_ranges": [{ "start": "0", "end": "1", "step": "0.01" }],
              "living": { "fair_dollars": "0.4", "spread_dollars": "0.02", "volatility_dollars": "0.2",
                "interval_seconds": 9, "settles": true } },
            { "ticker": "S-E-B", "status": "determined", "result": "no", "strike_type": "greater", "floor_strike": 2 }] }] }
        """,
        """
        { "accounts": [
            { "name": "a", "balance_dollars": "10", "subaccounts": { "1": "5" }, "netting": true, "tier": "basic",
              "sell_position_floor": 0,
              "order_groups": [{ "id": "770e8400-e29b-41d4-a716-446655440002", "contracts_limit": 5 }],
              "keys": [{ "type": "ed25519", "scopes": ["read"], "subaccount": 1 }] },
            { "name": "b", "fcm": true, "customers": { "c1": "2" }, "keys": [] }] }
        """,
    ];

    private static readonly string[] Frames =
    [
        """{"type":"orderbook_snapshot","sid":1,"seq":1,"msg":{"market_ticker":"T","ts_ms":1800000000000,"""
            + """ "yes":[[39,50]],"no_dollars_fp":[["0.55","20"]]}}""",
        """{"type":"orderbook_delta","sid":1,"seq":2,"msg":{"market_ticker":"T","ts":"2027-01-15T08:00:01Z","""
            + """ "side":"yes","price":40,"delta":5}}""",
        """{"at":1,"frame":{"type":"trade","msg":{"market_ticker":"T","ts":1800000002,"taker_side":"no","""
            + """ "yes_price_dollars":"0.40","count_fp":"2.5"}}}""",
        """{"type":"ticker","sending_ts_ms":1800000003000,"msg":{"market_ticker":"U","price":50,"yes_bid":48,"yes_ask":52}}""",
        """{"type":"market_lifecycle_v2","msg":{"market_ticker":"T","event_type":"deactivated","is_deactivated":false}}""",
        """{"type":"market_lifecycle_v2","msg":{"market_ticker":"T","event_type":"determined","result":"scalar","""
            + """ "settlement_value":"0.5"}}""",
        """{"type":"market_lifecycle_v2","msg":{"market_ticker":"T","event_type":"settled","settled_ts":1800000009}}""",
    ];

    private readonly Fuzzer _fuzzer = new();

    [Fact]
    public async Task Control_calls()
    {
        await using TestExchange exchange = await Vera.StartExchangeAsync(Strict);
        Vera vera = await new Vera(exchange).TradesAsync();
        string[] bodies = [.. Calls.Select(call => call.Input).Where(input => input[0] == '{')];
        await _fuzzer.RunAsync(500, exchange, async round =>
        {
            (string call, string input) = _fuzzer.Pick(Calls);
            string? body = input[0] == '{' ? _fuzzer.Json(input, _fuzzer.OneIn(4) ? _fuzzer.Pick(bodies) : input) : null;
            if (body is null) call += $"?{_fuzzer.Pairs(input, '&', input.Split('&'))}";
            await SendAsync(exchange, vera.Fill(call), body);
            if (round % 50 != 49) return;

            Assert.Empty((await exchange.Server.AuditAsync()).Violations);
            await vera.RestoreAsync();
        });
    }

    [Theory]
    [InlineData("classic")]
    [InlineData(Strict)]
    public async Task Scenario_files(string dialect)
    {
        await using TestExchange exchange = await TestExchange.StartAsync(Empty, dialect);
        await _fuzzer.RunAsync(60, exchange, async _ =>
        {
            string before = (await exchange.Server.AuditAsync()).StateHash;
            if (!await SendAsync(exchange, "POST /scenario", _fuzzer.Json(_fuzzer.Pick(Scenarios), _fuzzer.Pick(Scenarios))))
            {
                Assert.Equal(before, (await exchange.Server.AuditAsync()).StateHash);
                return;
            }

            await ShouldRunAsync(exchange, TimeSpan.FromSeconds(40));
            await exchange.Server.ResetAsync();
        });
    }

    [Fact, InProcess]
    public async Task Recordings()
    {
        using var folder = new TemporaryFolder();
        await _fuzzer.RunAsync(150, exchange: null, async round =>
        {
            int spoiled = _fuzzer.Random.Next(Frames.Length);
            string text = _fuzzer.Trying(string.Join(
                '\n', Frames.Select((frame, index) => index == spoiled ? _fuzzer.Json(frame, _fuzzer.Pick(Frames)) : frame)));
            File.WriteAllBytes(folder["feed"], _fuzzer.OneIn(10) ? BytesOf(_fuzzer.Bytes(Packed(text))) : BytesOf(text));
            try
            {
                Recording.Survey(folder["feed"], default);
                if (round % 8 != 0) return;

                await using TestExchange exchange =
                    await TestExchange.StartAsync(Empty, alter: options => options with { ReplayFile = folder["feed"] });
                await ShouldRunAsync(exchange, TimeSpan.FromDays(30));
            }
            catch (Exception refusal) when (refusal is RefusalException or TossupException)
            {
                Assert.StartsWith(folder["feed"], refusal.Message);
            }
        });
    }

    private static string Packed(string text)
    {
        using var packed = new MemoryStream();
        using (var packer = new GZipStream(packed, CompressionLevel.Fastest)) packer.Write(BytesOf(text));
        return TextOf(packed.ToArray());
    }

    private static async Task ShouldRunAsync(TestExchange exchange, TimeSpan time)
    {
        await exchange.Server.AdvanceClockAsync(time);
        foreach (string path in new[] { "/markets", "/events?with_nested_markets=true", "/series", "/markets/trades" })
        {
            (await exchange.Http.GetAsync(exchange.Server.RestAddress + path)).EnsureSuccessStatusCode().Dispose();
        }

        Assert.Empty((await exchange.Server.AuditAsync()).Violations);
    }

    /// <summary>Whether it was accepted.</summary>
    private async Task<bool> SendAsync(TestExchange exchange, string call, string? body)
    {
        _fuzzer.Trying($"{call} {body}");
        string[] words = call.Split(' ', 2);
        using var request = new HttpRequestMessage(new HttpMethod(words[0]), exchange.Server.ControlAddress + words[1]);
        request.Headers.Authorization = new("Bearer", exchange.Server.ControlToken);
        if (body is not null) request.Content = new ByteArrayContent(BytesOf(body));
        using HttpResponseMessage response = await exchange.Http.SendAsync(request);
        exchange.ShouldHaveNoBug();
        Assert.InRange((int)response.StatusCode, 200, 499);
        return response.IsSuccessStatusCode;
    }
}
