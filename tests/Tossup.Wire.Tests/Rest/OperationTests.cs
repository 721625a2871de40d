using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Tossup.Api;
using Tossup.Engine;
using Tossup.Hosting;
using static Tossup.Wire.Tests.Rest.Trading;

namespace Tossup.Wire.Tests.Rest;

/// <summary>Holds the route table to Kalshi's specifications, to the running server and to the documentation.</summary>
public sealed partial class OperationTests
{
    private const string Required = "?limit=1&milestone_ids=a";

    private static readonly string[] AddedSinceAugust =
        ["categories", "key_type", "netting_enabled", "resting_margin_reservation", "settlement_bounds_type"];

    [Fact]
    public void The_documentation_lists_every_operation_as_the_table_has_it()
    {
        string[] rows = [.. RestOperations.All.Select(Row)];
        IEnumerable<string> section = File.ReadLines(Checkout.PathOf("docs/compatibility.md"))
            .SkipWhile(line => line != "## REST operations").Skip(1)
            .TakeWhile(line => line is not ['#', '#', ' ', ..]);
        string[] marked = [.. section.Where(line => line is ['|', ' ', '`', ..])];
        string[] documented = [.. marked.Select(line => Basis().Replace(line, ""))];

        Assert.All(marked, line => Assert.Matches(Basis(), line));
        if (rows.Except(documented).Any())
        {
            Assert.Fail($"The page lacks these rows:\n{string.Join('\n', rows.Except(documented))}");
        }
        Assert.Empty(documented.Except(rows));
    }

    [Fact]
    public void Every_operation_of_both_specifications_is_in_the_table_and_only_those_dropped_since_are_retired()
    {
        string[] table = [.. RestOperations.All.Select(NameOf)];
        string[] january = [.. OpenApi.January.Operations.Select(operation => $"{operation}")];
        string[] august = [.. OpenApi.August.Operations.Select(operation => $"{operation}")];

        Assert.Empty(january.Union(august).Except(table));
        Assert.Equal(
            january.Except(august).Order(),
            RestOperations.All.Where(operation => operation.OnceRetired is not null).Select(NameOf).Order());
    }

    [Theory]
    [InlineData("classic")]
    [InlineData(Strict)]
    public async Task Every_operation_answers_as_the_table_says(string dialect)
    {
        await using TestExchange exchange = await TestExchange.StartAsync(dialect: dialect);

        foreach (Operation operation in RestOperations.All.Where(operation => dialect != Strict || operation.OnceRetired is null))
        {
            (HttpMethod method, string path) =
                (new HttpMethod(operation.Method), Placeholder().Replace(operation.Path, "unknown") + Required);
            RestReply unsigned = await exchange.Anonymous.SendAsync(method, path);
            RestReply signed = await exchange.Rest("alice", key: 2).SendAsync(method, path);

            Assert.True(
                unsigned.Status == 401 == (operation.Scope != KeyScopes.None), $"{NameOf(operation)} gave {unsigned.Text}");
            Assert.True(
                signed.Status == 501 == (operation.Support == Support.Unsupported), $"{NameOf(operation)} gave {signed.Text}");
            Assert.DoesNotContain("no such operation", signed.Text);
            if (operation.Support == Support.Empty) Assert.Contains(signed.Status, new[] { 200, 404 });
        }
    }

    [Fact]
    public async Task No_typed_query_parameter_of_a_served_operation_is_ignored()
    {
        await using TestExchange exchange = await TestExchange.StartAsync();
        string[] served = [.. RestOperations.All.Where(operation => operation.Support == Support.Served).Select(NameOf)];
        var cases =
            from api in KalshiSchemas.For("classic")
            from operation in api.Operations.Where(operation => served.Contains($"{operation}"))
            from parameter in api.QueryParameters(operation)
            let schema = api.Resolve(parameter.GetProperty("schema"))
            where schema.TryGetProperty("enum", out _)
                || (schema.TryGetProperty("type", out JsonElement type) && type.GetString() is "integer" or "boolean")
            select (operation, Name: parameter.Text("name"));

        foreach ((ApiOperation operation, string name) in cases)
        {
            string path = $"{Placeholder().Replace(operation.Path, "unknown")}?{name}=junk&{Needs(exchange, except: name)}";
            string? body = operation.Method == "GET" ? null : Order(""" "reduce_by": "1", "contracts_limit": 1 """);
            await exchange.Rest("broker").SendAsync(new HttpMethod(operation.Method), path, body).ShouldRefuseParameter(name);
        }
    }

