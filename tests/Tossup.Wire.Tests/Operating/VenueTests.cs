using System.Net.Http.Headers;
using Tossup.Hosting;
using Tossup.Wire.Tests.Durability;
using Tossup.Wire.Tests.Fix;
using Tossup.Wire.Tests.Rest;
using Tossup.Wire.Tests.Sandbox;
using static Tossup.Wire.Tests.Rest.Trading;

namespace Tossup.Wire.Tests.Operating;

public sealed class VenueTests : IDisposable
{
    private readonly TemporaryFolder _folder = new();

    private string Data => _folder["data"];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_market_is_run_from_nothing_and_goes_on_from_its_backup()
    {
        await using TestExchange venue = await RealMarket.StartAsync(Data);
        Assert.Empty(venue.Server.Accounts);
        await venue.Anonymous.GetAsync("/markets").ShouldList("markets", "ticker");

        await venue.Server.AddScenarioAsync(RealMarket.Opening);
        await venue.Server.DepositAsync("maya", 50);
        await venue.Member("maya").Bids(10, at: 0.40m);
        using FixTrader tom = await RealMarket.LogOnAsync("tom", venue.FixPort());
        await tom.Sells("a", 4, at: 40).Hears("150=F|32=4.00");
        Assert.Equal(0, (await CommandLine.RunAsync("data", "backup", "--data", Data, "--to", _folder["backup"])).ExitCode);
        Assert.All(venue.Server.Accounts.Values, member => Assert.Null(Assert.Single(member.Keys).PrivateKeyFile));

        await using TestExchange restored = await RealMarket.StartAsync(_folder["backup"]);
        Assert.Equal(await venue.HashAsync(), await restored.HashAsync());
        await restored.Server.SettleMarketAsync(Heat, MarketOutcome.Yes);
        Assert.Equal(15_000 - 160 + 400, await restored.Member("maya").CentsAsync());
        await restored.Server.DisposeAsync();
        Assert.Contains("Start with --venue", await RefusalToServeAsync("--data", _folder["backup"]));
    }

    [Theory]
    [InlineData("needs --data")]
    [InlineData("cannot have --clock manual", "--clock", "manual")]
    [InlineData("cannot have --start", "--start", "2030-01-01")]
    [InlineData("cannot have --seed", "--seed", "1")]
    [InlineData("cannot have --replay", "--replay", "feed.jsonl")]
    public async Task An_option_of_the_sandbox_is_refused_before_anything_is_stored(string cause, params string[] flags)
    {
        Assert.Contains(cause, await RefusalToServeAsync(["--venue", .. flags is [] ? flags : [.. flags, "--data", Data]]));
        Assert.False(Directory.Exists(Data));
    }

    [Fact]
    public async Task Not_even_the_operator_can_forge_trading_or_take_it_back()
    {
        await using TestExchange venue = await RealMarket.StartAsync(Data, RealMarket.Opening);
        string order = await venue.Member("maya").Bids(10, at: 0.40m), before = await venue.HashAsync();
        (string Call, string? Body)[] calls =
        [
            ("POST /clock/advance", """{ "seconds": 1 }"""),
            ("POST /checkpoints", null),
            ("POST /checkpoints/1/revert", null),
            ("POST /reset", null),
            ("POST /faults", """{ "on": "rest", "do": "delay", "ms": 1 }"""),
            ($"PUT /markets/{Heat}/book", """{ "no": [["0.60", "10"]] }"""),
            ($"POST /orders/{order}/fill", null),
            ("GET /report", null),
        ];

        foreach ((string call, string? body) in calls)
        {
            (await venue.ControlAsync(call, body)).ShouldBeRefused(403, "sandbox_only");
        }

        (await AsTomAsync(venue, HttpMethod.Post, V2, Order())).ShouldBeRefused(403, "sandbox_only");
        (await AsTomAsync(venue, HttpMethod.Post, "/api_keys/generate", "{}")).ShouldBeRefused(403, "sandbox_only");
        Assert.Contains("a venue (--venue)", (await CommandLine.RunAsync("bench", "--home", venue.Home)).Error);

        Assert.Equal(before, await venue.HashAsync());
    }

