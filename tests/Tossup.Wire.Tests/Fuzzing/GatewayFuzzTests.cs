using System.Net;
using System.Net.Sockets;
using System.Net.WebSockets;
using System.Text.Unicode;
using Tossup.Api;
using Tossup.Fix;
using Tossup.Wire.Tests.Fix;
using Tossup.Wire.Tests.Guards;
using Tossup.Wire.Tests.WebSocket;
using static Tossup.Wire.Tests.Fuzzing.Fuzzer;
using static Tossup.Wire.Tests.Rest.Trading;
using FixFields = Tossup.Fix.Dictionary.Fields;

namespace Tossup.Wire.Tests.Fuzzing;

/// <summary>Spoiled copies of Vera's requests, over real sockets.</summary>
public abstract class GatewayFuzzTests(string dialect) : IAsyncLifetime
{
    private const string Logon = "98=0|108=30|141=Y|1137=9";
    private const string OptionalFields = """
        { "expiration_time": 1793640000, "expiration_ts": 1793640000, "buy_max_cost": 500, "sell_position_floor": 0,
          "post_only": true, "reduce_only": true, "cancel_order_on_pause": true, "exchange_index": 0, "reduce_to": 1,
          "count_fp": "2.50", "no_price": 55, "yes_price_dollars": "0.41", "type": "market", "time_in_force": "fill_or_kill",
          "client_order_id": "a", "ids": ["a"], "updated_client_order_id": "b", "contracts_limit_fp": "2.00",
          "target_cost_dollars": "5", "target_cost_centi_cents": 50000, "replace_existing": true, "subtrader_id": "a",
          "market_ticker": "HELD", "scopes": ["write"] }
        """;

    private static readonly string[] Parameters =
        ("limit=1 cursor=CgAAAAAAAAAB min_ts=1 max_ts=1 depth=1 status=open ticker=HELD event_ticker=HELD series_ticker=HELD "
        + "order_id=a exchange_index=0 count_filter=position min_close_ts=1 max_created_ts=1 min_settled_ts=1 min_updated_ts=1 "
        + "page_size=1 with_nested_markets=true include_latest_before_start=true subtrader_id=a rfq_id=a client_order_ids=a")
        .Split(' ');

    private static readonly string[] Commands =
    [
        Command("subscribe", $""" "channels":["orderbook_delta"],"market_ticker":"{Heat}","update_interval_ms":100 """),
        Command("subscribe", """ "channels":["ticker","fill"],"market_tickers":["HELD"],"send_initial_snapshot":true """),
        Command("subscribe", """ "channels":["communications"],"shard_factor":2,"shard_key":1,"user_filter":"self" """),
        Command("subscribe", """ "channels":["market_positions","pyth_value"],"underlying_tickers":["A"],"market_ids":[] """),
        Command("update_subscription", """ "sids":[1],"action":"add_markets","market_tickers":["PAID"] """),
        Command("update_subscription", """ "sid":2,"action":"delete_markets","market_ticker":"HELD" """),
        Command("update_subscription", """ "sid":1,"action":"get_snapshot","market_ticker":"HELD","use_yes_price":true """),
        Command("unsubscribe", """ "sids":[1,2] """),
    ];

    private readonly Fuzzer _fuzzer = new();
    private TestExchange _exchange = null!;
    private Vera _vera = null!;

    public sealed class Classic() : GatewayFuzzTests("classic");
    public sealed class November() : GatewayFuzzTests(Strict);

    public async ValueTask InitializeAsync() =>
        _vera = await new Vera(_exchange = await Vera.StartExchangeAsync(dialect)).TradesAsync();

    public async ValueTask DisposeAsync()
    {
        GC.SuppressFinalize(this);
        await _exchange.DisposeAsync();
    }

    [Fact]
    public Task Fix_before_logon() => RunAsync(150, async () =>
    {
        using FixTrader trader = Connect(_fuzzer.Pick(Enum.GetValues<FixService>()));
        string logon = _fuzzer.Random.Next(3) switch
        {
            0 => _fuzzer.Bytes(TextOf(trader.Logon(Logon))),
            1 => SpoilHeader(trader.Logon(Logon)),
            _ => TextOf(trader.Logon(_fuzzer.Pairs(Logon, '|', [.. FixFields.All.Select(field => $"{field.Tag:D}=Y")]))),
        };
        await trader.SendsBytes(BytesOf(_fuzzer.Trying(logon))).HangsUp();
    });