    [Fact]
    public async Task In_November_no_read_has_a_field_that_Kalshi_has_dropped()
    {
        await using TestExchange exchange = await TestExchange.StartAsync(dialect: Strict);
        RestClient alice = exchange.Rest("alice");
        string order = await alice.Bids(101, at: 0.43m, "RAIN-TOMORROW");
        await alice.Bids(1, at: 0.81m, "SNOW-WINTER-T100");
        await exchange.Server.SettleMarketAsync("SNOW-WINTER-T100", MarketOutcome.Yes);

        List<string> read = [];
        foreach (ApiOperation operation in OpenApi.August.Operations.Where(operation => operation.Method == "GET"))
        {
            string path = Placeholder().Replace(operation.Path, name => name.Value switch
            {
                "{order_id}" => order,
                "{series_ticker}" => "RAIN",
                "{order_group_id}" => "770e8400-e29b-41d4-a716-446655440002",
                _ => "RAIN-TOMORROW",
            });
            RestReply reply = await alice.GetAsync($"{path}?{Needs(exchange)}&include_volume=true");
            if (reply.Status != 200) continue;
            read.Add(operation.Path);
            Assert.Empty(Undeclared(reply.Json, OpenApi.November.ReplySchema(operation, 200))
                .Except(AddedSinceAugust)
                .Select(field => $"{operation}: {field}"));
        }

        Assert.True(read.Count > 50, $"Only these were read: {string.Join(' ', read)}");
    }

    [Fact]
    public void The_check_on_every_reply_notices_a_wrong_one()
    {
        Checkout.Reference("spec/openapi-3.28.json");
        const string Good = """{ "balance": 1, "balance_dollars": "0.0100", "portfolio_value": 0, "updated_ts": 0 }""";

        Assert.Empty(Faults(200, Good));
        Assert.NotEmpty(Faults(200, Merge(Good, """ "balance": null """)));
        Assert.NotEmpty(Faults(200, Merge(Good, """ "balance": "1" """)));
        Assert.NotEmpty(Faults(200, Merge(Good, """ "balance_dollars": "0.01" """)));
        Assert.NotEmpty(Faults(201, Good));
        Assert.NotEmpty(Faults(404, """{ "msg": "gone" }"""));

        static IEnumerable<string> Faults(int status, string text) =>
            KalshiSchemas.Faults(
                Strict, new RestReply(HttpMethod.Get, "/portfolio/balance", status, text) { ContentType = "application/json" });
    }

    /// <summary>Every parameter that some operation requires.</summary>
    private static string Needs(TestExchange exchange, string? except = null) => string.Join('&', new[]
    {
        $"start_ts={StartSeconds - 60}", $"end_ts={StartSeconds}", "period_interval=1",
        "tickers=RAIN-TOMORROW", "market_tickers=RAIN-TOMORROW",
        $"subtrader_id={exchange.Server.Accounts["broker"].Customers[0]}",
    }.Where(parameter => parameter.Split('=')[0] != except));

    private static IEnumerable<string> Undeclared(JsonElement value, JsonNode? schema) => value.ValueKind switch
    {
        JsonValueKind.Array => value.EnumerateArray().SelectMany(item => Undeclared(item, schema?["items"])),
        JsonValueKind.Object when schema?["properties"] is JsonObject declared => value.EnumerateObject()
            .SelectMany(field => declared.ContainsKey(field.Name) ? Undeclared(field.Value, declared[field.Name]) : [field.Name]),
        _ => [],
    };

    private static string NameOf(Operation operation) => $"{operation.Method} {operation.Path}";

    private static string Row(Operation operation)
    {
        string answer = operation.Support switch { Support.Served => "served", Support.Empty => "empty", _ => "501" };
        if (operation.OnceRetired is not null) answer += $"; {operation.OnceRetired.Status} in `2026-11`";
        string scope = operation.Scope == KeyScopes.None ? "public" : $"`{KeyRoutes.Scopes[operation.Scope]}`";
        if (operation.SpansSubaccounts) scope += ", unrestricted";
        string cost = operation.Scope == KeyScopes.None ? "none" : $"{operation.Toll.Tokens} {operation.Toll.Allowance}";
        return $"| `{NameOf(operation)}` | {answer} | {scope} | {cost} |";
    }

    [GeneratedRegex(@"\{\w+\}")]
    private static partial Regex Placeholder();

    [GeneratedRegex(@" (recorded|documented|ours) \|$")]
    private static partial Regex Basis();
}
