using Tossup.Engine;

namespace Tossup.Wire.Tests.Sandbox;

public sealed class ScenarioMarketTests
{
    private static readonly Timestamp Start = Timestamp.From(TestExchange.Start);

    [Fact, InProcess]
    public async Task A_ticker_alone_lists_an_active_market_with_its_event_and_series()
    {
        await using TestExchange exchange = await TestExchange.StartAsync(
            """{ "markets": [{ "ticker": "RAIN-27-NYC-EAST" }] }""");

        (MarketListing listing, MarketPhase phase, SeriesListing series) =
            await exchange.MarketAsync("RAIN-27-NYC-EAST", market => (market.Listing, market.Phase, market.Event.Series));
        Assert.Equal((MarketStatus.Active, Start + TimeSpan.FromDays(365)), (phase.Status, phase.ClosesAt));
        Assert.Equal(("RAIN-27", PriceGrid.WholeCents, true), (listing.EventTicker, listing.Grid, listing.TradesFractions));
        Assert.Equal(new SeriesListing("RAIN", FeeSchedule.Standard), series);
        Assert.Equal(["alice", "bob", "broker"], exchange.Server.Accounts.Keys);
    }

    [Theory, InProcess]
    [InlineData(""" "yes_bid_dollars": 0.4, "yes_ask_dollars": 0.45, "yes_ask_size_fp": "2.5" """, "100.00@0.4000 | 2.50@0.4500")]
    [InlineData(""" "yes_bid": 40, "yes_ask": "45" """, "100.00@0.4000 | 100.00@0.4500")]
    [InlineData(""" "no_bid_dollars": "0.55", "no_ask_dollars": "0.60" """, "100.00@0.4000 | 100.00@0.4500")]
    [InlineData(""" "yes_bid": 0, "yes_bid_dollars": "0.004", "price_level_structure": "deci_cent" """, "100.00@0.0040 |")]
    [InlineData(""" "yes_bid_dollars": "0.0000", "yes_ask_dollars": "1.0000" """, "|")]
    [InlineData(""" "yes_bid_dollars": "0.40", "yes_bid_size_fp": "0.00" """, "|")]
    [InlineData(""" "yes_bid_dollars": "0.40", "status": "closed" """, "|")]
    [InlineData(""" "orderbook": { "yes": [[38, 7], [40, 5]], "no": null } """, "5.00@0.4000 7.00@0.3800 |")]
    [InlineData(""" "yes_bid": 9, "orderbook_fp": { "no_dollars": [["0.55", "8"]] } """, "| 8.00@0.4500")]
    public async Task Quotes_in_any_format_rest_as_orders_of_the_house(string quotes, string book)
    {
        await using TestExchange exchange = await WithMarket(quotes);

        Assert.Equal(book, await exchange.BookAsync("M"));
    }

    [Theory, InProcess]
    [InlineData(""" "open_time": "+1h" """, MarketStatus.Initialized)]
    [InlineData(""" "status": "initialized", "open_time": "-1h" """, MarketStatus.Active)]
    [InlineData(""" "status": "inactive" """, MarketStatus.Inactive)]
    [InlineData(""" "close_time": "-1h" """, MarketStatus.Closed)]
    [InlineData(""" "status": "determined", "result": "no" """, MarketStatus.Determined)]
    [InlineData(""" "status": "settled", "result": "yes" """, MarketStatus.Finalized)]
    [InlineData(""" "result": "scalar", "settlement_value_dollars": "0.37" """, MarketStatus.Finalized)]
    public async Task A_market_starts_at_the_stage_of_life_that_it_was_saved_in(string fields, MarketStatus status)
    {
        await using TestExchange exchange = await WithMarket(fields);

        Assert.Equal(status, await exchange.MarketAsync("M", market => market.Phase.Status));
    }

    [Theory, InProcess]
    [InlineData("\"+1d12h\"", "2026-11-04T03:00:00Z")]
    [InlineData("\"+1.5m\"", "2026-11-02T15:01:30Z")]
    [InlineData("\"2027-01-31 10:00:00-05:00\"", "2027-01-31T15:00:00Z")]
    [InlineData("\"2027-01-31T15:00:00.123456789Z\"", "2027-01-31T15:00:00.123456Z")]
    [InlineData("\"2027-01-31\"", "2027-01-31T00:00:00Z")]
    [InlineData("1800000000", "2027-01-15T08:00:00Z")]
    public async Task Times_are_absolute_or_relative_to_the_exchange_clock(string written, string meant)
    {
        await using TestExchange exchange = await WithMarket($""" "close_time": {written} """);

        Assert.Equal(meant, await exchange.MarketAsync("M", market => market.Phase.ClosesAt.ToString()));
    }

