using System.Net.Sockets;
using System.Net.WebSockets;
using System.Text.Json;
using Tossup.Wire.Tests.Rest;
using Tossup.Wire.Tests.Traffic;
using Tossup.Wire.Tests.WebSocket;

namespace Tossup.Wire.Tests.Faults;

public sealed class SocketFaultTests : TrafficStory
{
    [Fact]
    public async Task A_dropped_delta_leaves_a_gap_for_its_account_alone()
    {
        Listener alice = await WatchBook();
        Listener bob = NewListener();
        await bob.ConnectAsync(WebSocket.Listener.Sign(Exchange, Exchange.Key("bob", 2)));
        await (await bob.Subscribes(Book, InHeat)).Hears("orderbook_snapshot");
        await Server.AddFaultAsync(new("ws", "drop") { Account = "alice", Times = 1 });

        await Bob.Bids(1, at: 0.40m);
        await Bob.Bids(2, at: 0.41m);

        (await NextFrame(alice)).ShouldHave("""{ "seq": 3, "msg": { "delta_fp": "2.00" } }""");
        await bob.HearsDelta("yes", "0.4000", "1.00");
        var lost = Assert.Single(await Server.GetRequestsAsync(), entry => entry.Outcome == "lost");
        JsonElement.Parse(lost.Reply).ShouldHave("""{ "type": "orderbook_delta", "seq": 2 }""");
    }

    [Theory]
    [InlineData("fail", 17, false)]
    [InlineData("lose_reply", 18, true)]
    [InlineData("rate_limit", 27, false)]
    public async Task A_command_gets_an_error_whether_or_not_it_was_carried_out(string fault, int code, bool isSubscribed)
    {
        Listener alice = await OpenSocket();
        await Once("ws", fault);

        await alice.AsksFor("trade");
        await alice.HearsError(code, """ "id": 1 """);

        await alice.Sends("list_subscriptions");
        Assert.Equal(isSubscribed ? 1 : 0, (await alice.Hears("ok")).GetArrayLength());
    }

    [Theory]
    [InlineData("delay")]
    [InlineData("stall")]
    public async Task A_held_frame_holds_those_behind_it_and_none_is_lost(string fault)
    {
        Listener alice = await WatchBook();
        await Once("ws", fault, lasting: 5 * Second);

        await Bob.Bids(1, at: 0.40m);
        await Bob.Bids(2, at: 0.41m);
        Task first = alice.HearsDelta("yes", "0.4000", "1.00");
        await Server.AdvanceClockAsync(4 * Second);
        await Bob.Bids(3, at: 0.42m);
        Assert.False(first.IsCompleted);

        await Server.AdvanceClockAsync(Second);
        await first;
        Assert.Equal(2, (await alice.CatchesUp()).Count);
    }

    [Theory, InProcess]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_disconnect_is_a_TCP_reset_at_the_next_frame_or_ping(bool isIdle)
    {
        Listener alice = await WatchBook();
        await Once("ws", "disconnect");

        if (isIdle) WallClock.Advance(10 * Second);
        else await Bob.Bids(1, at: 0.40m);

        var broken = await Assert.ThrowsAsync<WebSocketException>(alice.HearsNext);
        Assert.Equal(SocketError.ConnectionReset, Assert.IsType<SocketException>(broken.GetBaseException()).SocketErrorCode);
    }

    [Fact]
    public async Task A_handshake_can_be_refused()
    {
        await Once("ws", "rate_limit", "connect");
        Listener alice = NewListener();

        await Assert.ThrowsAsync<WebSocketException>(
            () => alice.ConnectAsync(WebSocket.Listener.Sign(Exchange, Exchange.Key("alice", 2))));

        Assert.Equal(429, (int)alice.Socket.HttpStatusCode);
        await OpenSocket();
    }
}
