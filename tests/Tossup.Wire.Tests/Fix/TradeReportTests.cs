namespace Tossup.Wire.Tests.Fix;

public sealed class TradeReportTests : FixStory
{
    private const string SplitReturn = $"{SkipPending}|21027=Y";

    [Fact]
    public async Task Both_sides_of_a_trade_hear_their_position_fee_and_balance_change()
    {
        (FixTrader alice, FixTrader bob) = await AliceAndBob();
        await bob.Sells("s", 10, at: 40).HearsAll();

        FixReply taker = (await alice.Buys("a", 10, at: 40).Hears("704=10.00|705=0.00|1057=Y|715="))[0];
        FixReply maker = (await bob.Hears($"704=0.00|705=10.00|1057=N|880={Guid.Parse(taker[880])}"))[0];

        // An engine with a dictionary finds a repeating group only if its fields are together and in order.
        Assert.Contains("|136=1|137=0.1680|138=USD|139=4|891=0|", taker.Text, StringComparison.Ordinal);
        Assert.Contains("|1703=1|1704=-4.1680|1705=BALANCE|", taker.Text, StringComparison.Ordinal);
        maker.ShouldHave("137=0.0000|1704=-6.0000");
    }

    [Theory]
    [InlineData(SplitReturn, "21030=4.0000")]
    [InlineData(SkipPending, "21030=")]
    public async Task Closing_a_position_returns_a_dollar_a_contract_which_is_itemized_on_request(string flags, string item)
    {
        (FixTrader alice, FixTrader bob) = await AliceAndBob(flags);
        await bob.Sells("s", 10, at: 60).Buys("b", 4, at: 50).HearsAll();

        await alice.Buys("in", 10, at: 60).Sells("out", 4, at: 50)
            .Hears("21030=|21031=", $"704=6.00|137=0.0700|1704=1.9300|{item}|21031=");
    }

    [Fact]
    public async Task Netting_returns_collateral_early_and_takes_it_back()
    {
        await Exchange.Server.AddScenarioAsync("""
            { "series": [{ "ticker": "CUP", "fee_multiplier": 0 }],
              "events": [{ "event_ticker": "CUP-27", "series_ticker": "CUP", "collateral_return_type": "MECNET", "markets": [
                { "ticker": "CUP-27-A", "yes_bid_dollars": "0.40" },
                { "ticker": "CUP-27-B", "yes_bid_dollars": "0.30", "yes_ask_dollars": "0.35" }] }] }
            """);
        await Admit("netter", """ "balance_dollars": "100", "netting": true """);
        FixTrader trader = await LogOn("netter", SplitReturn);

        trader.Symbol = "CUP-27-A";
        await trader.Sells("a", 1, at: 40).Hears("1704=-0.6000|21031=");
        trader.Symbol = "CUP-27-B";
        await trader.Sells("b", 1, at: 30).Hears("1704=0.3000|21030=|21031=1.0000");
        await trader.Buys("c", 1, at: 35).Hears("1704=-0.3500|21030=1.0000|21031=-1.0000");
    }
}
