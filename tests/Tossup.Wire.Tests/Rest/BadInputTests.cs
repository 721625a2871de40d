using System.Net.Sockets;
using System.Text;
using System.Text.Json;
using static Tossup.Wire.Tests.Rest.Trading;

namespace Tossup.Wire.Tests.Rest;

public sealed class BadInputTests
{
    [Fact]
    public async Task A_body_that_cannot_be_decoded_has_its_error_at_the_top_level()
    {
        await using TestExchange exchange = await TestExchange.StartAsync();
        RestClient alice = exchange.Rest("alice");
        (string Body, string Cause)[] bodies =
        [
            ("", "empty"),
            ("""{ "ticker": """, "malformed JSON at line 1"),
            ("[]", "must be a JSON object"),
            (Order(""" "price": 0.40 """), "price must be a string"),
            (Order(""" "subaccount": 1.5 """), "subaccount must be an integer"),
            (Order(""" "post_only": "yes" """), "post_only must be true or false"),
            ("""{ "count": 1 }""", "count must be a string"),
            (Order(""" "side": "up", "post_only": 1 """), "post_only must be true or false"),
            ("""{ "ticker": "\ud800" }""", "Unicode"),
            ("""{ "\ud800": 1 }""", "Unicode"),
            (new string('[', 1000), "malformed JSON"),
            (new string(' ', (1 << 20) + 1), "over 1048576 bytes"),
        ];

        foreach ((string body, string cause) in bodies)
        {
            JsonElement error = await alice.PostAsync(V2, body).ShouldBe(400, """{ "code": "bad_request" }""");
            Assert.Contains(cause, error.Text("details"));
        }

        await Sends([.. "{\"ticker\":\""u8, 0xFF, .. "\"}"u8], "application/json").ShouldBe(400, """{ "code": "bad_request" }""");
        await Sends("{}"u8.ToArray(), "text/plain").ShouldBe(400, """{ "code": "invalid_content_type" }""");
        await Sends(Encoding.UTF8.GetBytes(Order()), "Application/JSON; charset=utf-8").ShouldBe(201);

        Task<RestReply> Sends(byte[] body, string type) => alice.SendAsync(HttpMethod.Post, V2, alter: request =>
            request.Content = new ByteArrayContent(body) { Headers = { { "Content-Type", type } } });
    }

    [Theory]
    [InlineData("Transfer-Encoding: chunked", "the body cannot be read")]
    [InlineData("Content-Length: 99999999999", "the body is over")]
    public async Task A_body_that_breaks_the_rules_of_HTTP_is_the_clients_fault(string framing, string cause)
    {
        await using TestExchange exchange = await TestExchange.StartAsync();
        (TestKey key, Uri address) = (exchange.Key("alice"), new Uri(exchange.Server.RestAddress + V2));
        long now = exchange.WallClock.GetUtcNow().ToUnixTimeMilliseconds();
        byte[] signature = key.Signer.Sign(Encoding.UTF8.GetBytes($"{now}POST{address.AbsolutePath}"));
        using var client = new TcpClient(address.Host, address.Port);

        await client.GetStream().WriteAsync(Encoding.UTF8.GetBytes($"""
            POST {address.AbsolutePath} HTTP/1.1
            Host: {address.Authority}
            Connection: close
            KALSHI-ACCESS-KEY: {key.Id}
            KALSHI-ACCESS-TIMESTAMP: {now}
            KALSHI-ACCESS-SIGNATURE: {Convert.ToBase64String(signature)}
            {framing}

            no chunk

            """.ReplaceLineEndings("\r\n")));

        using var reader = new StreamReader(client.GetStream());
        string reply = await reader.ReadToEndAsync().WaitAsync(TestExchange.Deadline);
        Assert.StartsWith("HTTP/1.1 400", reply);
        Assert.Contains(cause, reply);
    }

    [Fact]
    public async Task A_bad_query_parameter_is_named_in_a_bare_message()
    {
        await using TestExchange exchange = await TestExchange.StartAsync();
        RestClient alice = exchange.Rest("alice");

        await alice.GetAsync("/markets?limit=1001").ShouldRefuseParameter("limit");
        await alice.GetAsync($"{V1}?limit=0").ShouldRefuseParameter("limit");
        await alice.GetAsync($"{V1}?status=open").ShouldRefuseParameter("status");
        await alice.GetAsync("/markets?status=open&status=closed").ShouldRefuseParameter("status");
        await alice.GetAsync($"{V1}?event_ticker={string.Join(',', Enumerable.Range(0, 101))}")
            .ShouldRefuseParameter("event_ticker");
        await alice.GetAsync("/markets/orderbooks").ShouldRefuseParameter("tickers");
    }

    [Fact]
    public async Task An_unknown_path_or_method_is_a_JSON_404()
    {
        await using TestExchange exchange = await TestExchange.StartAsync();

        await exchange.Anonymous.GetAsync("/portfolio/luck").ShouldFail(404, "not_found", "no such operation");
        await exchange.Anonymous.PutAsync("/markets").ShouldFail(404, "not_found", "no such operation");
    }

    [Fact, InProcess]
    public async Task A_stopped_exchange_is_unavailable()
    {
        await using TestExchange exchange = await TestExchange.StartAsync();

        await exchange.Venue.DisposeAsync();

        await exchange.Rest("alice").PostAsync(V2, Order()).ShouldFail(503, "service_unavailable");
        await exchange.Anonymous.GetAsync("/markets/trades").ShouldFail(503, "service_unavailable");
    }

    [Fact]
    public async Task No_extreme_value_in_any_field_breaks_the_server()
    {
        await using TestExchange exchange = await TestExchange.StartAsync();
        RestClient alice = exchange.Rest("alice", key: 2);
        string order = await alice.Bids(10, at: 0.40m);
        string[] values =
        [
            "null", "true", "{}", "[[]]", "-1", "0", "1e400", $"{long.MaxValue}", $"{long.MinValue}",
            "\"\"", "\"-1\"", "\".\"", "\"9999999999999999.99\"", "\"99999999999999999999999\"", "\"\\u0000\"",
        ];
        (string Path, string Body)[] requests =
        [
            (V1, ClassicOrder(""" "buy_max_cost": 500, "expiration_ts": 1900000000, "count_fp": "10", "subaccount": 0 """)),
            (V2, Order(""" "expiration_time": 1900000000, "exchange_index": 0, "client_order_id": "", "price": "0.10" """)),
            ($"{V1}/{order}/amend", ClassicOrder()),
            ($"{V2}/{order}/amend", Order()),
            ($"{V1}/{order}/decrease", """{ "reduce_to": 9 }"""),
            ($"{V2}/{order}/decrease", """{ "reduce_by": "1" }"""),
            ($"{V2}/batched", Batch(Order())),
            ("/portfolio/order_groups/create", """{ "contracts_limit": 5, "exchange_index": 0 }"""),
            ("/portfolio/subaccounts/transfer", CashTests.Transfer("")),
            ("/api_keys", """{ "name": "bot", "public_key": "none", "scopes": ["read"] }"""),
        ];

        foreach ((string path, string body) in requests)
        {
            IEnumerable<JsonProperty> fields = JsonElement.Parse(body).EnumerateObject();
            foreach ((JsonProperty field, string value) in fields.SelectMany(_ => values, ValueTuple.Create))
            {
                Assert.InRange((await alice.PostAsync(path, Merge(body, $""" "{field.Name}": {value} """))).Status, 200, 499);
            }
        }
    }
}
