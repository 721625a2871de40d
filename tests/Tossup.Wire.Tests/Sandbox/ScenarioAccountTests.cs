using System.Text.Json;
using Tossup.Engine;
using Tossup.Hosting;
using Tossup.Venue;

namespace Tossup.Wire.Tests.Sandbox;

public sealed class ScenarioAccountTests
{
    private const string Customer = "9b2f6c1e-0c55-4a57-8a49-2f6f3f3f0a11";

    [Fact, InProcess]
    public async Task A_name_alone_is_a_direct_member_with_one_RSA_key_and_no_limits()
    {
        await using TestExchange exchange = await TestExchange.StartAsync("""{ "accounts": [{ "name": "alice" }] }""");

        Assert.Equal(new MemberProfile("alice"), await exchange.LookAsync(state => state.Members.Find("alice")!.Profile));
        Assert.Single(Assert.Single(exchange.Server.Accounts).Value.Keys);
        Assert.Equal(KeyType.Rsa, exchange.Key("alice").Signer.Type);
        Assert.Equal(0, await exchange.Rest("alice").CentsAsync());
    }

    [Fact, InProcess]
    public async Task An_account_has_the_terms_cash_groups_and_keys_that_it_states()
    {
        await using TestExchange exchange = await TestExchange.StartAsync("""
            { "accounts": [{
                "name": "alice", "balance_dollars": "1000", "subaccounts": { "1": "500", "2": 0.25 }, "netting": true,
                "order_groups": [{ "id": "770e8400-e29b-41d4-a716-446655440002", "contracts_limit": 5000, "subaccount": 1 }],
                "tier": "basic", "sell_position_floor": -5,
                "keys": [{ "type": "rsa" }, { "type": "ed25519", "scopes": ["read", "write::trade"], "subaccount": 2 }] }] }
            """);

        Assert.Equal(
            new MemberProfile("alice") { NetsByDefault = true, Tier = "basic", SellPositionFloor = Quantity.FromContracts(-5) },
            await exchange.LookAsync(state => state.Members.Find("alice")!.Profile));
        Assert.Equal(["0/0: 1000.000000", "1/0: 500.000000", "2/0: 0.250000"], await CashAsync(exchange));
        Assert.Equal(1, await exchange.LookAsync(state => state.Members.Find("alice")!.Groups.Single().Account.Name.Subaccount));
        KeyTerms second = await exchange.LookAsync(state => state.Members.Keys[1].Terms);
        Assert.Equal((KeyScopes.Read | KeyScopes.Trade, 2), (second.Scopes, second.Subaccount));
        Assert.Equal(KeyType.Ed25519, exchange.Key("alice", 1).Signer.Type);
    }

    [Fact]
    public async Task A_users_own_public_key_signs_in_and_the_exchange_holds_no_private_half()
    {
        var own = SigningKey.Generate(KeyType.Ed25519);
        string id = Guid.NewGuid().ToString();
        await using TestExchange exchange = await TestExchange.StartAsync($$"""
            { "accounts": [{ "name": "dana", "balance_dollars": 7,
                             "keys": [{ "id": "{{id}}", "public_key": {{JsonSerializer.Serialize(own.PublicPem)}} }] }] }
            """);

        Assert.Null(Assert.Single(exchange.Server.Accounts["dana"].Keys).PrivateKeyFile);
        Assert.Equal(700, await new RestClient(exchange, new TestKey(id, "", own)).CentsAsync());
    }

    [Fact]
    public async Task A_private_key_pasted_by_mistake_is_refused_and_not_repeated()
    {
        string secret = SigningKey.Generate(KeyType.Ed25519).PrivatePem;

        TossupException refusal = await Assert.ThrowsAsync<TossupException>(() => TestExchange.StartAsync(
            $$"""{ "accounts": [{ "name": "dana", "keys": [{ "public_key": {{JsonSerializer.Serialize(secret)}} }] }] }"""));

        Assert.Contains("public_key must be a PEM public key", refusal.Message);
        Assert.DoesNotContain(secret.Split('\n')[1][..30], refusal.Message);
    }

    [Theory, InProcess]
    [InlineData("classic", new[] { "0/0: 15.000000" })]
    [InlineData("2026-11", new[] { "0/0: 10.000000", "0/2: 5.000000" })]
    public async Task Cash_is_per_shard_where_the_dialect_has_shards(string dialect, string[] cash)
    {
        await using TestExchange exchange = await TestExchange.StartAsync(
            """{ "accounts": [{ "name": "alice", "balance_dollars": 10, "shards": { "2": 5 } }] }""", dialect);

        Assert.Equal(cash, await CashAsync(exchange));
    }

    [Theory]
    [InlineData("classic", "9B2F6C1E-0C55-4A57-8A49-2F6F3F3F0A11", Customer)]
    [InlineData("2026-11", "desk1", "USER_desk1")]
    [InlineData("2026-11", Customer, "USER_" + Customer)]
    public async Task A_customers_party_id_follows_the_dialect(string dialect, string name, string partyId)
    {
        await using TestExchange exchange = await TestExchange.StartAsync("""{ "accounts": [{ "name": "alice" }] }""", dialect);
        await exchange.Server.AddScenarioAsync($$"""
            { "accounts": [{ "name": "bob" }, { "name": "broker", "fcm": true, "customers": { "{{name}}": "250" } }] }
            """);

        TossupAccount broker = exchange.Server.Accounts["broker"];
        Assert.Equal(partyId.Replace("USER", $"{broker.UserId}"), Assert.Single(broker.Customers));
        Assert.Equal(251m, await exchange.Server.DepositAsync("broker", 1m, new() { Customer = name }));
        Assert.Equal(252m, await exchange.Server.DepositAsync("broker", 1m, new() { Customer = broker.Customers[0] }));
    }

    [Theory, InProcess]
    [InlineData("classic")]
    [InlineData("2026-11")]
    public async Task The_demo_has_what_Kalshis_examples_name(string dialect)
    {
        await using TestExchange exchange = await TestExchange.StartAsync(dialect: dialect);

        Assert.Equal(["0/0: 10000.000000", "1/0: 1000.000000", "2/0: 1000.000000"], await CashAsync(exchange));
        Assert.Equal(
            ("|", "|"), (await exchange.BookAsync("HIGHNY-23DEC31"), await exchange.BookAsync("EURUSD-23JUN2618-B1.087")));
        Assert.Equal(
            200, (await exchange.Rest("alice").GetAsync("/portfolio/order_groups/770e8400-e29b-41d4-a716-446655440002")).Status);
        Assert.Equal(2, exchange.Server.Accounts["broker"].Customers.Count);
        Assert.Empty(exchange.Notices);
    }

    /// <summary>Alice's balances, as "subaccount/shard: dollars".</summary>
    private static Task<string[]> CashAsync(TestExchange exchange) => exchange.LookAsync(state =>
        state.Members.Find("alice")!.Accounts.Select(cash => $"{cash.Name.Subaccount}/{cash.Name.Shard}: {cash.Cash}").ToArray());
}
