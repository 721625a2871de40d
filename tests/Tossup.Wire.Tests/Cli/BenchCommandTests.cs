namespace Tossup.Wire.Tests.Cli;

public sealed class BenchCommandTests
{
    private const string Market = "/markets/TOSSUPBENCH-LOAD-C0";

    [Theory]
    [InlineData("classic", "quoting")]
    [InlineData("classic", "orders")]
    [InlineData("2026-11", "quoting")]
    [InlineData("2026-11", "orders")]
    public async Task A_tenth_of_the_load_trades_on_its_own_market_and_nothing_is_left_resting(string dialect, string mix)
    {
        await using TestExchange exchange = await TestExchange.StartAsync(dialect: dialect);

        CommandResult result = await BenchAsync(exchange, "--requests", "1500", "--mix", mix);

        Assert.Equal((0, ""), (result.ExitCode, result.Error));
        Assert.Matches(
            @"^1,500 requests answered in [\d.]+ s; 150 traded\s+Rate +[\d,]+ a second.*\s+Latency +median", result.Output);

        // The warm-up trades as much again, and each trade is a tenth of a contract.
        RestReply market = await exchange.Anonymous.GetAsync(Market);
        Assert.Equal("30.00", market.Json.GetProperty("market").GetProperty("volume_fp").GetString());
        Assert.DoesNotContain("\"0.", (await exchange.Anonymous.GetAsync($"{Market}/orderbook")).Text);
    }

    [Fact]
    public async Task It_can_be_run_again_and_at_a_fixed_rate()
    {
        await using TestExchange exchange = await TestExchange.StartAsync(dialect: "2026-11");
        Assert.Equal(0, (await BenchAsync(exchange, "--requests", "15", "--in-flight", "1")).ExitCode);

        CommandResult again = await BenchAsync(exchange, "--requests", "100", "--rate", "5000");

        Assert.Equal((0, ""), (again.ExitCode, again.Error));
        Assert.StartsWith("100 requests answered", again.Output);
        Assert.Contains("from falling due", again.Output);
    }

    [Fact]
    public async Task A_refused_order_fails_the_run_with_the_exchanges_reason()
    {
        await using TestExchange exchange = await TestExchange.StartAsync();
        await exchange.Server.PauseTradingAsync();

        CommandResult result = await BenchAsync(exchange, "--requests", "100");

        Assert.Equal((1, ""), (result.ExitCode, result.Output));
        Assert.StartsWith("tossup: The load was refused with 35=8: TRADING_PAUSED", result.Error);
    }

    [Theory]
    [InlineData("--requests", "0", "--requests must be a whole number from 1 to 5000000")]
    [InlineData("--in-flight", "10001", "--in-flight must be a whole number from 1 to 10000")]
    [InlineData("--rate", "fast", "--rate must be a whole number")]
    [InlineData("--mix", "1", "--mix must be quoting or orders")]
    public async Task A_bad_option_is_named(string option, string value, string complaint)
    {
        CommandResult result = await CommandLine.RunAsync("bench", option, value);

        Assert.Equal(2, result.ExitCode);
        Assert.Contains(complaint, result.Error);
    }

    private static Task<CommandResult> BenchAsync(TestExchange exchange, params string[] options) =>
        Task.Run(() => CommandLine.RunAsync(["bench", "--home", exchange.Home, .. options])).WaitAsync(TestExchange.Deadline);
}
