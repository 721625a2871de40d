using Tossup.Hosting;
using Tossup.Wire.Tests.Rest;

namespace Tossup.Wire.Tests.Sandbox;

public sealed class BookAndFillTests
{
    private const string Rain = "RAIN-TOMORROW";

    [Fact, InProcess]
    public async Task A_set_book_replaces_the_houses_bids_and_leaves_a_members()
    {
        await using TestExchange exchange = await TestExchange.StartAsync();
        await exchange.Rest("alice").Bids(5, at: 0.35m, Rain);

        await exchange.ControlAsync($"PUT /markets/{Rain}/book", """{"yes": [["0.40", "100"]], "no": [[0.55, 80.5]]}""")
            .ShouldShow("""{ "yes": [["0.3500", "5.00"], ["0.4000", "100.00"]], "no": [["0.5500", "80.50"]] }""");
        Assert.Equal("100.00@0.4000 5.00@0.3500 | 80.50@0.4500", await exchange.BookAsync(Rain));

        await exchange.Server.SetBookAsync(Rain, yes: [], no: [(0.70m, 2), (0.10m, 9)]);
        Assert.Equal("3.00@0.3500 | 9.00@0.9000", await exchange.BookAsync(Rain));
    }

    [Theory]
    [InlineData("""{"yes": [["0.40", "1"], ["0.405", "1"]]}""", "a YES bid of $0.4050 is off the price grid")]
    [InlineData("""{"no": [["1", "1"]]}""", "a NO bid of $1.0000 is off the price grid")]
    [InlineData("""{"yes": [["0.50", "1"]], "no": [["0.50", "1"]]}""", "must add up to less than $1")]
    [InlineData("""{"yes": [[40, 1]]}""", "from 0 to 1")]
    [InlineData("""{"yes": [["0.40", "-1"]]}""", "from 0 to 1000000000")]
    [InlineData("""{"yes": ["0.40"]}""", "[price, size]")]
    [InlineData("""{"yess": []}""", "did you mean \"yes\"")]
    public async Task A_bad_book_changes_nothing(string body, string cause)
    {
        await using TestExchange exchange = await TestExchange.StartAsync();
        string before = await exchange.HashAsync();

        (await exchange.ControlAsync($"PUT /markets/{Rain}/book", body)).ShouldBeRefused(400, "invalid_request", cause);

        Assert.Equal(before, await exchange.HashAsync());
    }

    [Fact, InProcess]
    public async Task An_order_fills_in_part_after_those_ahead_of_it_and_then_whole()
    {
        await using TestExchange exchange = await TestExchange.StartAsync();
        RestClient alice = exchange.Rest("alice");
        string id = await alice.Bids(10, at: 0.39m, Rain);

        await exchange.ControlAsync($"POST /orders/{id}/fill", """{"count": "3"}""")
            .ShouldShow("""{ "fill_count": "3.00", "remaining_count": "7.00" }""");
        Assert.StartsWith("7.00@0.3900 500.00@0.3700 |", await exchange.BookAsync(Rain));
        (await exchange.ControlAsync($"POST /orders/{id}/fill", """{"count": 8}"""))
            .ShouldBeRefused(400, "invalid_request", "7.00");

        Assert.Equal(5.5m, await exchange.Server.FillOrderAsync(id, 1.5m));
        await exchange.ControlAsync($"POST /orders/{id}/fill").ShouldShow("""{ "remaining_count": "0.00" }""");
        await alice.OrderShouldBe(id, "executed");
        (await exchange.ControlAsync($"POST /orders/{id}/fill")).ShouldBeRefused(409, "order_not_resting");
    }

    [Fact]
    public async Task The_house_cannot_trade_where_a_member_could_not()
    {
        await using TestExchange exchange = await TestExchange.StartAsync();
        string id = await exchange.Rest("alice").Bids(10, at: 0.39m, Rain);

        (await exchange.ControlAsync("POST /orders/nonsense/fill")).ShouldBeRefused(404, "order_not_found");
        (await exchange.ControlAsync("PUT /markets/NONE/book")).ShouldBeRefused(404, "market_not_found");
        await exchange.Server.PauseMarketAsync(Rain);
        (await exchange.ControlAsync($"PUT /markets/{Rain}/book")).ShouldBeRefused(409, "wrong_market_status", "inactive");
        await exchange.Server.PauseTradingAsync();
        (await exchange.ControlAsync($"POST /orders/{id}/fill")).ShouldBeRefused(409, "trading_paused");
        TossupException tooFine = await Assert.ThrowsAsync<TossupException>(() => exchange.Server.FillOrderAsync(id, 0.001m));
        Assert.Equal("invalid_request", tooFine.Code);
    }

    [Fact]
    public async Task The_commands_set_a_book_and_fill_an_order()
    {
        await using TestExchange exchange = await TestExchange.StartAsync();
        string id = await exchange.Rest("alice").Asks(10, at: 0.60m, Rain);

        Assert.Equal(
            "RAIN-TOMORROW has YES bids of 100.00@0.4000 5.00@0.3000 and NO bids of 10.00@0.4000.\n",
            (await Run("set-book", Rain, "--yes", "5@0.30", "100@0.40")).Output);
        Assert.Equal("3.00 filled in all, and 7.00 remain.\n", (await Run("fill", id, "3")).Output);
        Assert.Contains("COUNT@PRICE", (await Run("set-book", Rain, "--no", "0.40")).Error);

        Task<CommandResult> Run(params string[] words) => CommandLine.RunAsync([.. words, "--home", exchange.Home]);
    }
}
