using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Text.Json;
using Tossup.Hosting;
using Tossup.Wire.Tests.Rest;

namespace Tossup.Wire.Tests.Sandbox;

public sealed class ReplayFileTests : ReplayStory
{
    private static readonly string[] Frames = [Snapshot, Delta(1, "no", 55, -5)];

    [Theory, InProcess]
    [InlineData("ws-books-2026-08.jsonl", null)]
    [InlineData("ws-book-2026-11.jsonl", "seq 16 to 23 at line 7")]
    public async Task With_no_members_orders_the_books_equal_Kalshis_at_every_moment(string sample, string? gap)
    {
        JsonElement[] frames =
            [.. Sample(sample).Where(frame => frame.Text("type").StartsWith("orderbook", StringComparison.Ordinal))];
        await using TestExchange exchange = await PlayFileAsync(Checkout.Reference($"samples/{sample}"));
        Dictionary<(string Ticker, string Side, decimal Price), decimal> levels = [];
        DateTimeOffset first = frames.Select(TimeOf).First(time => time is not null)!.Value, now = first;

        foreach (JsonElement frame in frames)
        {
            if (TimeOf(frame) is DateTimeOffset next && next > now)
            {
                await BooksShouldMatchAsync();
                now = next;
                await exchange.Server.AdvanceClockToAsync(TestExchange.Start + (now - first));
            }

            JsonElement message = frame.GetProperty("msg");
            if (message.TryGetProperty("side", out _))
            {
                Add(message.Text("side"), message.Text("price_dollars"), message.Text("delta_fp"));
            }

            foreach (JsonProperty side in message.EnumerateObject().Where(field => field.Value.ValueKind == JsonValueKind.Array))
            {
                foreach (JsonElement level in side.Value.EnumerateArray())
                {
                    Add(side.Name.Split('_')[0], $"{level[0]}", $"{level[1]}");
                }
            }

            void Add(string side, string price, string size)
            {
                var level = (message.Text("market_ticker"), side, Number(price));
                levels[level] = levels.GetValueOrDefault(level) + Number(size);
            }
        }

        await BooksShouldMatchAsync();
        Assert.Equal(
            gap is null ? 0 : 1, exchange.Notices.Count(notice => notice.Contains(gap ?? "gap", StringComparison.Ordinal)));

        async Task BooksShouldMatchAsync()
        {
            foreach (var market in levels.Where(level => level.Value > 0).GroupBy(level => level.Key.Ticker))
            {
                Assert.Equal($"{Bids("yes")} | {Bids("no")}".Trim(), await exchange.BookAsync(market.Key));

                string Bids(string side) => string.Join(' ', market
                    .Where(level => level.Key.Side == side)
                    .OrderByDescending(level => level.Key.Price)
                    .Select(level => $"{level.Value:F2}@{(side == "yes" ? level.Key.Price : 1 - level.Key.Price):F4}"));
            }
        }

        static DateTimeOffset? TimeOf(JsonElement frame) =>
            frame.GetProperty("msg").TryGetProperty("ts", out JsonElement time) ? time.GetDateTimeOffset()
            : frame.TryGetProperty("sending_ts_ms", out time) ? DateTimeOffset.FromUnixTimeMilliseconds(time.GetInt64())
            : null;
    }

    [Fact]
    public async Task Kalshis_trades_print_as_recorded()
    {
        const string Name = "ws-trades-2026-02.jsonl";
        await using TestExchange exchange = await PlayFileAsync(Checkout.Reference($"samples/{Name}"));

        await exchange.Server.AdvanceClockAsync(TimeSpan.FromMinutes(1));

        Assert.Equal(
            Sample(Name).Select(frame => Print(frame.GetProperty("msg"), "market_ticker")).Reverse(),
            (await exchange.Anonymous.GetAsync("/markets/trades")).Json.GetProperty("trades").EnumerateArray()
                .Select(trade => Print(trade, "ticker")));

        static string Print(JsonElement trade, string tickerKey) =>
            $"{trade.Text(tickerKey)} {trade.Text("taker_side")} {trade.Text("count_fp")}@{trade.Text("yes_price_dollars")}";
    }

    [Fact, InProcess]
    public async Task Kalshis_tickers_set_the_top_of_each_book()
    {
        const string Name = "ws-ticker-2026-02.jsonl";
        await using TestExchange exchange = await PlayFileAsync(Checkout.Reference($"samples/{Name}"));

        foreach (JsonElement ticker in Sample(Name).Select(frame => frame.GetProperty("msg")))
        {
            Assert.Equal($"{Top("bid")} | {Top("ask")}".Trim(), await exchange.BookAsync(ticker.Text("market_ticker")));

            string Top(string side) => ticker.Text($"yes_{side}_size_fp") is not "0.00" and string size
                ? $"{size}@{ticker.Text($"yes_{side}_dollars")}"
                : "";
        }
    }

