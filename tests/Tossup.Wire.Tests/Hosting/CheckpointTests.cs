using Tossup.Hosting;
using Tossup.Wire.Tests.Sandbox;

namespace Tossup.Wire.Tests.Hosting;

public class CheckpointTests
{
    private const string Rain = "RAIN-TOMORROW";

    [Fact]
    public async Task After_each_revert_the_same_requests_get_the_same_bytes()
    {
        await using TestExchange exchange = await TestExchange.StartAsync();
        RestClient alice = exchange.Rest("alice");
        await alice.BuyYesAsync(Rain, 5, 43);
        await alice.BuyYesAsync(Rain, 7, 30);
        string checkpoint = (await exchange.ControlAsync("POST /checkpoints")).Field("id");
        string hash = await exchange.HashAsync();

        List<string> stories = [];
        for (int round = 0; round < 3; round++)
        {
            List<RestReply> replies = [await alice.BuyYesAsync(Rain, 2, 43)];
            await exchange.Server.AdvanceClockAsync(TimeSpan.FromDays(3));
            await exchange.Server.SettleMarketAsync(Rain, MarketOutcome.Yes);
            foreach (string list in new[] { "orders", "fills", "settlements", "balance" })
            {
                replies.Add(await alice.GetAsync($"/portfolio/{list}"));
            }

            stories.Add(string.Join('\n', replies.Select(reply => reply.Text)));

            RestReply reverted = await exchange.ControlAsync($"POST /checkpoints/{checkpoint}/revert");
            Assert.Equal("2026-11-02T15:00:00Z", reverted.Field("now"));
            Assert.Equal(hash, await exchange.HashAsync());
            Assert.Equal(1, (await alice.GetAsync("/portfolio/fills")).Json.GetProperty("fills").GetArrayLength());
        }

        Assert.Contains("\"revenue\":700", Assert.Single(stories.Distinct()));
    }

    [Fact]
    public async Task A_revert_discards_later_checkpoints_and_a_reset_discards_all_and_the_accounts_added_since()
    {
        await using TestExchange exchange = await TestExchange.StartAsync();
        string start = await exchange.HashAsync();
        await exchange.Server.AddScenarioAsync("""{ "accounts": [{ "name": "carol", "keys": [{ "type": "ed25519" }] }] }""");
        RestClient carol = exchange.Rest("carol");
        (string first, string second) = (await exchange.Server.CheckpointAsync(), await exchange.Server.CheckpointAsync());

        await exchange.Server.RevertAsync(first);
        Assert.NotEqual(second, await exchange.Server.CheckpointAsync());
        (await exchange.ControlAsync($"POST /checkpoints/{second}/revert")).ShouldBeRefused(404, "checkpoint_not_found");
        Assert.Equal(200, (await carol.GetAsync("/portfolio/balance")).Status);

        CommandResult reset = await CommandLine.RunAsync("reset", "--home", exchange.Home);
        Assert.Equal("The exchange is back at 2026-11-02T15:00:00Z.\n", reset.Output);
        Assert.Equal(1, (await CommandLine.RunAsync("revert", first, "--home", exchange.Home)).ExitCode);
        Assert.Equal((start, 401), (await exchange.HashAsync(), (await carol.GetAsync("/portfolio/balance")).Status));
        Assert.DoesNotContain("carol", exchange.Server.Accounts.Keys);
    }

    [Fact]
    public async Task Requests_that_race_with_reverts_succeed_or_get_503()
    {
        await using TestExchange exchange = await TestExchange.StartAsync();
        RestClient alice = exchange.Rest("alice", key: 2);
        Task<int[]>[] bots =
        [
            .. Enumerable.Range(0, 3).Select(_ => Task.Run(async () =>
            {
                List<int> statuses = [];
                for (int i = 0; i < 40; i++)
                {
                    statuses.Add((await alice.BuyYesAsync(Rain, 1, 43)).Status);
                    statuses.Add((await alice.GetAsync("/portfolio/fills?limit=1")).Status);
                }

                return statuses.ToArray();
            })),
        ];

        for (int i = 0; i < 200 && !bots.All(bot => bot.IsCompleted); i++) await exchange.Server.ResetAsync();

        Assert.Empty((await Task.WhenAll(bots)).SelectMany(statuses => statuses).Except([200, 201, 503]));
    }

    [Fact]
    public async Task An_exchange_with_a_data_folder_refuses_to_go_back()
    {
        using var folder = new TemporaryFolder();
        await using TestExchange exchange = await TestExchange.StartAsync(dataFolder: folder.Path);

        foreach (string call in new[] { "/checkpoints", "/checkpoints/1/revert", "/reset" })
        {
            (await exchange.ControlAsync($"POST {call}")).ShouldBeRefused(409, "data_is_durable");
        }
    }
}