    [Fact]
    public async Task The_operator_replaces_a_leaked_key_which_ends_its_session_and_is_logged()
    {
        await using TestExchange venue = await RealMarket.StartAsync(Data, RealMarket.Opening);
        using FixTrader thief = await RealMarket.LogOnAsync("tom", venue.FixPort());
        string replacement = $$"""{ "name": "new", "public_key": {{RealMarket.PublicKey}} }""";

        await AsTomAsync(venue, HttpMethod.Delete, "/api_keys/tom-key", token: "wrong").ShouldBe(401);
        await AsTomAsync(venue, HttpMethod.Delete, "/api_keys/tom-key").ShouldBe(204);
        string id = (await AsTomAsync(venue, HttpMethod.Post, "/api_keys", replacement).ShouldBe(201)).Text("api_key_id");

        await thief.IsLoggedOut("API key was deleted");
        await venue.Member("tom").GetAsync("/portfolio/balance").ShouldBe(401);
        Assert.Equal(10_000, await new RestClient(venue, new(id, "", FixtureStory.TestOnlyKey)).CentsAsync());
        await AsTomAsync(venue, HttpMethod.Get, "/api_keys").ShouldList("api_keys", "api_key_id", id);
        await venue.Server.DisposeAsync();
        Assert.Contains("control call from 127.0.0.1 got 204: DELETE /trade-api/v2/api_keys/tom-key as tom", venue.Notices);
    }

    [Fact]
    public async Task A_scenario_that_makes_anything_up_is_refused_whole()
    {
        await using TestExchange venue = await RealMarket.StartAsync(Data);
        string before = await venue.HashAsync();
        (string Market, string Account, string Cause)[] scenarios =
        [
            (""" "yes_bid_dollars": "0.40" """, "", "no house to stand behind quotes"),
            (""" "living": true """, "", "no house to keep it alive"),
            (""" "last_price_dollars": "0.40" """, "", "leave out the last price"),
            (""" "status": "active", "close_time": "2020-01-01" """, "", "its close time has passed"),
            ("", """ "keys": [{ "type": "ed25519" }] """, "generates no keys"),
        ];

        foreach ((string market, string account, string cause) in scenarios)
        {
            string scenario = $$"""{ "market": { "ticker": "A", {{market}} }, "accounts": [{ "name": "ann", {{account}} }] }""";
            (await venue.ControlAsync("POST /scenario", scenario)).ShouldBeRefused(400, "invalid_scenario", cause);
        }

        Assert.Equal(before, await venue.HashAsync());
        RestReply keyless = await venue.ControlAsync("POST /scenario", """{ "accounts": [{ "name": "ann" }] }""");
        Assert.Contains("no public key", keyless.Field("notices"));
        Assert.Empty(venue.Server.Accounts["ann"].Keys);
    }

    [Fact]
    public async Task The_request_log_keeps_only_refusals()
    {
        await using TestExchange venue = await RealMarket.StartAsync(Data, RealMarket.Opening);

        await venue.Member("maya").Bids(1, at: 0.40m);
        await venue.Member("tom").PostAsync(V2, Order(""" "count": "1000" """)).ShouldBe(400);

        Assert.Equal("tom", Assert.Single(await venue.Server.GetRequestsAsync()).Account);
    }

    private static async Task<RestReply> AsTomAsync(
        TestExchange venue, HttpMethod method, string path, string? json = null, string? token = null)
    {
        using HttpRequestMessage request = venue.Anonymous.Signed(method, path);
        request.Content = json is null ? null : new StringContent(json, new MediaTypeHeaderValue("application/json"));
        request.Headers.Authorization = new("Bearer", token ?? venue.Server.ControlToken);
        request.Headers.Add("Tossup-Account", "tom");
        return await RestReply.ToAsync(request, path, venue.Http);
    }

    private Task<string> RefusalToServeAsync(params string[] flags) => RealMarket.RefusalToServeAsync(_folder["home"], flags);
}
