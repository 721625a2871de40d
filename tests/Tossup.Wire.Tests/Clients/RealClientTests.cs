using System.Text.Json;
using Tossup.Wire.Tests.Fix;

namespace Tossup.Wire.Tests.Clients;

/// <summary>Clients written for Kalshi, as published, with only their address and key changed.</summary>
[Slow]
public class RealClientTests
{
    private const string Official30 = "tests/clients/kalshi-3.0.ts";

    [Theory]
    [InlineData("kalshi-3.0", "classic", "trade")]
    [InlineData("kalshi", "classic")]
    [InlineData("kalshi", "2026-11")]
    [InlineData("ccxt", "classic")]
    [InlineData("ccxt", "2026-11")]
    [InlineData("pmxt", "classic")]
    public async Task It_finds_a_market_reads_the_book_trades_cancels_and_sees_the_right_balance(
        string client, string dialect, string? step = null)
    {
        await using TestExchange exchange = await TestExchange.StartAsync(dialect: dialect);

        await ClientProgram.Node(exchange, $"tests/clients/{client}.ts", step ?? dialect).FinishAsync();

        // Two of them still write through the routes that Kalshi has retired. Nothing else is wrong with any.
        string[] findings = client is "kalshi-3.0" or "pmxt" ? ["retired_route"] : [];
        Assert.Equal(findings, (await exchange.Server.GetReportAsync()).Select(found => found.Code).Distinct());

        // Five at $0.43, and a fee of $0.0858.
        RestReply balance = await exchange.Rest("alice").GetAsync("/portfolio/balance");
        Assert.Equal("9997.7642", balance.Json.GetProperty("balance_dollars").GetString());
    }

    [Fact]
    public async Task A_QuickFIX_maker_is_filled_by_the_official_client_saved_by_its_group_and_amended_over_REST()
    {
        await using TestExchange exchange = await TestExchange.StartAsync();
        using QuickFixTrader alice = await QuickFixTrader.LogOnAsync(exchange, "alice", "21011=Y");
        string group = (await alice.Sends("35=UOG|20131=1|20132=10").Hears("35=UOH|20132=10|79=0"))[0][20130]!;
        string bid = $"35=D|40=2|54=1|55=HIGHNY-23DEC31|526={group}";
        alice.Sends($"{bid}|11=near|38=12|44=40").Sends($"{bid}|11=deep|38=20|44=38");
        await alice.Hears("11=near|150=0", "11=deep|150=0");

        await OfficialClientAsync("sell", "bob", "HIGHNY-23DEC31", "6", "40");
        await alice.Hears("11=near|150=F|39=1|32=6.00|31=40|704=6.00");

        await exchange.Server.AdvanceClockAsync(TimeSpan.FromSeconds(14));
        JsonElement sweep = await OfficialClientAsync("sell", "bob", "HIGHNY-23DEC31", "30", "38");
        Assert.Equal(6, sweep.GetProperty("order").GetProperty("fill_count").GetInt32());
        await alice.Hears("11=near|150=F|39=2|32=6.00", "11=deep|150=4|58=ORDER_GROUP_CANCEL");
        Assert.True((await OfficialClientAsync("group", "alice", group)).GetProperty("is_auto_cancel_enabled").GetBoolean());
        await alice.Sends($"{bid}|11=early|38=5|44=35").Hears("11=early|150=8|58=EXCEEDED_ORDER_GROUP_RISK_LIMIT");

        await alice.Sends($"35=UOG|20131=2|20130={group}").Hears($"35=UOH|20130={group}");
        string order = (await alice.Sends($"{bid}|11=again|38=5|44=35").Hears("11=again|150=0"))[0][37]!;

        JsonElement amend = await OfficialClientAsync("amend", "alice", order, "8", "36");
        Assert.Equal(35, amend.GetProperty("old_order").GetProperty("yes_price").GetInt32());
        Assert.Equal(group, amend.GetProperty("order").GetProperty("order_group_id").GetString());
        await alice.Hears($"150=5|37={order}|11=amended|41=again|38=8.00|44=36");

        async Task<JsonElement> OfficialClientAsync(params string[] step) =>
            JsonElement.Parse(await ClientProgram.Node(exchange, Official30, step).FinishAsync());
    }

    [Theory]
    [InlineData("classic")]
    [InlineData("2026-11")]
    public async Task The_Python_example_buys_at_the_ask(string dialect)
    {
        await using TestExchange exchange = await TestExchange.StartAsync(dialect: dialect);

        Assert.Equal(
            "RAIN-TOMORROW: bid $0.4000, ask $0.4300\nBought 5.00 at $0.4300, fee $0.085800\nBalance: $9997.7642\n",
            await ClientProgram.Python(exchange, "examples/bot.py").FinishAsync());
        Assert.Empty(await exchange.Server.GetReportAsync());
    }

    [Theory]
    [InlineData("classic")]
    [InlineData("2026-11")]
    public async Task The_TypeScript_example_improves_the_bid_and_hears_of_its_fill(string dialect)
    {
        await using TestExchange exchange = await TestExchange.StartAsync(dialect: dialect);
        using ClientProgram bot = ClientProgram.Node(exchange, "examples/bot.ts");
        Assert.StartsWith("Bidding $0.41 for 5 RAIN-TOMORROW", await bot.ReadLineAsync());

        await exchange.Rest("bob").PostAsync("/portfolio/events/orders", """
            { "ticker": "RAIN-TOMORROW", "side": "ask", "count": "5", "price": "0.40",
              "time_in_force": "immediate_or_cancel", "self_trade_prevention_type": "taker_at_cross" }
            """);

        Assert.Equal("Bought 5.00 at $0.4100\n", await bot.FinishAsync());
        Assert.Empty(await exchange.Server.GetReportAsync());
    }
}
