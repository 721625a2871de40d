using Tossup.Engine;
using Tossup.Hosting;
using Tossup.Wire.Tests.Rest;

namespace Tossup.Wire.Tests.Sandbox;

public sealed class LivingMarketTests
{
    private const string Tide = """{ "ticker": "TIDE", "living": true }""";

    private static readonly TimeSpan Minute = TimeSpan.FromMinutes(1);

    [Fact, InProcess]
    public async Task A_living_market_opens_with_a_book_and_then_trades_and_drifts()
    {
        await using TestExchange exchange = await TestExchange.StartAsync(Tide);
        Assert.Matches(@"^\S+@0.4900 \S+ \S+ \S+@0.4600 \| \S+@0.5100 \S+ \S+ \S+@0.5400$", await exchange.BookAsync("TIDE"));

        HashSet<Price> bids = [];
        for (int step = 0; step < 30; step++)
        {
            await exchange.Server.AdvanceClockAsync(10 * Minute);
            bids.Add(await exchange.MarketAsync("TIDE", market => market.Book[Side.Buy].Best!.Price));
        }

        Assert.InRange(bids.Count, 5, 30);
        await exchange.Anonymous.GetAsync("/markets/trades?limit=3").ShouldList("trades", "ticker", "TIDE", "TIDE", "TIDE");
        Assert.DoesNotContain("living", (await exchange.Anonymous.GetAsync("/markets/TIDE")).Text);
    }

    [Fact, InProcess]
    public async Task Its_open_interest_builds_up_to_a_good_part_of_its_volume()
    {
        await using TestExchange exchange = await TestExchange.StartAsync(Tide);

        for (int step = 0; step < 6; step++) await exchange.Server.AdvanceClockAsync(10 * Minute);

        Assert.InRange(
            await exchange.MarketAsync("TIDE", market => 100 * market.OpenInterest.Hundredths / market.Tape.Volume.Hundredths),
            25,
            75);
    }

    [Fact]
    public async Task A_members_order_waits_its_turn_and_then_fills_in_parts_at_its_own_price()
    {
        await using TestExchange exchange = await TestExchange.StartAsync(
            """{ "ticker": "TIDE", "living": { "volatility_dollars": 0, "taker_chance": 1 } }""");
        RestClient alice = exchange.Rest("alice");
        string id = await alice.Bids(300, at: 0.49m, "TIDE");
        string farOff = await alice.Bids(1, at: 0.30m, "TIDE");
        Assert.NotEqual("0.00", (await alice.GetAsync($"{Trading.V1}/{id}/queue_position")).Field("queue_position_fp"));

        await exchange.Server.AdvanceClockAsync(15 * Minute);

        await alice.OrderShouldBe(id, "executed");
        await alice.OrderShouldBe(farOff, "resting");
        string[] prices = (await alice.GetAsync("/portfolio/fills")).Json.Column("fills", "yes_price_dollars");
        Assert.InRange(prices.Length, 3, 100);
        Assert.All(prices, price => Assert.Equal("0.4900", price));
    }

    [Fact, InProcess]
    public async Task The_houses_quotes_in_a_netting_event_offer_no_sure_profit()
    {
        const string Wild = """ "living": { "volatility_dollars": "0.5", "spread_dollars": 0, "interval_seconds": 60 } """;
        await using TestExchange exchange = await TestExchange.StartAsync($$"""
            { "events": [
              { "event_ticker": "RACE", "collateral_return_type": "MECNET", "markets": [
                { "ticker": "A", {{Wild}} }, { "ticker": "B", {{Wild}} }, { "ticker": "C", "yes_bid": 20 }] },
              { "event_ticker": "SNOW", "collateral_return_type": "DIRECNET", "markets": [
                { "ticker": "LOW", "floor_strike": 1, "living": true }, { "ticker": "HIGH", "floor_strike": 2, {{Wild}} }] }] }
            """);

        for (int step = 0; step < 200; step++)
        {
            Assert.InRange(await Best("A", Side.Buy) + await Best("B", Side.Buy) + await Best("C", Side.Buy), 2_000, 10_000);
            Assert.True(await Best("HIGH", Side.Buy) < await Best("LOW", Side.Sell));
            await exchange.Server.AdvanceClockAsync(3 * Minute);
        }

        await exchange.Server.SettleMarketAsync("A", MarketOutcome.Yes);
        await exchange.Server.AdvanceClockAsync(2 * Minute);
        Assert.StartsWith("| ", await exchange.BookAsync("B"));

        Task<int> Best(string ticker, Side side) =>
            exchange.MarketAsync(ticker, market => (market.Book[side].Best?.Price ?? side.Pays(Price.Zero)).Centicents);
    }

