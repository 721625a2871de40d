using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Tossup.Wire.Tests.Rest;

/// <summary>The requests that stories are made of. Where they take "terms", those fields replace the usual ones.</summary>
internal static class Trading
{
    /// <summary>A demo market with an empty book.</summary>
    public const string Heat = "HIGHNY-23DEC31";

    /// <summary>Another, in another event.</summary>
    public const string Euro = "EURUSD-23JUN2618-B1.087";

    public const string Strict = "2026-11";
    public const string V1 = "/portfolio/orders";
    public const string V2 = "/portfolio/events/orders";

    public static long StartSeconds => TestExchange.Start.ToUnixTimeSeconds();

    /// <summary>The body of a V1 order: buy 10 YES at 40 cents.</summary>
    public static string ClassicOrder(string terms = "") =>
        Merge($$"""{ "ticker": "{{Heat}}", "side": "yes", "action": "buy", "count": 10, "yes_price": 40 }""", terms);

    /// <summary>The body of a V2 order: bid for 10 at $0.40.</summary>
    public static string Order(string terms = "") => Merge(
        $$"""
        { "ticker": "{{Heat}}", "side": "bid", "count": "10", "price": "0.40",
          "time_in_force": "good_till_canceled", "self_trade_prevention_type": "taker_at_cross" }
        """,
        terms);

    public static string Batch(params IEnumerable<string> entries) => $$"""{ "orders": [{{string.Join(',', entries)}}] }""";

    /// <summary>Places an order that must be accepted, and returns its id.</summary>
    public static Task<string> Bids(this RestClient trader, decimal count, decimal at, string ticker = Heat, string terms = "") =>
        trader.Places("bid", count, at, ticker, terms);

    /// <inheritdoc cref="Bids"/>
    public static Task<string> Asks(this RestClient trader, decimal count, decimal at, string ticker = Heat, string terms = "") =>
        trader.Places("ask", count, at, ticker, terms);

    public static async Task OrderShouldShow(this RestClient trader, string id, string expected) =>
        (await trader.GetAsync($"{V1}/{id}").ShouldBe(200)).GetProperty("order").ShouldHave(expected);

    public static Task OrderShouldBe(this RestClient trader, string id, string status) =>
        trader.OrderShouldShow(id, $$"""{ "status": "{{status}}" }""");

    /// <summary>Follows the cursor to the end, and returns one field of every row.</summary>
    public static async Task<List<string>> ReadsAllPages(this RestClient trader, string pathAndQuery, string list, string field)
    {
        List<string> values = [];
        string cursor = "";
        do
        {
            JsonElement page = await trader.GetAsync($"{pathAndQuery}&cursor={cursor}").ShouldBe(200);
            Assert.NotEmpty(page.Column(list, field));
            values.AddRange(page.Column(list, field));
            cursor = page.Text("cursor");
        }
        while (cursor != "" && values.Count < 1000);
        return values;
    }

    /// <summary>A field that the terms set to null is left out.</summary>
    public static string Merge(string json, string terms)
    {
        JsonObject merged = JsonNode.Parse(json)!.AsObject();
        foreach ((string name, JsonNode? value) in JsonNode.Parse($"{{{terms}}}")!.AsObject())
        {
            if (value is null) merged.Remove(name);
            else merged[name] = value.DeepClone();
        }

        return merged.ToJsonString();
    }

    private static async Task<string> Places(
        this RestClient trader, string side, decimal count, decimal at, string ticker, string terms)
    {
        string order = Order(string.Create(
            CultureInfo.InvariantCulture, $""" "ticker": "{ticker}", "side": "{side}", "count": "{count}", "price": "{at}" """));
        return (await trader.PostAsync(V2, Merge(order, terms)).ShouldBe(201)).Text("order_id");
    }
}
