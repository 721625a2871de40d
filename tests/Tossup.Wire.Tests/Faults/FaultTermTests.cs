using Tossup.Hosting;
using Tossup.Wire.Tests.Rest;
using Tossup.Wire.Tests.Sandbox;
using Tossup.Wire.Tests.Traffic;

namespace Tossup.Wire.Tests.Faults;

public sealed class FaultTermTests : TrafficStory
{
    [Fact]
    public async Task A_fault_lets_some_pass_strikes_so_many_times_and_spares_other_accounts()
    {
        await Exchange.ControlAsync(
            "POST /faults", """{ "on": "rest", "do": "fail", "account": "alice", "after": 2, "times": 2 }""")
            .ShouldShow("""{ "id": 1, "fired": 0 }""");

        Assert.Equal("...", await Story(Bob, 3));
        Assert.Equal("..xx..", await Story(Alice, 6));

        await Exchange.ControlAsync("GET /faults").ShouldShow("""{ "faults": [{ "do": "fail", "matched": 4, "fired": 2 }] }""");
        await Exchange.ControlAsync("DELETE /faults").ShouldShow("""{ "cleared": 1 }""");
        Assert.Empty(await Server.GetFaultsAsync());
    }

    [Fact, InProcess]
    public async Task Chance_tells_the_same_story_for_the_same_seed_and_after_a_revert()
    {
        var coin = new TossupFault("rest", "fail") { Probability = 0.3 };
        await using TestExchange twin = await TestExchange.StartAsync();
        await using TossupServer other = await TossupServer.StartAsync(new() { Seed = 2 });
        foreach (TossupServer server in new[] { Server.Hosted, twin.Server.Hosted, other }) await server.AddFaultAsync(coin);

        string opening = await Story(Alice, 20);
        string checkpoint = await Server.CheckpointAsync();
        string rest = await Story(Alice, 180);
        await Server.ClearFaultsAsync();
        await Server.RevertAsync(checkpoint);

        Assert.Equal(20, Assert.Single(await Server.GetFaultsAsync()).Matched);
        Assert.Equal(rest, await Story(Alice, 180));
        Assert.Equal(opening + rest, await Story(twin.Anonymous, 200));
        Assert.InRange((opening + rest).Count('x'), 40, 80);

        string another = "";
        while (another.Length < 20)
        {
            using HttpResponseMessage reply = await twin.Http.GetAsync($"{other.RestAddress}/exchange/schedule");
            another += reply.IsSuccessStatusCode ? '.' : 'x';
        }

        Assert.NotEqual(opening, another);
        await Server.ResetAsync();
        Assert.Empty(await Server.GetFaultsAsync());
    }

    [Theory]
    [InlineData("GET /markets", "x...")]
    [InlineData("get /trade-api/v2/markets/{ticker}", ".xx.")]
    [InlineData("/markets/RAIN-TOMORROW", ".x..")]
    [InlineData("GET /markets/*", ".xxx")]
    [InlineData("GET /markets/*/orderbook", "...x")]
    [InlineData("GET", "xxxx")]
    [InlineData("POST", "....")]
    public async Task A_match_names_a_method_a_route_or_one_path(string match, string story)
    {
        await Server.AddFaultAsync(new("rest", "fail") { Match = match });
        string[] paths = ["/markets?limit=1", "/markets/RAIN-TOMORROW", $"/markets/{Market}", $"/markets/{Market}/orderbook"];

        Assert.Equal(story, string.Concat(await Task.WhenAll(paths.Select(path => Story(Alice, 1, path)))));
    }

    [Theory]
    [InlineData(""" "on": "rest", "do": "faill" """, "did you mean \"fail\"?")]
    [InlineData(""" "on": "http", "do": "fail" """, "use rest, fix or ws")]
    [InlineData(""" "on": "rest", "do": "fail", "time": 1 """, "did you mean \"times\"?")]
    [InlineData(""" "on": "rest", "do": "drop" """, "rest has no drop")]
    [InlineData(""" "on": "fix", "do": "read_lag", "ms": 5 """, "fix has no read_lag")]
    [InlineData(""" "on": "rest", "do": "delay" """, "delay needs \"ms\"")]
    [InlineData(""" "on": "rest", "do": "delay", "ms": 0 """, "ms must be from 1")]
    [InlineData(""" "on": "rest", "do": "fail", "ms": 5 """, "ms is only for")]
    [InlineData(""" "on": "rest", "do": "fail", "times": 0 """, "times must be at least 1")]
    [InlineData(""" "on": "rest", "do": "fail", "after": -1 """, "after cannot be negative")]
    [InlineData(""" "on": "rest", "do": "fail", "probability": 30 """, "from 0 to 1")]
    [InlineData(""" "on": "rest", "do": "fail", "account": "eve" """, "there is no account \"eve\"")]
    [InlineData(""" "on": "rest", "do": "fail", "match": "POST /portfolio/event/orders" """, $"did you mean \"{Placing}\"?")]
    [InlineData(""" "on": "rest", "do": "read_lag", "ms": 5, "match": "GET /markets" """, "read_lag cannot happen to")]
    [InlineData(""" "on": "fix", "do": "fail", "match": "8" """, "fail cannot happen to \"8\"")]
    [InlineData(""" "on": "ws", "do": "drop", "match": "user_orders" """, "did you mean \"user_order\"?")]
    public async Task A_fault_that_could_never_strike_is_refused(string terms, string cause)
    {
        RestReply reply = await Exchange.ControlAsync("POST /faults", $"{{{terms}}}");

        Assert.InRange(reply.Status, 400, 404);
        Assert.Contains(cause, reply.Json.Text("error", "message"), StringComparison.Ordinal);
        Assert.Empty(await Server.GetFaultsAsync());
    }

    [Fact]
    public async Task The_command_sets_lists_and_clears_them()
    {
        Assert.Equal(
            "Fault 1 is set.", await Tossup("fault", "add", "rest", "fail", "--match", "GET /exchange/*", "--times", "1"));
        Assert.Equal("x.", await Story(Alice, 2));

        Assert.Equal(
            "1: rest fail, match GET /exchange/*, times 1, after 0, probability 1, matched 1, fired 1",
            await Tossup("fault", "list"));
        Assert.Equal("Cleared 1 fault.", await Tossup("fault", "clear"));
        Assert.Equal("No fault is set.", await Tossup("fault", "list"));

        async Task<string> Tossup(params string[] words) =>
            (await CommandLine.RunAsync([.. words, "--home", Exchange.Home])).Output.TrimEnd();
    }

    /// <summary>A dot for each request that was answered, and an x for each that failed.</summary>
    private static async Task<string> Story(RestClient client, int requests, string path = "/exchange/schedule")
    {
        string story = "";
        while (story.Length < requests) story += (await client.GetAsync(path)).Status == 200 ? '.' : 'x';
        return story;
    }
}
