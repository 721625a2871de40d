using System.Net;
using System.Net.Sockets;
using System.Net.WebSockets;
using System.Text;
using System.Text.Json;
using Microsoft.Data.Sqlite;
using Tossup.Engine;
using Tossup.Venue;
using Tossup.Wire.Tests.Rest;
using static Tossup.Wire.Tests.Rest.Trading;

namespace Tossup.Wire.Tests.WebSocket;

public sealed class ConnectionTests : SocketStory
{
    private Dictionary<string, string> Signed => Listener.Sign(Exchange, Exchange.Key("alice"));

    [Fact, InProcess]
    public async Task A_handshake_must_be_signed_now_and_for_its_own_path()
    {
        Dictionary<string, string> stale = Signed;
        WallClock.Advance(TimeSpan.FromSeconds(31));

        Assert.Equal(HttpStatusCode.Unauthorized, await RefusalOf([]));
        Assert.Equal(HttpStatusCode.Unauthorized, await RefusalOf(stale));
        Assert.Equal(
            HttpStatusCode.Unauthorized, await RefusalOf(Listener.Sign(Exchange, Exchange.Key("alice"), "/trade-api/v2")));
        await NewListener().ConnectAsync(Signed);
    }

    [Theory]
    [InlineData("X-Plain: request", "upgrades to a WebSocket")]
    [InlineData("Connection: Upgrade\r\nUpgrade: websocket\r\nSec-WebSocket-Version: 8", "Version must be 13")]
    [InlineData("Connection: Upgrade\r\nUpgrade: websocket\r\nSec-WebSocket-Version: 13\r\nSec-WebSocket-Key: eA==", "16 bytes")]
    public async Task A_request_that_is_no_handshake_is_told_why(string headers, string cause)
    {
        using NetworkStream wire = await Request(headers);
        Assert.StartsWith("HTTP/1.1 400", await ReadThrough(wire, cause));
    }

    [Fact, InProcess]
    public async Task The_server_pings_every_ten_seconds_of_wall_time_and_answers_a_ping()
    {
        using NetworkStream wire = await Upgrade();
        await Exchange.Server.AdvanceClockAsync(TimeSpan.FromMinutes(1));
        WallClock.Advance(TimeSpan.FromMilliseconds(9_999));
        await wire.WriteAsync(new byte[] { 0x89, 0x82, 0, 0, 0, 0, (byte)'h', (byte)'i' });
        Assert.Equal("\x8A\u0002hi", await ReadThrough(wire, "hi"));

        foreach (int milliseconds in new[] { 1, 10_000 })
        {
            WallClock.Advance(TimeSpan.FromMilliseconds(milliseconds));
            Assert.Equal("\x89\theartbeat", await ReadThrough(wire, "heartbeat"));
        }
    }

    [Fact]
    public async Task A_frame_that_breaks_the_protocol_closes_with_1002()
    {
        using NetworkStream wire = await Upgrade();
        byte[] unmasked = [0x81, 8, .. "{      }"u8];
        await wire.WriteAsync(unmasked);
        Assert.Equal("\x88\u0002\u0003\u00EA", await ReadThrough(wire, "\u00EA"));
    }

    [Fact]
    public async Task A_command_of_over_a_megabyte_closes_the_connection()
    {
        Listener alice = await Connect();
        await alice.SendsText(new string(' ', (1 << 20) + 1));
        await alice.HearsClose(WebSocketCloseStatus.MessageTooBig);
    }

    [Fact]
    public async Task A_tier_limits_open_connections_and_closing_one_makes_room()
    {
        await AdmitCarol(""" "tier": "basic" """, "");
        Listener first = await Connect("carol");
        Dictionary<string, string> signed = Listener.Sign(Exchange, Exchange.Key("carol"));
        for (int open = 1; open < 200; open++) await NewListener().ConnectAsync(signed);
        Assert.Equal(HttpStatusCode.TooManyRequests, await RefusalOf(signed));

        await first.Socket.CloseAsync(WebSocketCloseStatus.NormalClosure, "", default).WaitAsync(TestExchange.Deadline);

        Assert.Equal(WebSocketCloseStatus.NormalClosure, first.Socket.CloseStatus);
        await NewListener().ConnectAsync(signed);
    }

