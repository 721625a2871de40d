using Tossup.Hosting;
using static Tossup.Wire.Tests.Rest.Trading;

namespace Tossup.Wire.Tests.Rest;

public sealed class CashTests
{
    private const string Subaccounts = "/portfolio/subaccounts";

    [Fact]
    public async Task A_new_subaccount_is_funded_once_however_often_the_transfer_is_retried()
    {
        await using TestExchange exchange = await TestExchange.StartAsync();
        RestClient alice = exchange.Rest("alice");

        await alice.PostAsync(Subaccounts).ShouldBe(201, """{ "subaccount_number": 3 }""");
        await alice.PostAsync($"{Subaccounts}/transfer", Transfer(""" "to_subaccount": 3 """)).ShouldBe(200);
        await alice.PostAsync($"{Subaccounts}/transfer", Transfer(""" "to_subaccount": 3 """))
            .ShouldFail(409, "transfer_already_applied");

        await alice.GetAsync($"{Subaccounts}/balances")
            .ShouldList("subaccount_balances", "balance", "9987.6600", "1000.0000", "1000.0000", "12.3400");
        await alice.GetAsync($"{Subaccounts}/transfers").ShouldShow($$"""
            { "transfers": [{ "from_subaccount": 0, "to_subaccount": 3, "amount_cents": 1234, "created_ts": {{StartSeconds}} }] }
            """);
        await exchange.Rest("bob").GetAsync($"{Subaccounts}/transfers").ShouldList("transfers", "transfer_id");
    }

    [Fact]
    public async Task A_transfer_cannot_take_held_cash_or_go_nowhere()
    {
        await using TestExchange exchange = await TestExchange.StartAsync();
        RestClient alice = exchange.Rest("alice");
        await alice.Bids(20_000, at: 0.50m);

        await Fails("", 400, "insufficient_balance");
        await Fails(""" "to_subaccount": 0 """, 400, "invalid_parameters");
        await Fails(""" "to_subaccount": 9 """, 404, "not_found");
        await Fails(""" "amount_cents": 0 """, 400, "invalid_parameters");
        await Fails($""" "amount_cents": {long.MaxValue} """, 400, "invalid_parameters");
        await Fails(""" "client_transfer_id": "mine" """, 400, "invalid_parameters");
        await Fails(""" "from_subaccount": null """, 400, "missing_parameters");
        await alice.GetAsync($"{Subaccounts}/transfers").ShouldList("transfers", "transfer_id");

        Task Fails(string terms, int status, string code) => alice.PostAsync($"{Subaccounts}/transfer", Transfer(terms))
            .ShouldFail(status, code);
    }

    [Theory]
    [InlineData("classic", 32)]
    [InlineData(Strict, 63)]
    public async Task Subaccounts_run_out_at_the_dialects_limit(string dialect, int highest)
    {
        await using TestExchange exchange = await TestExchange.StartAsync(dialect: dialect);
        RestClient alice = exchange.Rest("alice", key: 2);

        for (int number = 3; number <= highest; number++) await alice.PostAsync(Subaccounts, "{}").ShouldBe(201);

        await alice.PostAsync(Subaccounts).ShouldFail(409, "maximum_number_of_subaccounts_reached");
        await alice.GetAsync($"/portfolio/balance?subaccount={highest}").ShouldShow("""{ "balance": 0 }""");
        await alice.GetAsync($"/portfolio/balance?subaccount={highest + 1}").ShouldRefuseParameter("subaccount");
    }

    [Fact]
    public async Task What_the_operator_pays_in_and_out_is_listed()
    {
        await using TestExchange exchange = await TestExchange.StartAsync();
        RestClient alice = exchange.Rest("alice");
        await exchange.Server.DepositAsync("alice", 5m);
        await exchange.Server.WithdrawAsync("alice", 2.50m, new AccountSelector { Subaccount = 1 });

        Assert.Equal(
            ["500", "100000", "100000", "1000000"],
            await alice.ReadsAllPages("/portfolio/deposits?limit=3", "deposits", "amount_cents"));
        await alice.GetAsync("/portfolio/withdrawals")
            .ShouldShow("""{ "withdrawals": [{ "amount_cents": 250, "status": "applied" }] }""");
    }

    internal static string Transfer(string terms) => Merge(
        """
        { "client_transfer_id": "5b0c8a52-7f0e-4c41-9d55-0d6f4f1f2a77", "from_subaccount": 0, "to_subaccount": 1,
          "amount_cents": 1234 }
        """,
        terms);
}
