using System.Diagnostics;
using System.Text.Json;

namespace Tossup.Bench;

internal sealed class RevertAndLoad : IMeasure
{
    private const int MarketsPerEvent = 10;

    private const string Order = """
        { "ticker": "HIGHNY-23DEC31", "side": "bid", "count": "1", "price": "0.40", "client_order_id": "reverted",
          "time_in_force": "good_till_canceled", "self_trade_prevention_type": "taker_at_cross" }
        """;

    public string Name => "sandbox";
    public string Title => "Reverting the demo, and loading markets";

    public async Task RunAsync(Lab lab, Section section)
    {
        int markets = lab.Size(100_000, 1_000);
        string scenario = ScenarioOf(markets);
        Table table = section.Table(
            "Build", "Revert, median", "Revert, worst", $"Start with {markets:N0} quoted markets", "Memory then");
        foreach (Build build in lab.Builds)
        {
            Latencies reverts = await TimeRevertsAsync(lab, build);
            using var large = new ServedExchange(lab, build, scenario);
            await large.SendAsync(HttpMethod.Get, $"{ServedExchange.Rest}/markets/{TickerOf(markets - 1)}", headers: []);
            table.Row(
                build.Name,
                Figure.Of(reverts.Median),
                Figure.Of(reverts.At(100)),
                Figure.Of(large.StartTime),
                Figure.Megabytes(large.Process.ResidentBytes));
            section.Judge($"Revert, median, {build.Name}", reverts.Median.TotalMilliseconds, Target.AtMost(20, " ms"));
            section.Judge($"Loading {markets:N0} markets, {build.Name}", large.StartTime.TotalSeconds, Target.AtMost(5, " s"));
        }
    }

    // Each order has the same client id, so it is refused unless the revert before it took the last one away.
    private static async Task<Latencies> TimeRevertsAsync(Lab lab, Build build)
    {
        using var demo = new ServedExchange(lab, build, scenario: null);
        Signer alice = demo.Signer("alice");
        JsonElement checkpoint = await demo.ControlAsync(HttpMethod.Post, "/checkpoints");
        var reverts = new Latencies();
        for (int left = lab.Size(50, 3); left > 0; left--)
        {
            await demo.SendAsync(HttpMethod.Post, RestDriver.Path, alice.Sign("POST", RestDriver.Path), Order);
            await demo.HistoryCaughtUpAsync();
            long start = Stopwatch.GetTimestamp();
            await demo.ControlAsync(HttpMethod.Post, $"/checkpoints/{checkpoint.GetProperty("id")}/revert");
            reverts.Record(Stopwatch.GetElapsedTime(start));
        }

        return reverts;
    }

    private static string TickerOf(int market) => $"MANY-E{market / MarketsPerEvent}-M{market % MarketsPerEvent}";

    private static string ScenarioOf(int markets) => $$"""
        { "markets": [{{string.Join(",\n", Enumerable.Range(0, markets).Select(MarketOf))}}] }
        """;

    private static string MarketOf(int market) => $$"""
        { "ticker": "{{TickerOf(market)}}", "title": "Will outcome {{market}} come about?",
          "close_time": "+{{1 + (market % 300)}}d", "yes_bid_dollars": "0.40", "yes_ask_dollars": "0.44" }
        """;
}
