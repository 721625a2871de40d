using System.Net;
using System.Net.Sockets;
using System.Text.Json;
using Microsoft.Data.Sqlite;
using Tossup.Engine;
using Tossup.Hosting;
using Tossup.Wire.Tests.Sandbox;

namespace Tossup.Wire.Tests.Hosting;

[InProcess]
public sealed class TossupServerTests : IDisposable
{
    private static readonly TossupScenario Dana = TossupScenario.FromJson("""
        { "markets": [{ "ticker": "FOG" }],
          "accounts": [{ "name": "dana", "balance_dollars": 10, "keys": [{ "type": "ed25519" }] }] }
        """);

    private readonly TemporaryFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Exchanges_in_one_process_are_apart_and_leave_nothing_behind()
    {
        TossupServer[] servers = await Task.WhenAll(TossupServer.StartAsync(), TossupServer.StartAsync());

        Assert.Equal(10_005m, await servers[0].DepositAsync("alice", 5m));
        Assert.Equal(9_999.9999m, await servers[1].WithdrawAsync("alice", 0.0001m));
        foreach (TossupServer server in servers) await server.DisposeAsync();

        Assert.DoesNotContain(servers, server => Directory.Exists(server.HomeFolder));
        Assert.Equal("service_unavailable", await CodeOf(() => servers[0].AuditAsync()));
    }

    [Fact]
    public async Task Its_methods_take_a_market_through_its_life()
    {
        await using TestExchange exchange = await TestExchange.StartAsync(
            """{ "markets": [{ "ticker": "A" }, { "ticker": "B" }] }""");
        TossupServer server = exchange.Server.Hosted;
        (Func<Task> Step, MarketStatus Status)[] life =
        [
            (() => server.PauseMarketAsync("A"), MarketStatus.Inactive),
            (() => server.ResumeMarketAsync("A"), MarketStatus.Active),
            (() => server.CloseMarketAsync("A"), MarketStatus.Closed),
            (() => server.DetermineMarketAsync("A", MarketOutcome.No), MarketStatus.Determined),
            (() => server.DisputeMarketAsync("A"), MarketStatus.Disputed),
            (() => server.DetermineMarketAsync("A", MarketOutcome.Scalar(0.37m)), MarketStatus.Amended),
            (() => server.AdvanceClockAsync(TimeSpan.FromSeconds(59)), MarketStatus.Amended),
            (() => server.AdvanceClockToAsync(TestExchange.Start.AddMinutes(1)), MarketStatus.Finalized),
        ];

        foreach ((Func<Task> step, MarketStatus status) in life)
        {
            await step();
            Assert.Equal(status, await exchange.MarketAsync("A", market => market.Phase.Status));
        }

        await server.SettleMarketAsync("B", MarketOutcome.Yes);
        Assert.Equal(
            "0.3700 1.0000", await exchange.LookAsync(state => string.Join(' ', state.Markets.All.Select(m => m.Phase.Value))));
    }

    [Fact]
    public async Task Each_kind_of_pause_begins_and_ends_by_itself()
    {
        await using TestExchange exchange = await TestExchange.StartAsync();

        await exchange.Server.PauseTradingAsync();
        await exchange.Server.PauseExchangeAsync();
        await exchange.Server.ResumeTradingAsync();
        Assert.Equal(new Pause(Trading: false, Exchange: true), await exchange.LookAsync(state => state.Pause));
        await exchange.Server.ResumeExchangeAsync();
        Assert.Equal(default, await exchange.LookAsync(state => state.Pause));
    }

    [Fact]
    public async Task A_refusal_carries_the_control_APIs_code()
    {
        await using TossupServer server = await TossupServer.StartAsync(new() { Scenarios = [Dana], Dialect = "2026-11" });

        Assert.Equal("clock_not_manual", await CodeOf(() => server.AdvanceClockAsync(TimeSpan.FromSeconds(1))));
        Assert.Equal("market_not_found", await CodeOf(() => server.CloseMarketAsync("HAIL")));
        Assert.Equal("insufficient_balance", await CodeOf(() => server.WithdrawAsync("dana", 1m, new() { ExchangeIndex = 1 })));
        Assert.Equal("invalid_request", await CodeOf(() => server.DepositAsync("dana", 1m, new() { ExchangeIndex = 1_000 })));
        Assert.Equal("invalid_request", await CodeOf(() => server.DepositAsync("dana", decimal.MaxValue)));
        Assert.Equal("invalid_request", await CodeOf(() => server.DepositAsync("dana", -1m)));
        Assert.Equal("invalid_option", await CodeOf(() => TossupServer.StartAsync(new() { Dialect = "2027" })));
    }

    [Fact]
    public async Task Ready_json_says_where_everything_is()
    {
        await using TestExchange exchange = await TestExchange.StartAsync();

        JsonElement ready = JsonElement.Parse(File.ReadAllText(Path.Combine(exchange.Home, "ready.json")));
        string host = $"127.0.0.1:{exchange.Server.RestAddress.Port}", token = exchange.Server.ControlToken;
        Assert.Equal(
            [
                $"http://{host}/trade-api/v2", $"ws://{host}/trade-api/ws/v2", $"http://{host}/#token={token}",
                $"http://{host}/tossup/v1", token,
            ],
            "rest ws console control control_token".Split(' ').Select(key => ready.GetProperty(key).GetString()));
        JsonElement fix = ready.GetProperty("fix"), alice = ready.GetProperty("accounts").GetProperty("alice");
        using var client = new TcpClient();
        await client.ConnectAsync(fix.GetProperty("host").GetString()!, fix.GetProperty("KalshiNR").GetInt32());
        Assert.Equal(exchange.Server.Accounts["alice"].UserId, alice.GetProperty("user_id").GetGuid());
        Assert.True(Path.IsPathFullyQualified(alice.GetProperty("keys")[0].GetProperty("private_key_file").GetString()!));
    }

