using System.Net.Sockets;
using System.Text;
using System.Text.RegularExpressions;
using Tossup.Wire.Tests.Rest;
using Tossup.Wire.Tests.Traffic;
using static Tossup.Wire.Tests.Rest.Trading;

namespace Tossup.Wire.Tests.Faults;

public sealed class RestFaultTests : TrafficStory
{
    [Theory]
    [InlineData("fail", 503, "service_unavailable", 0, "refused")]
    [InlineData("lose_reply", 503, "service_unavailable", 1, "lost")]
    [InlineData("rate_limit", 429, "too_many_requests", 0, "refused")]
    public async Task An_error_is_sent_whether_or_not_the_order_was_placed(
        string fault, int status, string code, int placed, string outcome)
    {
        await Once("rest", fault, Placing);

        await Alice.PostAsync(V2, Order()).ShouldFail(status, code);

        Assert.Equal((outcome, 1), ((await LastRequest()).Outcome, (await LastRequest()).FaultId));
        Assert.Equal(placed, await RestingOrdersOfAlice());
        await Alice.Bids(1, at: 0.30m);
    }

    [Fact]
    public async Task A_disconnect_is_a_TCP_reset()
    {
        await Once("rest", "disconnect");
        using var socket = new Socket(SocketType.Stream, ProtocolType.Tcp);
        await socket.ConnectAsync(Server.RestAddress.Host, Server.RestAddress.Port);

        await socket.SendAsync(Encoding.ASCII.GetBytes("GET /trade-api/v2/exchange/status HTTP/1.1\r\nHost: here\r\n\r\n"));

        var reset =
            await Assert.ThrowsAsync<SocketException>(() => socket.ReceiveAsync(new byte[1]).WaitAsync(TestExchange.Deadline));
        Assert.Equal(SocketError.ConnectionReset, reset.SocketErrorCode);
    }

    [Theory, InProcess]
    [InlineData("exchange clock")]
    [InlineData("wall clock")]
    [InlineData("clear")]
    public async Task A_delayed_order_is_not_placed_until_its_time_has_passed(string how)
    {
        await Once("rest", "delay", Placing, 5 * Second);
        Task<string> order = Alice.Bids(10, at: 0.40m);
        await UntilFired();

        await Server.AdvanceClockAsync(4 * Second);
        WallClock.Advance(4 * Second);
        Assert.Equal(0, await RestingOrdersOfAlice());

        if (how == "wall clock") WallClock.Advance(Second);
        else await (how == "clear" ? Server.ClearFaultsAsync() : Server.AdvanceClockAsync(Second));
        await Alice.OrderShouldBe(await order, "resting");
    }

    [Fact]
    public async Task A_stalled_order_rests_while_its_reply_waits()
    {
        await Once("rest", "stall", Placing);
        Task<string> order = Alice.Bids(10, at: 0.40m);

        await Until(async () => await RestingOrdersOfAlice() == 1);
        await Server.AdvanceClockAsync(TimeSpan.FromHours(1));
        Assert.False(order.IsCompleted);

        await Server.ClearFaultsAsync();
        await order;
    }

    [Fact]
    public async Task Lagging_reads_show_the_account_exactly_as_it_was_and_catch_up_in_order()
    {
        string early = await Alice.Bids(10, at: 0.40m);
        await Bob.Asks(2, at: 0.40m);
        string[] paths = [V1, $"{V1}?status=resting", $"{V1}?status=executed", $"{V1}/{early}", "/portfolio/fills",
            "/portfolio/positions?count_filter=position", "/portfolio/balance"];
        string[] before = await ReadAll();
        await Server.AddFaultAsync(new("rest", "read_lag") { Account = "alice", Duration = 2 * Second });

        await Bob.Asks(8, at: 0.40m);
        string late = await Alice.Bids(5, at: 0.30m);
        await Server.AdvanceClockAsync(Second);
        await Alice.DeleteAsync($"{V2}/{late}").ShouldBe(200);

        Assert.Equal(before, await ReadAll());
        await Alice.GetAsync($"{V1}/{late}").ShouldFail(404, "not_found");
        await Alice.GetAsync("/exchange/user_data_timestamp").ShouldShow("""{ "as_of_time": "2026-11-02T14:59:59Z" }""");
        Assert.Equal(2, (await Bob.GetAsync("/portfolio/fills")).Json.GetProperty("fills").GetArrayLength());

        await Server.AdvanceClockAsync(Second);
        await Alice.OrderShouldBe(early, "executed");
        await Alice.OrderShouldBe(late, "resting");
        await Server.AdvanceClockAsync(Second);
        await Alice.OrderShouldBe(late, "canceled");

        async Task<string[]> ReadAll() => await Task.WhenAll(paths.Select(async path =>
            Regex.Replace((await Alice.GetAsync(path)).Text, @"""resting_orders_count"":\d+", "")));
    }
}
