using System.Globalization;
using System.Text.Json;
using static Tossup.Wire.Tests.Rest.Trading;

namespace Tossup.Wire.Tests.Rest;

public sealed class CandleTests
{
    private const string Candles = "/series/RAIN/markets/RAIN-TOMORROW/candlesticks";

    [Fact]
    public async Task Minutes_with_trades_have_candles_and_roll_up_into_longer_periods()
    {
        await using TestExchange exchange = await StartWithTradesInMinutesOneAndThree();
        RestClient anyone = exchange.Anonymous;

        await anyone.GetAsync($"{Candles}?{Range(1, 60)}&period_interval=1").ShouldShow($$"""
            { "ticker": "RAIN-TOMORROW", "candlesticks": [
                { "end_period_ts": {{StartSeconds + 60}}, "volume": 200, "open_interest": 200, "yes_ask": { "open": 43,
                  "close": 44 },
                  "price": { "open": 43, "high": 44, "low": 43, "close": 44, "mean_dollars": "0.4350", "previous": null } },
                { "end_period_ts": {{StartSeconds + 180}}, "volume_fp": "50.00", "price": { "close": 40, "previous": 44 } }] }
            """);
        await anyone.GetAsync($"{Candles}?{Range(60, 60)}&period_interval=60").ShouldShow($$"""
            { "candlesticks": [{ "end_period_ts": {{StartSeconds + 3600}}, "volume": 250, "open_interest": 150,
                                 "price": { "open": 43, "high": 44, "low": 40, "close": 40, "mean_dollars": "0.4280" } }] }
            """);
        await anyone.GetAsync($"{Candles}?{Range(1, 59)}&period_interval=60").ShouldShow("""{ "candlesticks": [] }""");
        await anyone.GetAsync($"/markets/candlesticks?market_tickers=RAIN-TOMORROW,{Heat}&{Range(1, 60)}&period_interval=5")
            .ShouldShow("""{ "markets": [{ "candlesticks": [{ "volume": 250 }] }, { "candlesticks": [] }] }""");
        await anyone.GetAsync($"/series/RAIN/events/RAIN-TOMORROW/candlesticks?{Range(2, 3)}&period_interval=1").ShouldShow($$"""
            { "market_tickers": ["RAIN-TOMORROW"], "market_candlesticks": [[{ "volume": 50 }]],
              "adjusted_end_ts": {{StartSeconds + 180}} }
            """);
    }

    [Theory]
    [InlineData("2026-12-01T05:00:00Z", 24)]
    [InlineData("2027-03-14T05:00:00Z", 23)]
    [InlineData("2027-11-07T04:00:00Z", 25)]
    public async Task A_day_runs_from_midnight_to_midnight_in_New_York(string start, int hours)
    {
        await using TestExchange exchange = await TestExchange.StartAsync(
            """{ "markets": [{ "ticker": "COMET-YEAR", "close_time": "+800d" }] }""");
        var midnight = DateTimeOffset.Parse(start, CultureInfo.InvariantCulture);
        DateTimeOffset next = midnight.AddHours(hours);
        (DateTimeOffset, int)[] trades = [(midnight, 1), (midnight.AddSeconds(1), 2), (next, 4), (next.AddSeconds(1), 8)];
        foreach ((DateTimeOffset at, int count) in trades)
        {
            await exchange.Server.AdvanceClockToAsync(at);
            await exchange.Rest("alice").Bids(count, at: 0.40m, "COMET-YEAR");
            await exchange.Rest("bob").Asks(count, at: 0.40m, "COMET-YEAR");
        }

        long end = next.ToUnixTimeSeconds();
        await exchange.Anonymous
            .GetAsync($"/series/COMET/markets/COMET-YEAR/candlesticks?start_ts={end - 60}&end_ts={end}&period_interval=1440")
            .ShouldShow($$"""{ "candlesticks": [{ "end_period_ts": {{end}}, "volume": 6 }] }""");
    }

    [Fact]
    public async Task The_latest_state_before_a_quiet_start_can_be_carried_in()
    {
        await using TestExchange exchange = await StartWithTradesInMinutesOneAndThree();
        string query = $"{Range(2, 3)}&period_interval=1&include_latest_before_start=true";

        await exchange.Anonymous.GetAsync($"{Candles}?{query}").ShouldShow($$"""
            { "candlesticks": [
                { "end_period_ts": {{StartSeconds + 120}}, "volume": 0, "price": { "close_dollars": null, "previous": 44 } },
                { "volume": 50 }] }
            """);
    }

