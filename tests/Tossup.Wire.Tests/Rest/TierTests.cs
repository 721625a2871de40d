using static Tossup.Wire.Tests.Rest.Trading;

namespace Tossup.Wire.Tests.Rest;

public sealed class TierTests
{
    private const string Upgrade = "/account/api_usage_level/upgrade";
    private const string Progress = "/account/api_usage_level/volume_progress";
    private const string Limits = "/account/limits";

    private const string Members = """
        { "markets": [{ "ticker": "HIGHNY-23DEC31" }],
          "accounts": [
            { "name": "basic", "tier": "basic", "balance_dollars": "10000", "keys": [{ "type": "ed25519" }] },
            { "name": "premier", "tier": "premier", "balance_dollars": "10000", "keys": [{ "type": "ed25519" }] },
            { "name": "unlimited", "balance_dollars": "10000", "keys": [{ "type": "ed25519" }] }] }
        """;

    [Fact]
    public async Task The_basic_tier_gets_advanced_for_the_asking_once_it_has_placed_an_order()
    {
        await using TestExchange exchange = await TestExchange.StartAsync(Members, Strict);
        RestClient trader = exchange.Rest("basic");
        Assert.Equal((403, ""), await Upgrades(trader));
        await trader.GetAsync(Limits).ShouldShow("""{ "usage_tier": "basic", "grants": [] }""");
        await trader.PostAsync("/portfolio/subaccounts").ShouldBe(403);

        await trader.Bids(1, at: 0.10m, terms: """ "time_in_force": "immediate_or_cancel" """);
        Assert.Equal((201, ""), await Upgrades(trader));

        await trader.GetAsync(Limits).ShouldShow("""
            { "usage_tier": "advanced", "write": { "refill_rate": 300, "bucket_capacity": 900 },
              "grants": [{ "exchange_instance": "event_contract", "level": "advanced", "source": "manual" }] }
            """);
        await trader.PostAsync($"{V2}/batched", Batch(Enumerable.Repeat(Order(), 30))).ShouldBe(201);
        await trader.PostAsync("/portfolio/subaccounts").ShouldBe(201);
        Assert.Equal((201, ""), await Upgrades(trader));
    }

    [Theory]
    [InlineData("premier")]
    [InlineData("unlimited")]
    public async Task An_upgrade_never_lowers_a_limit(string tier)
    {
        await using TestExchange exchange = await TestExchange.StartAsync(Members);
        await exchange.Rest(tier).Bids(1, at: 0.10m);

        Assert.Equal((201, ""), await Upgrades(exchange.Rest(tier)));

        await exchange.Rest(tier).GetAsync(Limits).ShouldShow($$"""{ "usage_tier": "{{tier}}" }""");
    }

    [Fact]
    public async Task An_upgrade_outlasts_a_restart()
    {
        using var folder = new TemporaryFolder();
        foreach (string tier in (string[])["basic", "advanced"])
        {
            await using TestExchange exchange = await TestExchange.StartAsync(
                Members, dataFolder: folder["data"], alter: options => options with { HomeFolder = folder["home"] });
            RestClient trader = exchange.Rest("basic");
            await trader.GetAsync(Limits).ShouldShow($$"""{ "usage_tier": "{{tier}}" }""");
            await trader.Bids(1, at: 0.10m);
            Assert.Equal((201, ""), await Upgrades(trader));
        }
    }

    [Fact]
    public async Task A_reset_takes_an_upgrade_back()
    {
        await using TestExchange exchange = await TestExchange.StartAsync(Members);
        await exchange.Rest("basic").Bids(1, at: 0.10m);
        Assert.Equal((201, ""), await Upgrades(exchange.Rest("basic")));

        await exchange.Server.ResetAsync();

        await exchange.Rest("basic").GetAsync(Limits)
            .ShouldShow("""{ "usage_tier": "basic", "write": { "refill_rate": 100 } }""");
    }

    [Fact]
    public async Task Progress_is_thirty_days_of_volume_to_midnight_against_shares_of_twice_last_months()
    {
        await using TestExchange exchange = await TestExchange.StartAsync(Members);
        (RestClient maker, RestClient taker) = (exchange.Rest("premier"), exchange.Rest("basic"));
        await maker.Bids(10_005, at: 0.40m);
        await taker.Asks(4_000, at: 0.40m);
        await exchange.Rest("unlimited").Asks(6_000, at: 0.40m);
        await Shows(maker, "0.00");

        await exchange.Server.AdvanceClockAsync(TimeSpan.FromDays(30));
        await taker.Asks(5, at: 0.40m);

        await taker.GetAsync(Progress).ShouldShow($$"""
            { "volume_progress": [{ "computed_ts": {{new DateTimeOffset(2026, 12, 2, 0, 0, 0, default).ToUnixTimeSeconds()}},
                "trailing_30d_volume_fp": "4000.00", "goals": [
                    { "level": "expert", "earn_volume_goal_fp": "15.00", "keep_volume_goal_fp": "10.00" },
                    { "level": "premier", "earn_volume_goal_fp": "25.00", "keep_volume_goal_fp": "20.00" },
                    { "level": "paragon", "earn_volume_goal_fp": "50.00", "keep_volume_goal_fp": "40.00" },
                    { "level": "prime", "earn_volume_goal_fp": "100.00", "keep_volume_goal_fp": "80.00" },
                    { "level": "prestige", "earn_volume_goal_fp": "200.00", "keep_volume_goal_fp": "160.00" }] }] }
            """);
        await Shows(maker, "10000.00");
        await exchange.Server.AdvanceClockAsync(TimeSpan.FromDays(1));
        await Shows(maker, "5.00");

        static Task Shows(RestClient trader, string volume) =>
            trader.GetAsync(Progress).ShouldList("volume_progress", "trailing_30d_volume_fp", volume);
    }

    private static async Task<(int Status, string Body)> Upgrades(RestClient trader)
    {
        RestReply reply = await trader.PostAsync(Upgrade);
        return (reply.Status, reply.Text);
    }
}
