using Tossup.Hosting;
using static Tossup.Wire.Tests.Rest.Trading;

namespace Tossup.Wire.Tests.WebSocket;

public sealed class LifecycleTests : SocketStory
{
    private const string Lifecycle = "market_lifecycle_v2";

    [Fact]
    public async Task A_new_event_and_its_market_are_announced()
    {
        Listener alice = await Listen(Lifecycle);

        await Exchange.Server.AddScenarioAsync("""
            { "events": [{ "event_ticker": "FOG-1", "title": "Fog?", "sub_title": "At dawn", "fee_multiplier_override": 0.5,
              "markets": [{ "ticker": "FOG-1-T5", "close_time": "+1h", "strike_type": "greater", "floor_strike": 5 }] }] }
            """);

        await alice.Hears(
            "event_lifecycle", """ "title": "Fog?", "subtitle": "At dawn", "series_ticker": "FOG" """, """ "seq": 1 """);
        await alice.Hears("event_fee_update", """ "fee_type_override": null, "fee_multiplier_override": 0.5 """);
        await alice.Hears(Lifecycle, $$"""
            "event_type": "created", "market_ticker": "FOG-1-T5", "close_ts": {{StartSeconds + 3600}},
            "price_level_structure": "linear_cent", "additional_metadata": { "event_ticker": "FOG-1", "floor_strike": 5 }
            """);
    }

    [Fact]
    public async Task A_market_is_followed_from_a_pause_to_its_payout_whatever_the_filter()
    {
        Listener alice = await Listen(Lifecycle, InEuro);

        await Exchange.Server.PauseMarketAsync(Heat);
        await Exchange.Server.ResumeMarketAsync(Heat);
        await Exchange.Server.DetermineMarketAsync(Heat, MarketOutcome.Scalar(0.37m));
        await Exchange.Server.AdvanceClockAsync(TimeSpan.FromHours(1));

        await alice.Hears(Lifecycle, $""" {InHeat}, "event_type": "deactivated", "is_deactivated": true """);
        await alice.Hears(Lifecycle, """ "event_type": "activated", "is_deactivated": false """);
        await alice.Hears(Lifecycle, $""" "event_type": "close_date_updated", "close_ts": {StartSeconds} """);
        await alice.Hears(Lifecycle, """ "event_type": "determined", "result": "scalar", "settlement_value": "0.3700" """);
        await alice.Hears(Lifecycle, $""" "event_type": "settled", "settled_ts": {StartSeconds + 60} """);
        await alice.HearsNothing();
    }

    [Fact]
    public async Task Opening_and_closing_on_time_send_nothing()
    {
        await Exchange.Server.AddScenarioAsync(
            """{ "markets": [{ "ticker": "FOG-1", "open_time": "+1h", "close_time": "+2h" }] }""");
        Listener alice = await Listen(Lifecycle);

        await Exchange.Server.AdvanceClockAsync(TimeSpan.FromHours(3));
        await alice.HearsNothing();
    }

    [Fact]
    public async Task Combo_markets_have_a_channel_of_their_own()
    {
        (Listener plain, Listener combos) = (await Listen(Lifecycle), await Listen("multivariate_market_lifecycle"));

        await Exchange.Server.AddScenarioAsync("""{ "markets": [{ "ticker": "KXMVEFOG-1-A" }] }""");

        await combos.Hears("event_lifecycle");
        await combos.Hears("multivariate_market_lifecycle", """ "event_type": "created" """);
        await plain.HearsNothing();
    }
}
