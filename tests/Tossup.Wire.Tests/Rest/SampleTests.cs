using System.Text.Json;
using System.Text.RegularExpressions;
using static Tossup.Wire.Tests.Rest.Trading;

namespace Tossup.Wire.Tests.Rest;

/// <summary>Loads a real reply of Kalshi's as the scenario, asks the same question, and compares the answers.</summary>
public sealed partial class SampleTests
{
    [Fact]
    public async Task Augusts_events_come_back_with_the_same_fields_and_formats_but_for_Kalshis_later_changes()
    {
        (JsonElement real, JsonElement ours) = await Replay("events-2026-08.json", Strict, "/events?with_nested_markets=true");
        string[] dropped = [".available_on_brokers:", ".expiration_time:", ".liquidity_dollars:"];
        string[] added = [".settlement_bounds_type:"];

        Assert.Equal(
            Forms(real).Where(form => !dropped.Any(form.Contains)), Forms(ours).Where(form => !added.Any(form.Contains)));
        Assert.Equal(Quotes(real), Quotes(ours));

        static string[] Quotes(JsonElement reply) =>
        [
            .. KalshiSchemas.Fields(reply)
                .Where(field => Quoted().IsMatch(field.Name)).Select(field => $"{field.Name}={field.Value}").Order(),
        ];
    }

    [Theory]
    [InlineData("markets-2026-01.json", "/markets")]
    [InlineData("event-2026-01.json", "/events/KXELONMARS-99")]
    [InlineData("series-2026-01.json", "/series")]
    public async Task Januarys_replies_come_back_with_all_their_fields_in_the_same_formats(string sample, string path)
    {
        (JsonElement real, JsonElement ours) = await Replay(sample, "classic", path);

        Assert.Empty(Forms(real).Except(Forms(ours)));
    }

    [Fact]
    public async Task Novembers_order_book_comes_back_as_it_was()
    {
        string real = File.ReadAllText(Checkout.Reference("samples/orderbook-2026-11.json"));
        string market = Merge(real, """ "ticker": "BOOK" """);
        await using TestExchange exchange = await TestExchange.StartAsync($$"""{ "markets": [{{market}}] }""", Strict);

        JsonElement ours = await exchange.Anonymous.GetAsync("/markets/BOOK/orderbook").ShouldShow(real);

        Assert.Equal(Forms(JsonElement.Parse(real)), Forms(ours));
    }

    private static async Task<(JsonElement Real, JsonElement Ours)> Replay(string sample, string dialect, string path)
    {
        string real = File.ReadAllText(Checkout.Reference($"samples/{sample}"));
        await using TestExchange exchange = await TestExchange.StartAsync(real, dialect);
        return (JsonElement.Parse(real), await exchange.Anonymous.GetAsync(path).ShouldBe(200));
    }

    /// <summary>Each path in a reply with the form of its value: its JSON type and, for a decimal string, its decimals.</summary>
    private static string[] Forms(JsonElement json, string path = "$")
    {
        IEnumerable<string> forms = json.ValueKind switch
        {
            JsonValueKind.Object => json.EnumerateObject().SelectMany(field => Forms(field.Value, $"{path}.{field.Name}")),
            JsonValueKind.Array => json.EnumerateArray().SelectMany(item => Forms(item, $"{path}[]")),
            JsonValueKind.Null => [],
            JsonValueKind.True or JsonValueKind.False => [$"{path}: flag"],
            JsonValueKind.String when DecimalText().Match(json.GetString()!) is { Success: true } number =>
                [$"{path}: {number.Groups[1].Length} decimals"],
            _ => [$"{path}: {json.ValueKind}"],
        };
        return [.. forms.Distinct().Order()];
    }

    [GeneratedRegex(@"^\d+\.(\d+)$")]
    private static partial Regex DecimalText();

    [GeneratedRegex("^(yes|no)_(bid|ask)_")]
    private static partial Regex Quoted();
}
