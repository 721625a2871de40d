using Tossup.Hosting;
using Tossup.Wire.Tests.Rest;

namespace Tossup.Wire.Tests.Durability;

/// <summary>
/// The folder has a history whose settlements are net. In four markets Maya bought 10 YES at $0.44, and sold 4 (HELD) or all
/// of them (FLAT) at $0.40. The two PAID markets have settled YES.
/// </summary>
public sealed class HistoryFixtureTests() : FixtureStory("format-1-history")
{
    [Fact]
    public async Task Settlements_from_before_the_upgrade_and_of_positions_held_across_it_are_gross()
    {
        await new RestClient(Exchange, Key("maya-key")).Bids(1, at: 0.44m, "OPEN-HELD");
        await Exchange.Server.SettleMarketAsync("OPEN-HELD", MarketOutcome.Yes);
        await Exchange.Server.SettleMarketAsync("OPEN-FLAT", MarketOutcome.Yes);

        string[] fields = ["ticker", "yes_count", "yes_total_cost", "no_count", "no_total_cost", "revenue", "fee_cost"];
        Assert.Equal(
            [
                "OPEN-FLAT 10 440 10 600 0 0.340500",
                "OPEN-HELD 11 484 4 240 700 0.257000",
                "PAID-FLAT 10 440 10 600 0 0.340500",
                "PAID-HELD 10 440 4 240 600 0.239700",
            ],
            await ListAsync("maya-key", "settlements", fields));
    }
}