    [Fact, InProcess]
    public async Task The_house_waits_for_the_open_sits_out_pauses_and_stops_at_the_close()
    {
        await using TestExchange exchange = await TestExchange.StartAsync("""
            { "ticker": "TIDE", "living": true, "open_time": "+5m", "close_time": "+1h", "tick_size": 5,
              "fractional_trading_enabled": false, "exchange_index": 2 }
            """, dialect: "2026-11");
        Assert.Equal("|", await BookAfter(4));
        string quoted = await BookAfter(2);
        Assert.Matches(@"^(\d+\.00@0\.\d[05]00 ){4}\|( \d+\.00@0\.\d[05]00){4}$", quoted);

        await exchange.Server.PauseTradingAsync();
        Assert.Equal(quoted, await BookAfter(10));
        await exchange.Server.ResumeTradingAsync();
        await exchange.Server.PauseMarketAsync("TIDE");
        Assert.Equal(quoted, await BookAfter(10));
        await exchange.Server.ResumeMarketAsync("TIDE");
        Assert.NotEqual("|", await BookAfter(1));

        Assert.Equal("|", await BookAfter(60));
        Assert.Equal(MarketStatus.Closed, await exchange.MarketAsync("TIDE", market => market.Phase.Status));

        async Task<string> BookAfter(int minutes)
        {
            await exchange.Server.AdvanceClockAsync(minutes * Minute);
            return await exchange.BookAsync("TIDE");
        }
    }

    [Fact, InProcess]
    public async Task Markets_that_settle_themselves_leave_one_winner()
    {
        const string Terms = """ "close_time": "+5m", "living": { "fair_dollars": "0.25", "settles": true } """;
        await using TestExchange exchange = await TestExchange.StartAsync($$"""
            { "event_ticker": "RACE", "collateral_return_type": "MECNET", "markets": [
              { "ticker": "A", {{Terms}} }, { "ticker": "B", {{Terms}} },
              { "ticker": "C", {{Terms}} }, { "ticker": "D", {{Terms}} }] }
            """);

        await exchange.Server.AdvanceClockAsync(6 * Minute);

        MarketPhase[] phases = await exchange.LookAsync(state => state.Markets.All.Select(market => market.Phase).ToArray());
        Assert.All(phases, phase => Assert.Equal(MarketStatus.Finalized, phase.Status));
        Assert.Single(phases, phase => phase.Result == MarketResult.Yes);
    }

    [Fact, InProcess]
    public async Task A_year_passes_in_few_moves_and_leaves_the_demos_quiet_markets_as_they_were()
    {
        await using TestExchange exchange = await StartDemoAsync();
        string rain = await exchange.BookAsync("RAIN-TOMORROW");
        await exchange.Server.AdvanceClockAsync(TimeSpan.FromDays(1));
        string[] quiet =
            ["RAIN-TOMORROW", Trading.Heat, Trading.Euro, "HARBOUR-YEAR-WHALE", "HARBOUR-YEAR-FOG", "HARBOUR-YEAR-ICEBERG"];
        Assert.Equal(
            [rain, "|", "|", "|", "2000.00@0.9900 |", "100.00@0.0020 | 100.00@0.0060"],
            await Task.WhenAll(quiet.Select(exchange.BookAsync)));
        Assert.Equal(MarketStatus.Finalized, await exchange.MarketAsync("FERRY-NEXT", market => market.Phase.Status));

        await exchange.Server.AdvanceClockAsync(TimeSpan.FromDays(363));

        Assert.InRange(await exchange.Venue.TransactAsync(now => now.Sequence), 1_000, 20_000);
        Quantity lately = await exchange.MarketAsync("COMET-YEAR", market => market.Tape.VolumeInDayBefore(exchange.Venue.Now));
        Assert.False(lately.IsZero);
    }

