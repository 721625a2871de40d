using Tossup.Fix;
using Tossup.Wire.Tests.Fix;

namespace Tossup.Wire.Tests.Durability;

/// <summary>Maya traded over KalshiRT on two connections, and Tom over KalshiNR.</summary>
public sealed class FixtureTests() : FixtureStory("format-1-fix")
{
    [Fact]
    public async Task Balances_orders_history_and_keys_are_as_they_were_left()
    {
        Assert.Equal(99_468, (await ReadAsync("maya-key", "/portfolio/balance")).GetProperty("balance").GetInt64());
        Assert.Equal(100_174, (await ReadAsync("tom-key", "/portfolio/balance")).GetProperty("balance").GetInt64());
        Assert.Equal(
            ["race-b executed 10.00", "race-a executed 10.00", "raised resting 5.00"],
            await ListAsync("maya-key", "orders", "client_order_id", "status", "fill_count_fp"));
        Assert.Equal(
            ["HIGHNY-23DEC31 1.00 0.016800", "DONE-27 10.00 0.175000", "HIGHNY-23DEC31 4.00 0.067200"],
            await ListAsync("tom-key", "fills", "ticker", "count_fp", "fee_cost"));
        Assert.Equal(["DONE-27 yes 1000"], await ListAsync("tom-key", "settlements", "ticker", "market_result", "revenue"));
        Assert.Equal(["100"], await ListAsync("maya-key", "order_groups", "contracts_limit"));
        Assert.Equal(401, (await new RestClient(Exchange, Key("revoked-key")).GetAsync("/portfolio/balance")).Status);
    }

    [Fact]
    public async Task A_request_that_it_holds_does_nothing_when_resent()
    {
        using FixTrader maya = Resume("maya-key", FixService.KalshiRT, seqNum: 11);

        await maya.Buys("race-a", 1, at: 40, "97=Y").Hears("35=A");
    }

    [Fact]
    public async Task A_stored_session_goes_on_and_its_messages_are_resent_under_their_numbers()
    {
        using FixTrader maya = Resume("maya-key", FixService.KalshiRT, seqNum: 11);

        await maya.Sends("35=2|7=1|16=17").Hears(
            "34=18|35=A",
            "34=1|35=4|36=2",
            "34=2|150=A|11=bid",
            "34=3|150=0|11=bid|44=40",
            "34=4|150=F|32=4.00|1704=-1.6000",
            "34=5|150=A|11=dear",
            "34=6|150=8|17=-1;-1|58=INVALID_ORDER",
            "34=7|35=3|45=4|373=11",
            "34=8|150=A|11=race-a",
            "34=9|150=F|1704=-6.1680",
            "34=10|150=A|11=race-b",
            "34=11|150=F|1704=2.8530",
            "34=12|35=4|36=13",
            "34=13|150=F|32=1.00|31=40",
            "34=14|35=4|36=15",
            "34=15|150=E|11=raised",
            "34=16|150=5|11=raised|44=0.4100",
            "34=17|35=4|36=18");
    }
}