    [Theory, InProcess]
    [InlineData("utf-8", "", "\r\n\r\n", "\r\n", false)]
    [InlineData("utf-16", "", "\r\n", "", false)]
    [InlineData("utf-16BE", "", "\n", "", true)]
    [InlineData("utf-8", "[\n", ",\n", "\n]", true)]
    [InlineData("utf-8", "# recorded at dawn\n", "\n\uFEFF", "\n{\"type\":\"trade\",\"ms", false)]
    [InlineData("utf-8", "{\"received\":1,\"data\":", "}\n{\"received\":2,\"data\":", "}", false)]
    public async Task A_recording_plays_however_it_was_saved(
        string encoding, string before, string between, string after, bool gzip)
    {
        await using (Stream file = File.Create(Folder["feed"]))
        await using (Stream packed = gzip ? new GZipStream(file, CompressionMode.Compress) : file)
        {
            packed.Write(Encoding.GetEncoding(encoding).GetBytes($"\uFEFF{before}{string.Join(between, Frames)}{after}"));
        }

        await using TestExchange exchange = await PlayFileAsync(Folder["feed"]);

        Assert.Equal("30.00@0.4000 50.00@0.3900 | 15.00@0.4500", await BookAtAsync(exchange, 1));
    }

    [Fact, InProcess]
    public async Task A_recording_in_yes_prices_and_finer_than_a_cent_is_recognised()
    {
        await using TestExchange exchange = await PlayAsync(
            Frame("orderbook_snapshot", 0, """ "yes_dollars_fp":[["0.40","3"]],"no_dollars_fp":[["0.45","2"],["0.90","1"]] """),
            Frame("orderbook_delta", 1, """ "side":"no","price_dollars":0.443,"delta_fp":0.5 """));

        Assert.Equal("3.00@0.4000 | 0.50@0.4430 2.00@0.4500 1.00@0.9000", await BookAtAsync(exchange, 1));
    }

    [Fact, InProcess]
    public async Task A_long_recording_is_read_in_pieces_and_a_fault_at_its_end_keeps_its_line()
    {
        string[] frames =
            [Snapshot, .. Enumerable.Range(1, 5_000).Select(index => Delta(index, "yes", 40, index % 2 * 3 - 1) + "\r")];
        await using (TestExchange exchange = await PlayAsync(frames))
        {
            Assert.StartsWith("2530.00@0.4000", await BookAtAsync(exchange, 5_000));
        }

        TossupException refused = await Assert.ThrowsAsync<TossupException>(() => PlayAsync([.. frames, Delta(0, "up", 1, 1)]));
        Assert.Contains("feed.jsonl:5002:", refused.Message);
    }

    [Theory, InProcess]
    [InlineData("", "no order book, trade or ticker frame")]
    [InlineData("""{"markets": []}""", "feed.jsonl:1:1: this is no frame")]
    [InlineData("\n12:00:01 {}", "feed.jsonl:2:1: a JSON object should start here")]
    [InlineData("\n{\"type\":\"trade\",\n{}\n", "feed.jsonl:3:1: not valid JSON")]
    [InlineData("""{"type":"orderbook_delta","msg":{"market_ticker":"A","side":"no","price":4}}""", "needs \"delta_fp\"")]
    [InlineData("PK\u0003\u0004", "not with gzip")]
    public async Task A_bad_recording_is_refused_before_anything_is_stored(string text, string cause)
    {
        TossupException refused =
            await Assert.ThrowsAsync<TossupException>(() => PlayFileAsync(Save(text), dataFolder: Folder["data"]));

        Assert.Equal("invalid_replay", refused.Code);
        Assert.Contains(cause, refused.Message);
        await using TestExchange retried = await PlayFileAsync(Save(Frames), dataFolder: Folder["data"]);
        Assert.StartsWith("30.00@0.4000", await retried.BookAsync(Tape));
    }

    [Theory]
    [InlineData("--replay none.jsonl", "none.jsonl: there is no such file")]
    [InlineData("--speed 2", "a speed needs a replay")]
    [InlineData("--replay none.jsonl --speed 0", "from 0.001 to 1000000")]
    [InlineData("--replay none.jsonl --speed 1,5", "a number such as")]
    public async Task The_command_line_says_what_is_wrong(string options, string cause)
    {
        CommandResult result = await CommandLine.RunAsync(
            ["serve", "--port", "0", "--fix-port", "0", "--home", Folder["home"], .. options.Split(' ')]);

        Assert.NotEqual(0, result.ExitCode);
        Assert.Contains(cause, result.Error);
    }

    private static decimal Number(string text) => decimal.Parse(text, CultureInfo.InvariantCulture);

    private static IEnumerable<JsonElement> Sample(string name) =>
        File.ReadLines(Checkout.Reference($"samples/{name}"))
            .Where(line => line.Trim() != "").Select(line => JsonElement.Parse(line));
}