    [Fact, InProcess]
    public async Task A_restart_changes_no_move_and_a_set_book_stays_as_it_was_set()
    {
        const string Scenario = """[{ "ticker": "TIDE", "living": true }, { "ticker": "STILL", "living": true }]""";
        using var folder = new TemporaryFolder();
        await using TestExchange unbroken = await TestExchange.StartAsync(Scenario);
        await using (TestExchange first = await TestExchange.StartAsync(Scenario, dataFolder: folder.Path))
        {
            foreach (TestExchange exchange in (TestExchange[])[unbroken, first])
            {
                await exchange.Server.SetBookAsync("STILL", yes: [], no: []);
                await exchange.Server.AdvanceClockAsync(5 * Minute);
            }
        }

        await using TestExchange restarted = await TestExchange.StartAsync(dataFolder: folder.Path);
        string stopped = await restarted.HashAsync();
        await Task.WhenAll(unbroken.Server.AdvanceClockAsync(5 * Minute), restarted.Server.AdvanceClockAsync(5 * Minute));

        Assert.NotEqual(stopped, await restarted.HashAsync());
        Assert.Equal(await unbroken.HashAsync(), await restarted.HashAsync());
        Assert.Equal("|", await restarted.BookAsync("STILL"));
    }

    [Fact]
    public async Task The_same_requests_get_the_same_bytes_in_another_run_and_after_a_revert()
    {
        await using TestExchange first = await StartDemoAsync();
        await using TestExchange second = await StartDemoAsync();
        List<string> opening = await Trade(first);
        Assert.Equal(opening, await Trade(second));

        string checkpoint = await first.Server.CheckpointAsync();
        List<string> later = await Trade(first);
        Assert.NotEqual(opening, later);
        await first.Server.RevertAsync(checkpoint);
        Assert.Equal(later, await Trade(first));
        Assert.Equal(later, await Trade(second));
        await first.Server.ResetAsync();
        Assert.Equal(opening, await Trade(first));

        static async Task<List<string>> Trade(TestExchange exchange)
        {
            const string Gull = "REGATTA-FINAL-GULL";
            List<string> replies = [];
            exchange.OnReply = reply => replies.Add($"{reply.Status} {reply.Text}");
            RestClient alice = exchange.Rest("alice");
            foreach (double seconds in (double[])[0.5, 47, 200, 7_200])
            {
                await alice.Bids(40, at: 0.49m, Gull);
                await alice.Asks(150, at: 0.30m, Gull);
                await exchange.Server.AdvanceClockAsync(TimeSpan.FromSeconds(seconds));
                string[] reads =
                [
                    "/markets", "/markets/trades", $"/markets/{Gull}/orderbook", "/portfolio/orders", "/portfolio/fills",
                    "/portfolio/positions", "/portfolio/balance",
                    $"/series/REGATTA/markets/{Gull}/candlesticks?period_interval=1"
                        + $"&start_ts={Trading.StartSeconds}&end_ts={Trading.StartSeconds + 20_000}",
                ];
                foreach (string path in reads) await alice.GetAsync(path).ShouldBe(200);
            }

            return replies;
        }
    }

    [Theory]
    [InlineData(""" "livng": true """, "did you mean \"living\"")]
    [InlineData(""" "living": { "spread": "0.02" } """, "did you mean \"spread_dollars\"")]
    [InlineData(""" "living": { "fair_dollars": 40 } """, "from 0.0001 to 0.9999")]
    [InlineData(""" "living": { "interval_seconds": 0 } """, "from 0.01 to 86400")]
    [InlineData(""" "living": "very" """, "true or false")]
    public async Task Bad_settings_are_refused_by_name(string setting, string cause)
    {
        await using TestExchange exchange = await TestExchange.StartAsync(Tide);

        (await exchange.ControlAsync("POST /scenario", $$"""{ "ticker": "NEW", {{setting}} }"""))
            .ShouldBeRefused(400, "invalid_scenario", cause);
    }

    private static Task<TestExchange> StartDemoAsync() => TestExchange.StartAsync(alter: demo => demo with { Scenarios = [] });
}
