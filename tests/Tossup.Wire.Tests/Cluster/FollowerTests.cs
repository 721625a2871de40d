using System.Net;
using Tossup.Fix;
using Tossup.Hosting;
using Tossup.Wire.Tests.Fix;
using Tossup.Wire.Tests.WebSocket;
using static Tossup.Wire.Tests.Cluster.ClusterStory;

namespace Tossup.Wire.Tests.Cluster;

[Collection(nameof(ClusterStory))]
[InProcess]
public sealed class FollowerTests : IAsyncDisposable
{
    private const string Book = $"/markets/{FixTrader.Market}/orderbook";

    private readonly HostedCluster _cluster = new();

    public ValueTask DisposeAsync() => _cluster.DisposeAsync();

    [Fact]
    public async Task An_order_sent_to_one_follower_is_in_the_others_book_and_feed_at_once()
    {
        (TestExchange leader, TestExchange[] followers) = await _cluster.StartAsync();
        using var listener = new Listener(followers[1]);
        await listener.ConnectAsync(Listener.Sign(followers[1], followers[1].Key("bob")));
        await listener.Subscribes("orderbook_delta", $""" "market_ticker": "{FixTrader.Market}" """);
        await listener.Hears("orderbook_snapshot");

        for (int cents = 1; cents <= 9; cents++)
        {
            Assert.Equal(201, (await BidAsync(followers[0], cents)).Status);
            Assert.Contains($"\"0.0{cents}00\"", (await followers[1].Anonymous.GetAsync(Book)).Text, StringComparison.Ordinal);
            await listener.HearsDelta("yes", $"0.0{cents}00", "1.00");
        }

        RestReply orders = await followers[1].Rest("alice").GetAsync("/portfolio/orders?status=resting");
        Assert.Equal(9, orders.Json.GetProperty("orders").GetArrayLength());
        Assert.Equal(Enumerable.Repeat("GET " + Book, 9), await RoutesSeenByAsync(followers[1]));
        Assert.DoesNotContain("GET " + Book, await RoutesSeenByAsync(leader));
    }

    [Fact]
    public async Task Control_calls_and_a_manual_clock_reach_every_node()
    {
        (TestExchange leader, TestExchange[] followers) = await _cluster.StartAsync();

        // Larger than one entry of the log.
        string markets = string.Join(',', Enumerable.Range(0, 20_000).Select(each => $$"""{ "ticker": "MANY-A-{{each}}" }"""));
        string scenario = $$"""{ "markets": [{{markets}}], "accounts": [{ "name": "carol" }] }""";
        Assert.Equal(HttpStatusCode.OK, await ControlAsync(followers[0], "/scenario", scenario));
        Assert.Equal(HttpStatusCode.OK, await ControlAsync(followers[0], "/clock/advance", """{ "seconds": 90 }"""));

        Assert.Equal(200, (await followers[1].Anonymous.GetAsync("/markets/MANY-A-19999")).Status);
        Assert.Equal(TestExchange.Start.AddSeconds(90), await followers[1].Server.GetTimeAsync());
        Assert.Equal((await leader.Server.AuditAsync()).StateHash, (await followers[1].Server.AuditAsync()).StateHash);
        await UntilAsync(() => followers[1].Server.Accounts.ContainsKey("carol"), "a follower lists the new account");
        TossupException refused = await Assert.ThrowsAsync<TossupException>(() => followers[1].Server.PauseTradingAsync());
        Assert.Equal("service_unavailable", refused.Code);
    }

    [Fact]
    public async Task A_leader_with_no_majority_refuses_writes_and_never_shows_them()
    {
        (TestExchange leader, TestExchange[] followers) = await _cluster.StartAsync();
        string book = (await leader.Anonymous.GetAsync(Book)).Text;
        using FixTrader alice = Connect(leader, FixService.KalshiNR);
        await alice.Hears("35=A");
        await Task.WhenAll(followers.Select(follower => follower.Server.DisposeAsync().AsTask()));

        (await alice.Buys("in-doubt", 1, at: 7).HearsNext()).ShouldHave("150=8|58=EXCHANGE_UNAVAILABLE");
        Assert.Equal(503, (await BidAsync(leader, cents: 8)).Status);
        Assert.Equal(503, (await leader.Rest("alice").GetAsync("/portfolio/balance")).Status);
        await alice.IsLoggedOut();

        // Market data is still served, as it was last committed.
        await UntilAsync(async () => (await leader.Anonymous.GetAsync(Book)).Status == 200, "it has read its journal again");
        Assert.Equal(book, (await leader.Anonymous.GetAsync(Book)).Text);
        using FixTrader again = Connect(leader, FixService.KalshiNR), reader = Connect(leader, FixService.KalshiMD, key: 1);
        await again.IsLoggedOut("EXCHANGE_UNAVAILABLE");
        await reader.Hears("35=A");
        int port = leader.FixPort(FixService.KalshiRT);
        using var resuming = new FixTrader(leader.Key("bob"), port, FixService.KalshiRT, leader.WallClock);
        await resuming.LogsOn("98=0|108=300|1137=9").IsDisconnected();
    }

    private static FixTrader Connect(TestExchange node, FixService service, int key = 0) =>
        new FixTrader(node.Key("alice", key), node.FixPort(service), service, node.WallClock)
            .LogsOn("98=0|108=300|141=Y|1137=9|21011=Y");

    private static Task<RestReply> BidAsync(TestExchange node, int cents) => node.Rest("alice").PostAsync(
        "/portfolio/orders",
        $$"""{ "ticker": "{{FixTrader.Market}}", "side": "yes", "action": "buy", "count": 1, "yes_price": {{cents}} }""");

    private static async Task<IEnumerable<string>> RoutesSeenByAsync(TestExchange node) =>
        (await node.Server.GetRequestsAsync()).Select(entry => entry.Request.Replace("/trade-api/v2", ""))
            .Where(request => request.StartsWith("GET /markets") || request.Contains("/portfolio"));

    private static async Task<HttpStatusCode> ControlAsync(TestExchange node, string path, string json)
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, node.Server.ControlAddress + path);
        (request.Content, request.Headers.Authorization) = (new StringContent(json), new("Bearer", node.Server.ControlToken));
        using HttpResponseMessage response = await node.Http.SendAsync(request);
        return response.StatusCode;
    }
}