    [Fact]
    public async Task A_tier_limits_a_subscriptions_commands_in_each_second_of_exchange_time()
    {
        await AdmitCarol(""" "tier": "basic" """, "");
        Listener carol = await Listen("trade", InHeat, "carol");
        for (int sent = 0; sent <= 10_000; sent++) await carol.Updates("add_markets", InHeat);

        List<JsonElement> answers = await carol.CatchesUp();
        Assert.Equal(10_000, answers.Count(answer => answer.Text("type") == "ok"));
        answers[^1].ShouldHave("""{ "msg": { "code": 27 } }""");

        await Exchange.Server.AdvanceClockAsync(TimeSpan.FromSeconds(1));
        await carol.Updates("add_markets", InHeat);
        await carol.Hears("ok");
    }

    [Fact, InProcess]
    public async Task A_slow_reader_loses_that_subscription_with_no_gap_and_never_holds_up_trading()
    {
        const int Orders = 100_000;
        Listener slow = await (await WatchBook()).Subscribes("trade");
        var order = new PlaceOrder
        {
            Account = new AccountRef(Exchange.Venue.Directory.FindMember("bob")!.Value),
            Market = Exchange.Venue.Directory.FindMarket(Heat),
            Side = Side.Buy,
            Price = Price.FromCenticents(100),
            Quantity = Quantity.FromContracts(1),
        };

        for (int placed = 1; placed <= Orders; placed++)
        {
            Exchange.Venue.Submit(order, note: []);
            if (placed % 1_000 == 0) await Exchange.Venue.CommitAsync();
        }

        await Alice.Asks(1, at: 0.01m);

        List<JsonElement> heard = await slow.CatchesUp();
        Assert.InRange(heard.Count, 10_000, Orders - 1);
        heard[^2].ShouldHave("""{ "type": "error", "sid": 1, "msg": { "code": 25 } }""");
        heard[^1].ShouldHave("""{ "type": "trade" }""");
        await slow.Subscribes(Book, InHeat);
        await slow.Hears("orderbook_snapshot", $""" "yes": [[1, {Orders - 1}]] """, """ "sid": 3, "seq": 1 """);
    }

    [Fact, InProcess]
    public async Task A_command_that_waits_ten_seconds_for_the_exchange_times_out_and_never_takes_effect()
    {
        Listener alice = await Connect();
        using var stall = new Stall();
        using IDisposable feed = Exchange.Venue.Subscribe(stall);
        Task order = Bob.Bids(1, at: 0.10m);
        await stall.Began.WaitAsync(TestExchange.Deadline);

        // Nothing says when the server has read the command, so the clock moves until it answers.
        await alice.AsksFor("trade");
        Task timedOut = alice.HearsError(18, """ "id": 1 """);
        while (await Task.WhenAny(timedOut, Task.Delay(10)) != timedOut) WallClock.Advance(TimeSpan.FromSeconds(10));
        stall.End();
        await Task.WhenAll(timedOut, order);

        await alice.Sends("list_subscriptions");
        await alice.Hears("ok", top: """ "msg": [] """);
    }

    [Fact]
    public async Task Stopping_the_exchange_sends_what_is_due_and_then_closes_with_1001()
    {
        Listener alice = await WatchBook();
        await Bob.Bids(1, at: 0.10m);

        Task stopped = Exchange.Server.DisposeAsync().AsTask();

        await alice.HearsDelta("yes", "0.1000", "1.00");
        await alice.HearsClose(WebSocketCloseStatus.EndpointUnavailable);
        await stopped.WaitAsync(TestExchange.Deadline);
    }

