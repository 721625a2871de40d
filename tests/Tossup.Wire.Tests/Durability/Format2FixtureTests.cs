using Tossup.Fix;
using Tossup.Wire.Tests.Fix;
using Tossup.Wire.Tests.Quotes;

namespace Tossup.Wire.Tests.Durability;

/// <summary>
/// In 2026-11, Tom upgraded his tier. Maya, on KalshiRT with BestQuoteOnly, had one order filled and one refused for its
/// price, and has a request for quote open, on which Tom bids $0.40.
/// </summary>
public sealed class Format2FixtureTests() : FixtureStory("format-2-fix", "2026-11")
{
    [Fact]
    public async Task The_tier_is_still_upgraded() =>
        Assert.Equal("advanced", (await ReadAsync("tom-key", "/account/limits")).GetProperty("usage_tier").GetString());

    [Fact]
    public async Task The_session_resends_its_refusal_and_still_hears_only_of_the_best_quote()
    {
        using FixTrader maya = Resume("maya-key", FixService.KalshiRT, seqNum: 11);
        string rfq = (await maya.Sends("35=2|7=5|16=9").Hears(
            "34=12|35=A",
            "34=5|150=8|11=dear|17=9;0|58=TAG 44",
            "34=6|35=4|36=7",
            "34=7|35=b|131=ask",
            "34=8|35=4|36=9",
            "34=9|35=S|132=0.4000"))[3][21023];
        var tom = new RestClient(Exchange, Key("tom-key"));

        string better = await tom.Quotes(rfq, yes: 0.41m, no: 0);
        await tom.Quotes(rfq, yes: 0, no: 0.50m);

        await maya.Hears($"35=S|117={better}|132=0.4100", $"35=S|117={better}|134=0.00");
    }
}
