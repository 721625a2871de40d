using System.Globalization;
using System.Text.Json;
using Tossup.Wire.Tests.Rest;
using static Tossup.Wire.Tests.Rest.Trading;

namespace Tossup.Wire.Tests.WebSocket;

public abstract class RandomTradingTests(string dialect) : SocketStory(dialect)
{
    private const string Everything = $"""
        "channels": ["{Book}", "ticker", "trade", "fill", "user_orders", "market_positions", "order_group_updates"], {InHeat}
        """;

    [Fact, InProcess]
    public async Task Clients_that_join_in_the_middle_of_trading_end_with_what_REST_shows()
    {
        const int Traders = 4;
        const int Steps = 150;
        List<Listener> listeners = [];
        for (int count = 0; count < Traders; count++) listeners.Add(await Connect());

        // Each trader has one client subscribe at its own point, while the others go on. The last client's book is conflated.
        await Task.WhenAll(Enumerable.Range(0, Traders).Select(index => Task.Run(async () =>
        {
            (RestClient trader, var random, List<string> orders) = (index % 2 == 0 ? Alice : Bob, new Random(index), []);
            for (int step = 0; step < Steps; step++)
            {
                string interval = index == Traders - 1 ? """, "update_interval_ms": 100 """ : "";
                if (step == 10 + index * 20) await listeners[index].Sends("subscribe", Everything + interval);
                await Trade(trader, random, orders);
                if (index == 0 && step % 10 == 0) WallClock.Advance(TimeSpan.FromMilliseconds(100));
            }
        })));

        // However the traders interleaved, every client now hears of at least one trade.
        await Bob.Asks(1, at: 0.98m);
        await Alice.Bids(1, at: 0.98m, terms: """ "self_trade_prevention_type": "maker" """);
        WallClock.Advance(TimeSpan.FromMilliseconds(100));

        JsonElement book = (await Alice.GetAsync($"/markets/{Heat}/orderbook").ShouldBe(200)).GetProperty("orderbook_fp");
        JsonElement market = (await Alice.GetAsync($"/markets/{Heat}").ShouldBe(200)).GetProperty("market");
        JsonElement position = (await Alice.GetAsync("/portfolio/positions").ShouldBe(200)).GetProperty("market_positions")[0];
        string[] resting = (await Alice.GetAsync($"{V1}?status=resting&limit=1000").ShouldBe(200)).Column("orders", "order_id");
        foreach ((int index, Listener listener) in listeners.Index())
        {
            ILookup<string, JsonElement> heard =
                (await listener.CatchesUp()).ToLookup(frame => frame.Text("type"), frame => frame.GetProperty("msg"));
            var rebuilt = new LocalBook(Assert.Single(heard["orderbook_snapshot"]));
            foreach (JsonElement delta in heard[Book]) Assert.False(rebuilt.Apply(delta).IsCrossed && index < Traders - 1);
            Assert.NotEmpty(heard[Book]);
            Assert.Equal(Levels(book, "yes_dollars"), rebuilt["yes"]);
            Assert.Equal(Levels(book, "no_dollars"), rebuilt["no"]);

            ShouldAgree(market, heard["ticker"].Last(), "last_price_dollars=price_dollars", "yes_bid_dollars", "yes_ask_dollars",
                "yes_bid_size_fp", "yes_ask_size_fp", "volume_fp", "open_interest_fp");
            ShouldAgree(position, heard["market_position"].Last(), "position_fp", "realized_pnl_dollars", "fees_paid_dollars",
                "market_exposure_dollars=position_cost_dollars");
            ShouldAgree(position, heard["fill"].Last(), "position_fp=post_position_fp");
            Assert.All(
                heard["user_order"].Reverse().DistinctBy(order => order.Text("order_id")),
                order => Assert.Equal(resting.Contains(order.Text("order_id")), order.Text("status") == "resting"));
        }
    }