    [Fact]
    public async Task A_reset_closes_with_1012_and_a_new_connection_sees_the_book_as_it_was()
    {
        await Bob.Bids(1, at: 0.10m);
        Listener before = await WatchBook();

        await Exchange.Server.ResetAsync().WaitAsync(TestExchange.Deadline);

        await before.HearsClose((WebSocketCloseStatus)1012);
        Listener after = await Listen(Book, InHeat);
        (await after.Hears("orderbook_snapshot")).ShouldLack("yes_dollars_fp");
        await Bob.Bids(2, at: 0.10m);
        await after.HearsDelta("yes", "0.1000", "2.00");
    }

    [Fact, InProcess]
    public async Task When_the_exchange_fails_each_subscription_is_told_and_the_connection_closes_with_1011()
    {
        using var folder = new TemporaryFolder();
        await StartAgain(folder.Path);
        (Listener idle, Listener asking) = (await WatchBook(), await Connect());
        await Alice.GetAsync("/portfolio/fills");
        using (var history = new SqliteConnection($"Data Source={folder["history.sqlite"]};Pooling=False"))
        {
            history.Open();
            using var damage = new SqliteCommand("DROP TABLE fundings", history);
            damage.ExecuteNonQuery();
        }

        Exchange.Venue.Submit(
            new Deposit(new AccountRef(Exchange.Venue.Directory.FindMember("bob")!.Value), Money.Cent), note: []);
        await Exchange.Venue.CommitAsync();
        Assert.True(SpinWait.SpinUntil(() => Exchange.Venue.Failure is not null, TestExchange.Deadline));

        await asking.AsksFor("trade");
        await asking.HearsClose(WebSocketCloseStatus.InternalServerError);
        WallClock.Advance(TimeSpan.FromSeconds(1));
        await idle.HearsError(17, """ "sid": 1 """);
        await idle.HearsClose(WebSocketCloseStatus.InternalServerError);
        Assert.Equal(HttpStatusCode.ServiceUnavailable, await RefusalOf(Signed));
        await StartAgain();
    }

    private static async Task<string> ReadThrough(NetworkStream wire, string end)
    {
        (string read, byte[] next) = ("", new byte[1]);
        while (!read.EndsWith(end, StringComparison.Ordinal))
        {
            await wire.ReadExactlyAsync(next).AsTask().WaitAsync(TestExchange.Deadline);
            read += (char)next[0];
        }

        return read;
    }

    private async Task<HttpStatusCode> RefusalOf(Dictionary<string, string> headers)
    {
        Listener listener = NewListener();
        await Assert.ThrowsAsync<WebSocketException>(() => listener.ConnectAsync(headers));
        return listener.Socket.HttpStatusCode;
    }

    private async Task<NetworkStream> Request(string headers)
    {
        Uri address = Exchange.Server.WebSocketAddress;
        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp);
        await socket.ConnectAsync(IPAddress.Loopback, address.Port);
        var wire = new NetworkStream(socket, ownsSocket: true);
        string signature = string.Concat(Signed.Select(header => $"{header.Key}: {header.Value}\r\n"));
        string request = $"GET {address.AbsolutePath} HTTP/1.1\r\nHost: {address.Authority}\r\n{signature}{headers}\r\n\r\n";
        await wire.WriteAsync(Encoding.ASCII.GetBytes(request));
        return wire;
    }

    private async Task<NetworkStream> Upgrade()
    {
        string nonce = Convert.ToBase64String(new byte[16]);
        NetworkStream wire = await Request(
            $"Connection: Upgrade\r\nUpgrade: websocket\r\nSec-WebSocket-Version: 13\r\nSec-WebSocket-Key: {nonce}");
        Assert.StartsWith("HTTP/1.1 101", await ReadThrough(wire, "\r\n\r\n"));
        return wire;
    }

    /// <summary>Holds up publishing, as a stalled disk would.</summary>
    private sealed class Stall : IFeed, IDisposable
    {
        private readonly TaskCompletionSource _began = new(TaskCreationOptions.RunContinuationsAsynchronously);
        private readonly TaskCompletionSource _ended = new();

        public Task Began => _began.Task;

        public void Publish(RecordBatch batch)
        {
            _began.TrySetResult();
            _ended.Task.Wait(TestExchange.Deadline);
        }

        public void End() => _ended.TrySetResult();

        public void Dispose() => End();
    }
}