    [Fact]
    public async Task Keys_are_kept_between_runs_for_their_owner_alone()
    {
        var options = new TossupOptions { Scenarios = [Dana], HomeFolder = _folder["home"] };
        List<(string Id, string Pem)> keys = [];
        for (int run = 0; run < 2; run++)
        {
            await using TossupServer server = await TossupServer.StartAsync(options);
            TossupKey key = server.Accounts["dana"].Keys[0];
            keys.Add((key.Id, File.ReadAllText(key.PrivateKeyFile!)));
            foreach (string secret in new[] { key.PrivateKeyFile!, _folder["home/ready.json"] })
            {
                if (!OperatingSystem.IsWindows())
                {
                    Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(secret));
                }
            }
        }

        Assert.Equal(keys[0], keys[1]);
        Assert.Equal("*\n", File.ReadAllText(_folder["home/.gitignore"]));
        Assert.False(File.Exists(_folder["home/ready.json"]));

        File.WriteAllText(Directory.GetFiles(_folder["home/keys"], "*.pem").Single(), "cut short");
        Assert.Equal("key_unusable", await CodeOf(() => TossupServer.StartAsync(options)));
    }

    [Fact]
    public async Task A_port_in_use_is_named_and_the_exchange_that_has_it_keeps_its_ready_json()
    {
        await using TossupServer first = await TossupServer.StartAsync(new() { Scenarios = [Dana], HomeFolder = _folder.Path });
        int taken = first.FixPorts["KalshiNR"];

        TossupException refusal = await Assert.ThrowsAsync<TossupException>(
            () => TossupServer.StartAsync(new() { Scenarios = [Dana], HomeFolder = _folder.Path, FixPort = taken }));

        Assert.StartsWith($"port {taken} is already in use", refusal.Message);
        Assert.Contains(first.RestAddress.ToString(), File.ReadAllText(_folder["ready.json"]));
    }

    [Fact]
    public async Task A_data_folder_keeps_its_accounts_and_ignores_a_later_scenario()
    {
        string hash;
        await Assert.ThrowsAsync<TossupException>(() => TestExchange.StartAsync("{ oops", dataFolder: _folder.Path));
        await using (TestExchange first = await TestExchange.StartAsync(dataFolder: _folder.Path))
        {
            await first.Server.DepositAsync("alice", 5m);
            hash = await first.HashAsync();
            Assert.Equal("data_unusable", await CodeOf(() => TestExchange.StartAsync(dataFolder: _folder.Path)));
        }

        await using TestExchange second = await TestExchange.StartAsync("""{ "ticker": "NEW" }""", dataFolder: _folder.Path);

        Assert.Contains("the scenario is ignored", Assert.Single(second.Notices));
        Assert.Equal(hash, await second.HashAsync());
        Assert.Equal(1_000_500, await second.Rest("alice").CentsAsync());
    }

    [Fact]
    public async Task A_stored_account_whose_key_files_are_elsewhere_is_listed_without_them()
    {
        var first = new TossupOptions { Scenarios = [Dana], DataFolder = _folder["data"], HomeFolder = _folder["one"] };
        await (await TossupServer.StartAsync(first)).DisposeAsync();

        await using TossupServer server = await TossupServer.StartAsync(
            new() { DataFolder = _folder["data"], HomeFolder = _folder["two"] });

        Assert.Null(Assert.Single(server.Accounts["dana"].Keys).PrivateKeyFile);
    }

    [Fact]
    public async Task Health_needs_no_token_and_fails_once_the_data_folder_does()
    {
        await using TestExchange exchange = await TestExchange.StartAsync(dataFolder: _folder.Path);
        var health = new Uri(exchange.Server.RestAddress, "/healthz");
        Assert.Equal(HttpStatusCode.OK, (await exchange.Http.GetAsync(health)).StatusCode);

        await exchange.Rest("alice").GetAsync("/portfolio/fills");
        using (var history = new SqliteConnection($"Data Source={_folder["history.sqlite"]};Pooling=False"))
        {
            history.Open();
            using var damage = new SqliteCommand("DROP TABLE fundings", history);
            damage.ExecuteNonQuery();
        }

        await exchange.ControlAsync("POST /accounts/alice/deposit", """{"dollars":1}""");
        Assert.True(SpinWait.SpinUntil(() => exchange.Venue.Failure is not null, TestExchange.Deadline));

        Assert.Equal(HttpStatusCode.ServiceUnavailable, (await exchange.Http.GetAsync(health)).StatusCode);
        (await exchange.ControlAsync("GET /audit")).ShouldBeRefused(503, "service_unavailable");
    }

    private static async Task<string> CodeOf(Func<Task> call) => (await Assert.ThrowsAsync<TossupException>(call)).Code;
}