    [Fact]
    public Task Fix_after_logon()
    {
        string[] ofSession = ["35=0", "35=1|112=a", "35=2|7=1|16=0", "35=3|45=1", "35=4|36=20|123=Y"];
        string[] all = [.. Samples.Fix.Select(sample => _vera.Fill(sample.Message)), .. ofSession];
        string[] fields =
        [
            .. all.SelectMany(message => message.Split('|')[1..]), .. FixFields.All.Select(field => $"{field.Tag:D}=1"),
            "59=3", "59=4", "59=6|126=20270101-00:00:00", "18=6", "453=1|448=a|452=24", "152=5", "43=Y",
        ];
        return RunAsync(100, async () =>
        {
            FixService service = _fuzzer.Pick(Enum.GetValues<FixService>());
            string[] own = [.. all.Where((_, index) => index >= Samples.Fix.Length || Samples.Fix[index].Service == service)];
            using FixTrader trader = Connect(service);
            string sent = TextOf(trader.Logon($"{Logon}|{_fuzzer.Pick(["", "21005=Y", "21008=Y", "8013=Y", "20127=Y"])}"));
            const int Count = 10;
            for (int i = 1; i <= Count; i++)
            {
                string[] message =
                    _fuzzer.Pick(_fuzzer.OneIn(2) ? all : own).Replace("11=new", $"11=n{trader.NextSeqNum}").Split('|', 2);
                byte[] frame = trader.Frame($"{message[0]}|{_fuzzer.Pairs(message[^1], '|', fields)}");
                // What may end the session comes last, so that all the rest is read.
                sent += i < Count ? TextOf(frame) : _fuzzer.OneIn(2) ? SpoilHeader(frame) : _fuzzer.Bytes(TextOf(frame));
            }

            Assert.DoesNotContain("INTERNAL_ERROR", await trader.SendsBytes(BytesOf(_fuzzer.Trying(sent, Count))).HangsUp());
        });
    }

    [Fact]
    public Task Rest()
    {
        RestSample[] samples =
        [
            .. RestOperations.All.Where(operation => operation.Support == Support.Served)
                .Select(operation => Samples.For(operation, _vera)),
        ];
        RestSample[] writes = [.. samples.Where(sample => sample.Body is not null)];
        RestClient vera = _exchange.Rest("vera");
        return RunAsync(600, async () =>
        {
            (HttpMethod method, string target, string? body, _) = _fuzzer.Pick(_fuzzer.OneIn(2) ? writes : samples);
            string[] parts = target.Split('?');
            if (body is not null) body = _fuzzer.Json(body, _fuzzer.OneIn(2) ? OptionalFields : _fuzzer.Pick(writes).Body!);
            if (body is null || _fuzzer.OneIn(10)) parts[1] = _fuzzer.Pairs(parts[1], '&', Parameters);
            string parent = parts[0][..parts[0].LastIndexOf('/')];
            if (_fuzzer.OneIn(10)) parts[0] = $"{parent}/{Uri.EscapeDataString(_fuzzer.Value())}a";
            _fuzzer.Trying($"{method} {parts[0]}?{parts[1]} {body}");

            using HttpRequestMessage request = vera.Signed(method, string.Join('?', parts));
            if (body is not null) request.Content = new ByteArrayContent(BytesOf(body));
            request.Content?.Headers.ContentType = new("application/json");
            using HttpResponseMessage response = await _exchange.Http.SendAsync(request);
            Assert.True((int)response.StatusCode is < 500 or 501, $"{response}");
        });
    }