    [Fact, InProcess]
    public async Task A_market_saved_as_active_stays_open_past_its_close_time_and_its_expiry_moves_with_it()
    {
        await using TestExchange exchange = await WithMarket(
            """ "status": "active", "close_time": "2026-01-01T00:00:00Z", "expiration_time": "2026-01-08T00:00:00Z" """);

        Assert.Equal(
            (MarketStatus.Active, """{"expiration_time":"2027-11-09T15:00:00Z"}"""),
            await exchange.MarketAsync("M", market => (market.Phase.Status, market.Listing.Details)));
        Assert.StartsWith("M: saved as active but past the close time", Assert.Single(exchange.Notices));
    }

    [Fact, InProcess]
    public async Task Details_keep_what_describes_a_market_and_drop_what_is_live()
    {
        await using TestExchange exchange = await WithMarket("""
            "title": "Café <b>", "volume_fp": "9.00", "yes_bid": 4, "floor_strike": "3.5", "new_next_month": { "a": [1] }
            """);

        Assert.Equal(
            """{"title":"Café <b>","floor_strike":3.5,"new_next_month":{"a":[1]}}""",
            await exchange.MarketAsync("M", market => market.Listing.Details));
        Assert.Empty(exchange.Notices);
    }

    [Fact]
    public async Task A_near_miss_of_one_of_Kalshis_keys_gets_a_notice()
    {
        await using TestExchange exchange = await WithMarket(""" "clsoe_time": "+2h" """);

        Assert.Equal("""M: "clsoe_time" has no effect; did you mean "close_time"?""", Assert.Single(exchange.Notices));
    }

    [Fact]
    public async Task A_series_that_its_markets_miss_by_letter_case_gets_a_notice()
    {
        await using TestExchange exchange = await TestExchange.StartAsync(
            """{ "series": [{ "ticker": "fog", "fee_multiplier": 0 }], "markets": [{ "ticker": "FOG-27" }] }""");

        Assert.StartsWith("series fog and FOG: listed apart", Assert.Single(exchange.Notices));
    }

    [Fact, InProcess]
    public async Task Price_ranges_set_the_grid()
    {
        await using TestExchange exchange = await WithMarket("""
            "price_ranges": [{ "start": "0", "end": "0.01", "step": "0.0001" }, { "start": "0.01", "end": "1", "step": "0.01" }]
            """);

        PriceGrid grid = await exchange.MarketAsync("M", market => market.Listing.Grid);
        Assert.Equal([1, 99, 200], new[] { 1, 99, 101, 200 }.Where(price => grid.Contains(Price.FromCenticents(price))));
    }

    [Fact, InProcess]
    public async Task An_event_overrides_the_fees_of_its_series()
    {
        await using TestExchange exchange = await TestExchange.StartAsync("""
            {
              "series": [{ "ticker": "S", "fee_type": "quadratic_with_maker_fees", "fee_multiplier": 2 }],
              "events": [{ "event_ticker": "S-1", "fee_multiplier_override": 0.5, "markets": [{ "ticker": "A" }] }],
            }
            """);

        Assert.Equal(
            new FeeSchedule(FeeType.QuadraticWithMakerFees, 5_000), await exchange.MarketAsync("A", market => market.Event.Fees));
    }

    [Theory]
    [InlineData("greater", "floor_strike", "LOW", "HIGH")]
    [InlineData("less", "cap_strike", "HIGH", "LOW")]
    public async Task Strikes_order_a_directional_event(string type, string key, string likelier, string unlikelier)
    {
        await using TestExchange exchange = await TestExchange.StartAsync($$"""
            { "event": { "event_ticker": "E", "collateral_return_type": "DIRECNET", "markets": [
              { "ticker": "HIGH", "strike_type": "{{type}}", "{{key}}": 80 },
              { "ticker": "LOW", "strike_type": "{{type}}", "{{key}}": 9.5 } ] } }
            """);

        await exchange.ControlAsync($"POST /markets/{likelier}/settle", """{"result":"no"}""");
        (await exchange.ControlAsync($"POST /markets/{unlikelier}/settle", """{"result":"yes"}"""))
            .ShouldBeRefused(409, "contradictory_result", "DIRECNET");
    }

    [Theory, InProcess]
    [InlineData("classic", 0)]
    [InlineData("2026-11", 2)]
    public async Task Markets_take_their_events_exchange_index_where_the_dialect_has_shards(string dialect, int shard)
    {
        await using TestExchange exchange = await TestExchange.StartAsync(
            """{ "events": [{ "event_ticker": "E-1", "exchange_index": 2, "markets": [{ "ticker": "A", "yes_bid": 5 }] }] }""",
            dialect);
        await exchange.Server.AddScenarioAsync("""{ "event": { "event_ticker": "E-1", "markets": [{ "ticker": "B" }] } }""");

        Assert.Equal([shard, shard], await exchange.LookAsync(state => state.Markets.All.Select(m => m.Listing.Shard).ToArray()));
    }

    private static Task<TestExchange> WithMarket(string fields) =>
        TestExchange.StartAsync($$"""{ "accounts": [], "market": { "ticker": "M", {{fields}} } }""");
}
