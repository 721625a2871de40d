using Tossup.Engine;
using Tossup.Wire.Tests.Rest;

namespace Tossup.Wire.Tests.Sandbox;

[InProcess]
public sealed class ReplayTests : ReplayStory
{
    [Fact]
    public async Task Frames_fall_due_on_the_exchange_clock_at_the_speed_asked_for()
    {
        await using TestExchange exchange = await PlayFileAsync(Save(Snapshot, Delta(10, "no", 56, 7)), speed: 4);

        Assert.Equal("30.00@0.4000 50.00@0.3900 | 20.00@0.4500", await exchange.BookAsync(Tape));
        Assert.EndsWith("| 20.00@0.4500", await BookAtAsync(exchange, 2.499));
        Assert.EndsWith("| 7.00@0.4400 20.00@0.4500", await BookAtAsync(exchange, 2.5));
        Assert.Contains(exchange.Notices, notice => notice.EndsWith("played all 2 frames", StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_match_is_played_once_and_only_unpaired_deltas_are_cancels()
    {
        await using TestExchange exchange = await PlayAsync(
            Snapshot,
            Delta(1, "yes", 40, -5),
            Delta(1.1, "yes", 40, -25), Delta(1.1, "yes", 39, -4),
            Trade(1.1, "no", 40, 15), Trade(1.1, "no", 40, 10), Trade(1.1, "no", 39, 4),
            Trade(5, "yes", 45, 2), Delta(5.01, "no", 55, -2));

        Assert.Equal("46.00@0.3900 | 18.00@0.4500", await BookAtAsync(exchange, 9));
        await exchange.Anonymous.GetAsync("/markets/trades").ShouldShow("""
            { "trades": [
              { "count": 2, "yes_price": 45, "taker_side": "yes" }, { "count": 4, "yes_price": 39, "taker_side": "no" },
              { "count": 10, "yes_price": 40 }, { "count": 15, "yes_price": 40 }] }
            """);
    }

    [Fact]
    public async Task A_members_order_queues_behind_what_was_there_and_fills_when_trades_reach_it()
    {
        await using TestExchange exchange = await PlayAsync(
            Snapshot,
            Delta(1, "yes", 40, 100),
            Delta(4, "yes", 40, -40),
            Delta(10, "yes", 40, -28), Trade(10, "no", 40, 28),
            Delta(20, "yes", 40, -6), Trade(20, "no", 40, 6));
        RestClient alice = exchange.Rest("alice");
        string id = await alice.Bids(10, at: 0.40m, Tape);

        await BookAtAsync(exchange, 10);
        await alice.GetAsync($"{Trading.V1}/{id}/queue_position").ShouldShow("""{ "queue_position": 2 }""");

        // The recording has 56 left. What the member took from the taker is not left resting for ever.
        Assert.StartsWith("62.00@0.4000", await BookAtAsync(exchange, 20));
        await alice.OrderShouldShow(id, """{ "fill_count": 4, "remaining_count": 6 }""");
    }

    [Fact]
    public async Task A_trade_with_no_delta_prints_at_its_own_price_and_leaves_the_book_as_it_was()
    {
        await using TestExchange exchange = await PlayAsync(
            Snapshot, Trade(1, "no", 39, 3), Trade(2, "no", 47, 4), Trade(3, "yes", 45, 5));

        Assert.Equal("30.00@0.4000 50.00@0.3900 | 20.00@0.4500", await BookAtAsync(exchange, 3));
        await exchange.Anonymous.GetAsync("/markets/trades").ShouldList("trades", "yes_price", "45", "47", "39");
    }

    [Fact]
    public async Task After_a_gap_the_newer_frame_is_believed_and_no_trade_is_invented()
    {
        await using TestExchange exchange = await PlayAsync(Snapshot, Delta(1, "yes", 46, 8), Delta(2, "yes", 39, -60));

        Assert.Equal("8.00@0.4600 30.00@0.4000 |", await BookAtAsync(exchange, 2));
        Assert.True((await exchange.MarketAsync(Tape, market => market.Tape.Volume)).IsZero);
        Assert.Contains(exchange.Notices, notice => notice.Contains("2 did not fit", StringComparison.Ordinal));
    }

    [Fact]
    public async Task The_book_catches_up_after_a_pause_and_stays_as_the_operator_set_it()
    {
        await using TestExchange exchange = await PlayAsync(
            Snapshot, Delta(1, "yes", 39, -50), Delta(2, "yes", 40, 1), Delta(3, "yes", 40, 1), Delta(4, "yes", 40, 1));

        await exchange.Server.PauseTradingAsync();
        Assert.Contains("50.00@0.3900", await BookAtAsync(exchange, 1));
        await exchange.Server.ResumeTradingAsync();
        Assert.Equal("31.00@0.4000 | 20.00@0.4500", await BookAtAsync(exchange, 2));
        await exchange.Server.PauseMarketAsync(Tape);
        await exchange.Server.ResumeMarketAsync(Tape);
        Assert.Equal("32.00@0.4000 | 20.00@0.4500", await BookAtAsync(exchange, 3));
        await exchange.Server.SetBookAsync(Tape, yes: [(0.10m, 1)], no: []);
        Assert.Equal("1.00@0.1000 |", await BookAtAsync(exchange, 4));
    }

    [Fact]
    public async Task A_recorded_result_settles_the_market()
    {
        await using TestExchange exchange = await PlayAsync(
            Snapshot,
            Frame("market_lifecycle_v2", 1, """ "event_type":"determined","result":"yes" """),
            Frame("market_lifecycle_v2", 1, """ "event_type":"settled" """).Replace(Tape, "OTHER", StringComparison.Ordinal),
            Frame("market_lifecycle_v2", 2, """ "event_type":"settled" """));

        Assert.Equal("|", await BookAtAsync(exchange, 2));
        MarketPhase phase = await exchange.LookAsync(state => Assert.Single(state.Markets.All).Phase);
        Assert.Equal((MarketStatus.Finalized, MarketResult.Yes), (phase.Status, phase.Result));
    }

    [Fact]
    public async Task A_scenarios_market_keeps_its_terms_and_stops_living()
    {
        await using TestExchange exchange = await PlayFileAsync(
            Save(Snapshot), scenario: """{ "ticker": "TAPE", "tick_size": 5, "living": true }""");

        Assert.Equal("30.00@0.4000 | 20.00@0.4500", await BookAtAsync(exchange, 600));
        Assert.Contains(exchange.Notices, notice => notice.Contains("TAPE cannot trade some", StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_revert_takes_the_replay_back_even_to_between_a_delta_and_its_trade()
    {
        await using TestExchange exchange = await PlayAsync(
            Snapshot, Delta(1, "yes", 40, -6), Trade(2, "no", 40, 6), Delta(3, "yes", 40, -4));
        await BookAtAsync(exchange, 1.5);
        string checkpoint = await exchange.Server.CheckpointAsync();
        await BookAtAsync(exchange, 3);
        string end = await exchange.HashAsync();

        await exchange.Server.RevertAsync(checkpoint);
        Assert.StartsWith("20.00@0.4000", await BookAtAsync(exchange, 3));
        Assert.Equal(end, await exchange.HashAsync());
        await exchange.Server.ResetAsync();
        Assert.StartsWith("30.00@0.4000", await exchange.BookAsync(Tape));
        await BookAtAsync(exchange, 3);
        Assert.Equal(end, await exchange.HashAsync());
    }

    [Fact]
    public async Task A_restart_keeps_what_was_played_and_plays_no_more()
    {
        string feed = Save(Snapshot, Delta(1, "yes", 40, 1), Delta(2, "yes", 40, 1));
        await using (TestExchange first = await PlayFileAsync(feed, dataFolder: Folder["data"])) await BookAtAsync(first, 1);

        await using TestExchange second = await PlayFileAsync(feed, dataFolder: Folder["data"]);

        Assert.StartsWith("31.00@0.4000", await BookAtAsync(second, 9));
        Assert.Contains(second.Notices, notice => notice.Contains("the replay is ignored", StringComparison.Ordinal));
    }
}