    [Fact]
    public Task Http_headers_and_WebSocket_frames() => RunAsync(150, async () =>
    {
        string signed = string.Concat(
            Listener.Sign(_exchange, _exchange.Key("vera")).Select(each => $"\r\n{each.Key}: {each.Value}"));
        string upgrade = $"GET /trade-api/ws/v2 HTTP/1.1\r\nHost: a{signed}\r\nConnection: Upgrade\r\nUpgrade: websocket\r\n"
            + "Sec-WebSocket-Version: 13\r\nSec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==";
        string asOperator = "GET /trade-api/v2/portfolio/orders?limit=1 HTTP/1.1\r\nHost: [::1]:80\r\nOrigin: http://[::1]:80\r\n"
            + $"Tossup-Account: vera\r\nAuthorization: Bearer {_exchange.Server.ControlToken}";
        // A masking key of zeros leaves the text as it is: a ping, and a command in two frames.
        string frames =
            $"\u0089\u0081\0\0\0\0a\u0001\u0081\0\0\0\0 \u0080{(char)(0x80 + Commands[^1].Length)}\0\0\0\0{Commands[^1]}";
        string head = _fuzzer.OneIn(3) ? upgrade : _fuzzer.Bytes(_fuzzer.Pick([upgrade, asOperator]));
        frames = _fuzzer.Bytes(frames);
        _fuzzer.Trying(head + frames);

        using var socket = new Socket(SocketType.Stream, ProtocolType.Tcp);
        await socket.ConnectAsync(IPAddress.Loopback, _exchange.Server.RestAddress.Port);
        await socket.SendAsync(BytesOf($"{head}\r\nLast: a\r\n\r\n"));
        byte[] answer = new byte[12];
        await socket.ReceiveAsync(answer);
        Assert.Matches(@"^HTTP/1\.1 ([1-4]\d\d|505)", TextOf(answer));
        if (TextOf(answer) != "HTTP/1.1 101") return;

        await socket.SendAsync(BytesOf(frames));
        socket.Shutdown(SocketShutdown.Send);
        Assert.DoesNotContain("has failed", await CappedExchange.HearsToTheEnd(socket));
    });

    [Fact]
    public Task WebSocket_commands() => RunAsync(40, async () =>
    {
        using var listener = new Listener(_exchange);
        await listener.ConnectAsync(Listener.Sign(_exchange, _exchange.Key("vera")));
        string[] commands =
            [.. Enumerable.Range(0, 20).Select(_ => _fuzzer.Json(_fuzzer.Pick(Commands), _fuzzer.Pick(Commands)))];
        _fuzzer.Trying(string.Join('\n', commands), commands.Length);
        foreach (byte[] command in commands.Append("""{"id":4242,"cmd":"list_subscriptions"}""").Select(BytesOf))
        {
            // Text that is not UTF-8 would end the connection before it was parsed.
            WebSocketMessageType type = Utf8.IsValid(command) ? WebSocketMessageType.Text : WebSocketMessageType.Binary;
            await listener.Socket.SendAsync(command, type, endOfMessage: true, default);
        }

        byte[] buffer = new byte[1 << 16];
        for (string frame = ""; !frame.Contains("\"id\":4242");)
        {
            frame = TextOf(buffer.AsSpan(0, (await listener.Socket.ReceiveAsync(buffer, default)).Count));
            Assert.Null(listener.Socket.CloseStatusDescription);
            Assert.DoesNotMatch("\"code\":(10|17),", frame);
        }

        // The subscriptions that are left must stand a trade too.
        await _exchange.Rest("mia").Asks(1, at: 0.40m);
    });

    private static string Command(string verb, string terms) => $$"""{"id":1,"cmd":"{{verb}}","params":{{{terms}}} }""";

    private Task RunAsync(int rounds, Func<Task> playRound) => _fuzzer.RunAsync(rounds, _exchange, async round =>
    {
        await playRound();
        if (round % 50 != 49) return;

        // Timers fire on whatever was accepted, and then the samples get their orders and quotes back.
        await _exchange.Server.AdvanceClockAsync(TimeSpan.FromDays(1));
        Assert.Empty((await _exchange.Server.AuditAsync()).Violations);
        await _vera.RestoreAsync();
    });

    private FixTrader Connect(FixService service) =>
        new(_exchange.Key("vera"), _exchange.FixPort(service), service, _exchange.WallClock);

    /// <summary>Spoils any field, and gives the frame its right length and checksum again.</summary>
    private string SpoilHeader(byte[] frame)
    {
        string[] fields = TextOf(frame).Split('\u0001')[2..^2];
        string body = _fuzzer.Pairs(
            string.Join('\u0001', fields), '\u0001', ["43=Y", "122=20270101-00:00:00", "95=3", "50=a", "97=Y"]);
        string start = $"8=FIXT.1.1\u00019={body.Length + 1}\u0001{body}\u0001";
        return $"{start}10={start.Sum(letter => letter) % 256:000}\u0001";
    }
}
