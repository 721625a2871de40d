using System.Text.Json;
using Tossup.Wire.Tests.Sandbox;

namespace Tossup.Wire.Tests.Cli;

public sealed class CommandTests : IAsyncLifetime
{
    private readonly TemporaryFolder _folder = new();
    private TestExchange _exchange = null!;

    public async ValueTask InitializeAsync() => _exchange = await TestExchange.StartAsync();

    public ValueTask DisposeAsync()
    {
        _folder.Dispose();
        return _exchange.DisposeAsync();
    }

    [Fact]
    public async Task An_operator_runs_a_day_from_the_command_line()
    {
        (string Command, string Says)[] day =
        [
            ("clock", "2026-11-02T15:00:00Z"),
            ("clock advance 15.5", "2026-11-02T15:00:15.5Z"),
            ("clock advance 1h30m", "2026-11-02T16:30:15.5Z"),
            ("clock advance --to 2026-11-03", "2026-11-03T00:00:00Z"),
            ("exchange pause", "Trading is paused."),
            ("exchange pause --kind exchange", "The exchange is paused."),
            ("exchange resume", "The exchange is open."),
            ("market pause RAIN-TOMORROW", "RAIN-TOMORROW is inactive."),
            ("market resume RAIN-TOMORROW", "RAIN-TOMORROW is active."),
            ("market close RAIN-TOMORROW", "RAIN-TOMORROW is closed."),
            ("market determine RAIN-TOMORROW no", "RAIN-TOMORROW is determined: no, and a YES contract pays $0.0000."),
            ("market dispute RAIN-TOMORROW", "RAIN-TOMORROW is disputed: no, and a YES contract pays $0.0000."),
            ("market settle RAIN-TOMORROW scalar 0.37", "RAIN-TOMORROW is finalized: scalar, and a YES contract pays $0.3700."),
            ("account deposit alice 250", "The balance is now $10250.0000."),
            ("account withdraw alice 12.50 --subaccount 1", "The balance is now $987.5000."),
        ];

        foreach ((string command, string says) in day) Assert.Equal(new(0, says + "\n", ""), await RunAsync(command.Split(' ')));

        string hash = await _exchange.HashAsync();
        Assert.Equal($"The audit passed. The state hash is {hash}.\n", (await RunAsync("audit")).Output);
        Assert.Equal(hash, JsonElement.Parse((await RunAsync("audit", "--json")).Output).GetProperty("state_hash").GetString());
    }

    [Fact]
    public async Task An_account_added_by_scenario_can_sign_at_once()
    {
        string scenario = """{ "accounts": [{ "name": "zoë", "balance_dollars": 3, "keys": [{ "type": "ed25519" }] }] }""";
        Assert.Equal(0, (await RunAsync("scenario", "add", _folder.Save("more & more.json", scenario))).ExitCode);

        Assert.Contains("\"balance\": 300,", (await RunAsync("rest", "--account", "zoë", "GET", "/portfolio/balance")).Output);
        Assert.Equal(
            new(1, "", $"tossup: {_folder["more & more.json"]}:1:16: account zoë: the name is taken\n"),
            await RunAsync("scenario", "add", _folder["more & more.json"]));
    }

    [Fact]
    public async Task Rest_signs_a_body_from_the_line_or_a_file_with_any_key()
    {
        string order = """{"ticker":"HIGHNY-23DEC31","side":"yes","action":"buy","count":5,"yes_price":43}""";

        await RunAsync("rest", "--account", "alice", "POST", "/portfolio/orders", order);
        await RunAsync("rest", "-a", "alice", "--key", "2", "post", "portfolio/orders", "@" + _folder.Save("order.json", order));

        CommandResult listed = await RunAsync("rest", "-a", "alice", "GET", "/trade-api/v2/portfolio/orders?status=resting");
        Assert.Equal(2, JsonElement.Parse(listed.Output).GetProperty("orders").GetArrayLength());
    }