    [Fact, InProcess]
    public async Task With_a_manual_clock_and_a_seed_the_same_requests_give_the_same_frames()
    {
        async Task<string[]> Record()
        {
            Listener alice = await Connect();
            await alice.Sends("subscribe", Everything);
            List<JsonElement> frames = await alice.CatchesUp();
            (var random, List<string> alices, List<string> bobs) = (new Random(7), [], []);
            for (int step = 0; step < 25; step++)
            {
                await Trade(Alice, random, alices);
                await Trade(Bob, random, bobs);
            }

            return [.. frames.Concat(await alice.CatchesUp()).Select(frame => frame.GetRawText())];
        }

        string[] first = await Record();
        WallClock.Advance(TimeSpan.FromSeconds(5));
        await StartAgain();

        Assert.Contains(first, frame => frame.Contains("\"fill\"", StringComparison.Ordinal));
        Assert.Equal(first, await Record());
    }

    /// <summary>Refusals are part of the mix.</summary>
    private static async Task Trade(RestClient trader, Random random, List<string> orders)
    {
        string side = random.Next(2) == 0 ? "bid" : "ask";
        string order = Order($"""
            "side": "{side}", "price": "0.{random.Next(40, 53) + (side == "ask" ? 6 : 0)}",
            "count": "{random.Next(1, 20)}.{random.Next(4) * 25:00}",
            "time_in_force": "{(random.Next(8) == 0 ? "immediate_or_cancel" : "good_till_canceled")}",
            "self_trade_prevention_type": "{(random.Next(2) == 0 ? "maker" : "taker_at_cross")}"
            """);
        string recent = orders is [] ? "" : $"{V2}/{orders[^random.Next(1, Math.Min(orders.Count, 5) + 1)]}";
        RestReply reply = await ((orders is [] ? -1 : random.Next(10)) switch
        {
            0 => trader.DeleteAsync(recent),
            1 => trader.PostAsync($"{recent}/decrease", """{ "reduce_by": "1.5" }"""),
            2 or 3 => trader.PostAsync($"{recent}/amend", order),
            _ => trader.PostAsync(V2, order),
        });
        if (reply.Status == 201) orders.Add(reply.Json.Text("order_id"));
    }

    /// <param name="fields">A name that both have, or REST's and the frame's with "=" between them.</param>
    private static void ShouldAgree(JsonElement rest, JsonElement frame, params string[] fields) => Assert.Equal(
        fields.Select(field => rest.Text(field.Split('=')[0])), fields.Select(field => frame.Text(field.Split('=')[^1])));

    private static decimal Number(JsonElement text) => decimal.Parse(text.GetString()!, CultureInfo.InvariantCulture);

    private static SortedDictionary<decimal, decimal> Levels(JsonElement book, string name) =>
        book.TryGetProperty(name, out JsonElement levels)
            ? new(levels.EnumerateArray().ToDictionary(level => Number(level[0]), level => Number(level[1])))
            : [];

    private sealed class LocalBook(JsonElement snapshot)
    {
        private readonly SortedDictionary<decimal, decimal> _yes = Levels(snapshot, "yes_dollars_fp");
        private readonly SortedDictionary<decimal, decimal> _no = Levels(snapshot, "no_dollars_fp");

        public bool IsCrossed => _yes.Keys.LastOrDefault() + _no.Keys.LastOrDefault() >= 1;

        public SortedDictionary<decimal, decimal> this[string side] => side == "yes" ? _yes : _no;

        public LocalBook Apply(JsonElement delta)
        {
            (SortedDictionary<decimal, decimal> levels, decimal price) =
                (this[delta.Text("side")], Number(delta.GetProperty("price_dollars")));
            levels[price] = levels.GetValueOrDefault(price) + Number(delta.GetProperty("delta_fp"));
            Assert.True(levels[price] >= 0, $"{delta} takes more than there is");
            if (levels[price] == 0) levels.Remove(price);
            return this;
        }
    }
}

public sealed class ClassicRandomTradingTests() : RandomTradingTests("classic");

public sealed class November2026RandomTradingTests() : RandomTradingTests(Strict);
