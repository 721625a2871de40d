using Tossup.Hosting;
using Tossup.Wire.Tests.Quotes;
using Tossup.Wire.Tests.Rest;
using static Tossup.Wire.Tests.Rest.Trading;

namespace Tossup.Wire.Tests.Guards;

/// <summary>A member who has one of everything in subaccount 1. Mia trades with her, and Otto has no part in it.</summary>
internal sealed class Vera(TestExchange exchange)
{
    public const int FullKey = 0, ReadOnlyKey = 1, OtherSubaccountsKey = 2, WriteOnlyKey = 3;
    public const string InHers = """ "subaccount": 1 """;

    private const string Scenario = $$"""
        {
          "markets": [
            { "ticker": "{{Heat}}" }, { "ticker": "{{Euro}}" },
            { "ticker": "HELD", "yes_ask_dollars": "0.43" }, { "ticker": "PAID", "yes_ask_dollars": "0.43" }],
          "accounts": [
            { "name": "vera", "balance_dollars": "1000", "subaccounts": { "1": "98765", "2": "500" },
              "keys": [
                { "type": "ed25519" }, { "type": "ed25519", "scopes": ["read"] }, { "type": "ed25519", "subaccount": 2 },
                { "type": "ed25519", "scopes": ["write::trade"] }, { "type": "ed25519" }] },
            { "name": "otto", "balance_dollars": "1000", "subaccounts": { "1": "500" }, "keys": [{ "type": "ed25519" }] },
            { "name": "mia", "balance_dollars": "1000", "keys": [{ "type": "ed25519" }] }]
        }
        """;

    private readonly Dictionary<string, string> _ids = [];
    private string _checkpoint = "";

    /// <summary>What nobody else may learn. A request for quote is public.</summary>
    public IEnumerable<string> Secrets =>
        [.. _ids.Where(id => !id.Key.Contains("rfq")).Select(id => id.Value), "\"98762.", "HELD\"", "PAID\""];

    public static Task<TestExchange> StartExchangeAsync(string dialect) => TestExchange.StartAsync(Scenario, dialect);

    public async Task<Vera> TradesAsync()
    {
        (RestClient vera, RestClient mia) = (exchange.Rest("vera"), exchange.Rest("mia"));
        _ids["api_key"] = exchange.Key("vera", 4).Id;
        _ids["client_id"] = "veras-own";
        const string Group = $$"""{ "contracts_limit": 99, {{InHers}} }""";
        _ids["order_group_id"] =
            (await vera.PostAsync("/portfolio/order_groups/create", Group).ShouldBe(201)).Text("order_group_id");
        _ids["order_id"] = await vera.Bids(
            10, at: 0.40m, terms: Fill(InHers + """, "client_order_id": "{client_id}", "order_group_id": "{order_group_id}" """));
        _ids["filled_order"] = await vera.Bids(3, at: 0.43m, "HELD", InHers);
        await vera.Bids(3, at: 0.43m, "PAID", InHers);
        await exchange.Server.SettleMarketAsync("PAID", MarketOutcome.No);

        _ids["rfq_id"] = await vera.Requests(10, InHers);
        _ids["quote_id"] = await mia.Quotes(_ids["rfq_id"], 0.30m, 0.55m);
        _ids["mias_rfq"] = await mia.Requests(10);
        _ids["own_quote"] = await vera.Quotes(_ids["mias_rfq"], 0.30m, 0.55m, InHers);
        _ids["taken_rfq"] = await mia.Requests(10, $""" "market_ticker": "{Euro}" """);
        _ids["taken_quote"] = await vera.Quotes(_ids["taken_rfq"], 0.30m, 0.55m, InHers);
        await mia.Accepts(_ids["taken_quote"]);

        const string Transfer = """
            { "source": "event_contract", "destination": "event_contract", "amount": 10000, "destination_exchange_shard": 1 }
            """;
        _ids["transfer_id"] = exchange.Dialect == Strict
            ? (await vera.PostAsync("/portfolio/intra_exchange_instance_transfer", Transfer).ShouldBe(200)).Text("transfer_id")
            : _ids["order_id"];
        _checkpoint = await exchange.Server.CheckpointAsync();
        return this;
    }

    /// <summary>Goes back to when she had all of it.</summary>
    public Task RestoreAsync() => exchange.Server.RevertAsync(_checkpoint);

    /// <summary>Puts her ids where a text has their names in braces.</summary>
    public string Fill(string text) => _ids.Aggregate(text, (filled, id) => filled.Replace($"{{{id.Key}}}", id.Value));

    /// <summary>The secrets that an answer has and its request had not.</summary>
    public string[] Leaks(string answer, string request = "") =>
        [.. Secrets.Where(secret => answer.Contains(secret) && !request.Contains(secret))];
}
