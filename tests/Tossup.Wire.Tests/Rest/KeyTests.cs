using System.Text.Json;
using Tossup.Venue;
using static Tossup.Wire.Tests.Rest.Trading;

namespace Tossup.Wire.Tests.Rest;

public sealed class KeyTests
{
    private const string Restricted = "subaccount_is_restricted_by_API_key";

    [Fact]
    public async Task A_registered_key_signs_until_it_is_deleted()
    {
        await using TestExchange exchange = await TestExchange.StartAsync();
        RestClient alice = exchange.Rest("alice");
        var signer = SigningKey.Generate(KeyType.Ed25519);
        string body = JsonSerializer.Serialize(new { name = "<bot> \"one\"", public_key = signer.PublicPem });
        string id = (await alice.PostAsync("/api_keys", body).ShouldBe(201)).Text("api_key_id");
        var bot = new RestClient(exchange, new TestKey(id, "", signer));

        JsonElement keys = (await bot.GetAsync("/api_keys").ShouldBe(200)).GetProperty("api_keys");
        keys[4].ShouldHave($$"""{ "api_key_id": "{{id}}", "name": "<bot> \"one\"", "scopes": ["read", "write"] }""");

        await exchange.Rest("bob").DeleteAsync($"/api_keys/{id}").ShouldFail(404, "not_found");
        await alice.DeleteAsync($"/api_keys/{id}").ShouldBe(204);
        await bot.GetAsync("/api_keys").ShouldFail(401, "authentication_error", "NOT_FOUND");
        Assert.DoesNotContain(id, (await alice.GetAsync("/api_keys").ShouldBe(200)).Column("api_keys", "api_key_id"));
    }

    [Fact]
    public async Task A_generated_key_is_RSA_unless_asked_otherwise()
    {
        await using TestExchange exchange = await TestExchange.StartAsync();

        JsonElement key = await exchange.Rest("alice").PostAsync("/api_keys/generate", """{ "name": "bot" }""").ShouldBe(201);

        Assert.StartsWith("-----BEGIN RSA PRIVATE KEY-----", key.Text("private_key"));
        await ClientOf(exchange, key).Bids(1, at: 0.10m);
    }

    [Fact]
    public async Task A_bad_key_is_refused_with_the_field_at_fault()
    {
        await using TestExchange exchange = await TestExchange.StartAsync();
        RestClient alice = exchange.Rest("alice");
        string secret = JsonSerializer.Serialize(new { name = "bot", public_key = exchange.Key("bob").Signer.PrivatePem });

        await alice.PostAsync("/api_keys", secret).ShouldFail(400, "invalid_parameters", "public_key");
        await alice.PostAsync("/api_keys/generate", "{}").ShouldFail(400, "missing_parameters", "name");
        await alice.PostAsync("/api_keys/generate", Key(""" "scopes": ["all"] """))
            .ShouldFail(400, "invalid_parameters", "scopes");
        await alice.PostAsync("/api_keys/generate", Key(""" "scopes": ["write"] """))
            .ShouldFail(400, "invalid_parameters", "read");
        await alice.PostAsync("/api_keys/generate", Key(""" "subaccount": 9 """)).ShouldFail(404, "not_found");
        await alice.PostAsync("/api_keys/generate", Key(""" "fcm_subtrader_id": "c1" """)).ShouldFail(501, "not_implemented");
    }

    [Fact]
    public async Task A_scope_grants_its_children_and_a_refusal_names_the_scope_that_is_missing()
    {
        await using TestExchange exchange = await TestExchange.StartAsync();
        RestClient reader = exchange.Rest("alice", key: 3);
        RestClient trader = await Generates(exchange, """ "scopes": ["write::trade", "read::portfolio_balance"] """);

        await reader.GetAsync("/portfolio/balance").ShouldBe(200);
        await reader.PostAsync(V2, Order()).ShouldFail(403, "insufficient_scope:_write::trade_required");
        await trader.Bids(1, at: 0.10m);
        await trader.GetAsync("/portfolio/balance").ShouldBe(200);
        await trader.GetAsync(V1).ShouldFail(403, "insufficient_scope:_read_required");
        await trader.PostAsync("/portfolio/subaccounts/transfer").ShouldFail(403, "insufficient_scope:_write::transfer_required");
        await trader.PostAsync("/api_keys/generate", Key("")).ShouldFail(403, "insufficient_scope:_write_required");
    }

    [Fact]
    public async Task A_restricted_key_acts_on_its_own_subaccount_and_sees_no_other()
    {
        await using TestExchange exchange = await TestExchange.StartAsync();
        RestClient alice = exchange.Rest("alice");
        RestClient desk = await Generates(exchange, """ "subaccount": 1 """);
        string primary = await alice.Bids(101, at: 0.43m, "RAIN-TOMORROW");
        string own = await desk.Bids(1, at: 0.10m);

        await desk.GetAsync(V1).ShouldShow($$"""{ "orders": [{ "order_id": "{{own}}", "subaccount_number": 1 }] }""");
        (await desk.GetAsync("/portfolio/balance").ShouldShow("""{ "balance": 100000 }""")).ShouldLack("balance_breakdown");
        await desk.GetAsync("/portfolio/fills").ShouldList("fills", "order_id");
        await desk.GetAsync("/portfolio/positions").ShouldList("market_positions", "ticker");
        await desk.GetAsync("/portfolio/order_groups").ShouldList("order_groups", "id");
        await desk.GetAsync($"{V1}/{primary}").ShouldFail(404, "not_found");
        await desk.GetAsync("/portfolio/balance?subaccount=0").ShouldFail(403, Restricted);
        await desk.PostAsync($"{V2}/batched", Batch(Order(), Order(""" "subaccount": 2 """))).ShouldFail(403, Restricted);
        await desk.PostAsync("/portfolio/subaccounts/transfer", CashTests.Transfer("")).ShouldFail(403, Restricted);
        await desk.PostAsync("/api_keys/generate", Key("")).ShouldFail(403, Restricted);

        await desk.DeleteAsync(V2).ShouldBe(204);
        await alice.GetAsync($"{V1}?status=resting").ShouldList("orders", "order_id", primary);
    }

    private static string Key(string terms) => Merge("""{ "name": "bot", "key_type": "ed25519" }""", terms);

    private static async Task<RestClient> Generates(TestExchange exchange, string terms) =>
        ClientOf(exchange, await exchange.Rest("alice").PostAsync("/api_keys/generate", Key(terms)).ShouldBe(201));

    private static RestClient ClientOf(TestExchange exchange, JsonElement key) =>
        new(exchange, new TestKey(key.Text("api_key_id"), "", SigningKey.FromPem(key.Text("private_key"))));
}