    [Fact]
    public async Task Candles_need_a_range_a_known_interval_and_a_market_but_not_its_series()
    {
        await using TestExchange exchange = await TestExchange.StartAsync();
        RestClient anyone = exchange.Anonymous;

        await anyone.GetAsync($"{Candles}?end_ts=1&period_interval=1").ShouldRefuseParameter("start_ts");
        await anyone.GetAsync($"{Candles}?{Range(2, 1)}&period_interval=1").ShouldRefuseParameter("end_ts");
        await anyone.GetAsync($"{Candles}?{Range(1, 2)}&period_interval=5").ShouldRefuseParameter("period_interval");
        string query = $"candlesticks?{Range(1, 2)}&period_interval=1";
        await anyone.GetAsync($"/series/RAIN/markets/NO-SUCH-MARKET/{query}").ShouldFail(404, "not_found");
        await anyone.GetAsync($"/series/SNOW-WINTER/markets/SNOW-WINTER-T100/{query}").ShouldBe(200);
    }

    [Fact]
    public async Task In_2026_11_a_range_spans_at_most_five_thousand_periods_and_is_in_seconds()
    {
        await using TestExchange exchange = await TestExchange.StartAsync(dialect: Strict);
        RestClient anyone = exchange.Anonymous;

        await anyone.GetAsync($"{Candles}?{Range(0, 5_000)}&period_interval=1").ShouldBe(200);
        await anyone.GetAsync($"{Candles}?{Range(0, 5_001)}&period_interval=1").ShouldFail(400, "bad_request");
        await anyone.GetAsync($"{Candles}?{Range(0, 5_001)}&period_interval=60").ShouldBe(200);
        await anyone.GetAsync($"{Candles}?start_ts={StartSeconds}000&end_ts={StartSeconds}999&period_interval=1")
            .ShouldFail(400, "bad_request");
    }

    [Fact, InProcess]
    public async Task Beyond_ten_thousand_candles_a_market_is_refused_and_an_event_is_cut_short()
    {
        await using TestExchange exchange = await TestExchange.StartAsync();
        var buy = new Engine.PlaceOrder
        {
            Account = new(exchange.Venue.Directory.FindMember("alice")!.Value),
            Market = exchange.Venue.Directory.FindMarket("COMET-YEAR"),
            Side = Engine.Side.Buy,
            Price = null,
            Quantity = new(1),
        };
        await exchange.Rest("bob").Asks(1, at: 0.017m, "COMET-YEAR");
        for (int minute = 1; minute <= 10_001; minute++)
        {
            await exchange.Venue.AdvanceClockAsync(now => now + TimeSpan.FromMinutes(1));
            exchange.Venue.Submit(buy, note: []);
        }

        string candles = $"COMET-YEAR/candlesticks?{Range(1, 10_001)}&period_interval=1";
        await exchange.Anonymous.GetAsync($"/series/COMET/markets/{candles}").ShouldRefuseParameter("end_ts");

        // Plain HTTP, since checking so many candles against the schemas would take seconds.
        string address = $"{exchange.Server.RestAddress}/series/COMET/events/{candles}";
        var cut = JsonElement.Parse(await exchange.Http.GetStringAsync(address));
        Assert.Equal(10_000, cut.GetProperty("market_candlesticks")[0].GetArrayLength());
        Assert.Equal($"{StartSeconds + 60 * 10_000}", cut.Text("adjusted_end_ts"));
    }

    [Fact]
    public async Task A_market_shows_its_quotes_of_a_day_ago()
    {
        await using TestExchange exchange = await TestExchange.StartAsync(
            """{ "markets": [{ "ticker": "COMET-YEAR", "yes_bid_dollars": "0.30", "yes_ask_dollars": "0.60" }] }""");
        RestClient anyone = exchange.Anonymous;
        await exchange.Server.AdvanceClockAsync(TimeSpan.FromHours(23));
        await exchange.Rest("alice").Bids(1, at: 0.35m, "COMET-YEAR");
        await anyone.GetAsync("/markets/COMET-YEAR")
            .ShouldShow("""{ "market": { "previous_yes_bid": 0, "previous_yes_ask": 0 } }""");

        await exchange.Server.AdvanceClockAsync(TimeSpan.FromHours(1));
        await anyone.GetAsync("/markets")
            .ShouldShow("""{ "markets": [{ "yes_bid": 35, "previous_yes_bid": 30, "previous_yes_ask_dollars": "0.6000" }] }""");

        await exchange.Server.AdvanceClockAsync(TimeSpan.FromHours(23));
        await anyone.GetAsync("/events?with_nested_markets=true")
            .ShouldShow("""{ "events": [{ "markets": [{ "previous_yes_bid": 35, "previous_yes_ask": 60 }] }] }""");
    }

    private static string Range(int fromMinute, int toMinute) =>
        $"start_ts={StartSeconds + 60 * fromMinute}&end_ts={StartSeconds + 60 * toMinute}";

    private static async Task<TestExchange> StartWithTradesInMinutesOneAndThree()
    {
        TestExchange exchange = await TestExchange.StartAsync();
        await exchange.Server.AdvanceClockAsync(TimeSpan.FromSeconds(30));
        await exchange.Rest("alice").Bids(200, at: 0.44m, "RAIN-TOMORROW");
        await exchange.Server.AdvanceClockAsync(TimeSpan.FromMinutes(2));
        await exchange.Rest("alice").Asks(50, at: 0.40m, "RAIN-TOMORROW");
        return exchange;
    }
}