    [Fact]
    public async Task Rest_prints_an_error_reply_and_fails()
    {
        CommandResult unsigned = await RunAsync("rest", "GET", "/portfolio/balance");

        Assert.Equal((1, "tossup: the exchange answered 401 Unauthorized\n"), (unsigned.ExitCode, unsigned.Error));
        Assert.Contains("token_authentication_failure", unsigned.Output);
    }

    [Theory]
    [InlineData("rest -a alcie GET /markets", 1, """no account "alcie"; did you mean "alice"?""")]
    [InlineData("rest -a alice --key 9 GET /markets", 1, "alice has no key")]
    [InlineData("rest FETCH /markets", 2, "use GET, POST, PUT or DELETE")]
    [InlineData("rest POST /portfolio/orders @no-such-body.json", 1, "no-such-body.json")]
    [InlineData("market close HAIL", 1, "there is no market")]
    [InlineData("market settle RAIN-TOMORROW maybe", 1, "use yes, no or scalar")]
    [InlineData("clock advance", 1, "give either")]
    [InlineData("srve", 2, "did you mean serve?")]
    [InlineData("market close", 2, "tossup market close --help")]
    [InlineData("serve --port 70000", 2, "--port must be a port from 0 to 65535")]
    [InlineData("serve --start yesterday", 2, "--start must be a time")]
    [InlineData("serve --bind 8227", 2, "--bind must be an IP address")]
    [InlineData("serve --clock fast", 2, "manual")]
    [InlineData("serve --dialect 2027", 2, "use classic or 2026-11")]
    [InlineData("serve --venue", 2, "--venue needs --data")]
    public async Task A_mistake_is_one_line_on_standard_error(string command, int exitCode, string cause)
    {
        CommandResult result = await RunAsync(command.Split(' '));

        Assert.Equal((exitCode, ""), (result.ExitCode, result.Output));
        Assert.Contains(cause, Assert.Single(result.Error.TrimEnd().Split('\n')));
    }

    [Fact]
    public async Task With_no_exchange_running_a_command_says_how_to_start_one()
    {
        Assert.Contains(
            "start an exchange with `tossup serve`", (await CommandLine.RunAsync("clock", "--home", _folder.Path)).Error);

        _folder.Save("ready.json", "{}");
        Assert.Contains("ready.json needs", (await CommandLine.RunAsync("clock", "--home", _folder.Path)).Error);
    }

    [Fact]
    public async Task Commands_with_words_of_their_own_say_the_same_in_json()
    {
        JsonElement fix = await JsonAsync("fix", "-a", "alice", "35=D|11=first|38=10|40=2|44=43|54=1|55=RAIN-TOMORROW");
        JsonElement trade = fix.GetProperty("replies").EnumerateArray().Last();
        Assert.Equal("ExecutionReport", trade.GetProperty("name").GetString());
        Assert.Contains(
            """{"tag":150,"name":"ExecType","value":"F","value_name":"Trade"}""",
            trade.GetProperty("fields").EnumerateArray().Select(field => string.Concat($"{field}".Split([' ', '\r', '\n']))));

        Assert.Equal($"{_exchange.Server.RestAddress}", (await JsonAsync("env")).GetProperty("TOSSUP_REST_URL").GetString());
        Assert.True((await JsonAsync("rest", "GET", "/exchange/status")).GetProperty("trading_active").GetBoolean());

        JsonElement bench = await JsonAsync("bench", "--requests", "100");
        Assert.Equal((100, 10), (bench.GetProperty("requests").GetInt32(), bench.GetProperty("trades").GetInt32()));
        Assert.InRange(bench.GetProperty("median_us").GetDouble(), 0.1, bench.GetProperty("worst_us").GetDouble());
    }

    private async Task<JsonElement> JsonAsync(params string[] args) =>
        JsonElement.Parse((await RunAsync([.. args, "--json"])).Output);

    private Task<CommandResult> RunAsync(params string[] args) => CommandLine.RunAsync([.. args, "--home", _exchange.Home]);
}
