using Tossup.Hosting;
using static Tossup.Wire.Tests.Rest.Trading;

namespace Tossup.Wire.Tests.Rest;

/// <summary>A settlement counts every contract of each side, whether it opened a position or closed one.</summary>
public sealed class SettlementListTests
{
    private const string Gull = "REGATTA-FINAL-GULL";
    private const string Tern = "REGATTA-FINAL-TERN";

    [Theory]
    [InlineData("classic")]
    [InlineData(Strict)]
    public async Task A_sale_of_YES_is_settled_as_NO_bought_and_only_what_is_left_brings_revenue(string dialect)
    {
        await using TestExchange exchange = await TestExchange.StartAsync(dialect: dialect);
        (RestClient alice, RestClient bob) = (exchange.Rest("alice"), exchange.Rest("bob"));
        await bob.Asks(10, at: 0.44m);
        await bob.Bids(4, at: 0.40m);
        await alice.Bids(10, at: 0.44m);
        await alice.Asks(4, at: 0.40m);
        await alice.GetAsync("/portfolio/fills").ShouldList("fills", "side", "no", "yes");

        await exchange.Server.SettleMarketAsync(Heat, MarketOutcome.Yes);

        await alice.GetAsync("/portfolio/settlements").ShouldShow("""
            { "settlements": [{ "yes_count_fp": "10.00", "yes_total_cost_dollars": "4.400000",
                                "no_count_fp": "4.00", "no_total_cost_dollars": "2.400000", "revenue": 600 }] }
            """);
        await bob.GetAsync("/portfolio/settlements").ShouldShow("""
            { "settlements": [{ "yes_count_fp": "4.00", "yes_total_cost_dollars": "1.600000",
                                "no_count_fp": "10.00", "no_total_cost_dollars": "5.600000", "revenue": 0 }] }
            """);
    }

    [Theory]
    [InlineData("classic")]
    [InlineData(Strict)]
    public async Task A_closed_position_has_a_settlement_and_stays_among_the_settled_and_historical_positions(string dialect)
    {
        const string Closed = """
            { "market_positions": [{ "position_fp": "0.00", "total_traded_dollars": "10.400000",
                "market_exposure_dollars": "0.000000", "realized_pnl_dollars": "-0.400000", "fees_paid_dollars": "0.349600" }] }
            """;
        await using TestExchange exchange = await TestExchange.StartAsync(dialect: dialect);
        RestClient alice = exchange.Rest("alice");
        await alice.Bids(10, at: 0.52m, Gull);
        await alice.Asks(10, at: 0.48m, Gull);
        await exchange.Rest("bob").Bids(1, at: 0.01m, Gull);
        await alice.GetAsync("/portfolio/positions").ShouldShow(Closed);

        foreach (string ticker in (await alice.GetAsync("/markets?event_ticker=REGATTA-FINAL")).Json.Column("markets", "ticker"))
        {
            await exchange.Server.SettleMarketAsync(ticker, ticker == Gull ? MarketOutcome.Yes : MarketOutcome.No);
        }

        await alice.GetAsync("/portfolio/settlements").ShouldShow("""
            { "settlements": [{ "market_result": "yes", "value": 100, "revenue": 0, "fee_cost": "0.349600",
                "yes_count_fp": "10.00", "yes_total_cost_dollars": "5.200000",
                "no_count_fp": "10.00", "no_total_cost_dollars": "5.200000", "settled_time": "2026-11-02T15:00:00Z" }] }
            """);
        await exchange.Rest("bob").GetAsync("/portfolio/settlements").ShouldList("settlements", "ticker");
        await alice.GetAsync("/portfolio/positions?settlement_status=settled").ShouldShow(Closed);
        await exchange.Server.AdvanceClockAsync(TimeSpan.FromDays(91));
        await alice.GetAsync("/historical/positions").ShouldShow(Closed);
    }

    [Fact]
    public async Task A_closed_position_whose_market_pays_an_early_return_has_one_settlement_with_both()
    {
        await using TestExchange exchange = await TestExchange.StartAsync();
        RestClient alice = exchange.Rest("alice");
        await alice.PutAsync("/portfolio/subaccounts/netting", """{ "subaccount_number": 0, "enabled": true }""").ShouldBe(200);
        await alice.Bids(10, at: 0.52m, Gull);
        await alice.Asks(10, at: 0.48m, Gull);
        await alice.Asks(5, at: 0.30m, Tern);

        await exchange.Server.SettleMarketAsync(Gull, MarketOutcome.Yes);

        await alice.GetAsync("/portfolio/settlements")
            .ShouldShow("""{ "settlements": [{ "yes_count": 10, "no_count": 10, "no_total_cost": 520, "revenue": 500 }] }""");
        await alice.GetAsync("/portfolio/positions?settlement_status=settled")
            .ShouldList("market_positions", "realized_pnl", "-40");
    }
}
