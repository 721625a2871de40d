using System.IO.Compression;
using System.Net;
using System.Net.Sockets;
using System.Net.WebSockets;
using System.Text;
using Tossup.Fix;
using Tossup.Wire.Tests.Cli;
using Tossup.Wire.Tests.Fix;
using static Tossup.Wire.Tests.Guards.CappedExchange;
using static Tossup.Wire.Tests.Rest.Trading;

namespace Tossup.Wire.Tests.Guards;

/// <summary>The limits of docs/limits.md, passed against the real program.</summary>
[Slow]
public sealed class LimitTests
{
    private const int Megabyte = 1 << 20;

    [Fact]
    public async Task What_is_too_large_or_too_slow_is_refused_in_words()
    {
        using CappedExchange exchange = await StartAsync();
        Socket silent = exchange.Connect(exchange.Served.Port(FixService.KalshiNR));
        Socket slow = exchange.Connect(exchange.HttpPort, "GET /healthz HTTP/1.1\r\n");
        Task<string> trickle = exchange.AskAsync($"POST /trade-api/v2{V2}", body: "{", length: 10_000);

        await PassesTheLimitsOfHttp(exchange);
        await PassesTheLimitsOfWebSockets(exchange);
        await PassesTheLimitsOfFix(exchange);

        Assert.Equal("", await HearsToTheEnd(silent));
        Assert.StartsWith("HTTP/1.1 408", await HearsToTheEnd(slow));
        Assert.StartsWith("HTTP/1.1 4", await trickle);
        await exchange.ShouldStillServeAsync();
    }

    [Fact]
    public async Task A_flood_of_strangers_closes_only_its_own_connections()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Only there is all of 127/8 loopback.");
        using CappedExchange exchange = await StartAsync();
        using FixTrader maker = await exchange.Served.LogOnAsync("maker");
        ClientWebSocket subscriber = await exchange.OpenSocketAsync();
        Socket elsewhere = exchange.Connect(exchange.HttpPort, from: IPAddress.Parse("127.0.0.2"));

        Socket first = exchange.Connect(exchange.HttpPort);
        for (int i = 0; i < 2_200; i++) exchange.Connect(exchange.HttpPort);
        int fixPort = exchange.Served.Port(FixService.KalshiNR);
        for (int i = 0; i < 1_000; i++) exchange.Connect(fixPort, "8=FIXT.1.1\u00019=60000\u0001");
        // Held whole, these would be more than the heap.
        string upload =
            $"POST /trade-api/v2{V2} HTTP/1.1\r\nHost: a\r\nContent-Length: {Megabyte}\r\n\r\n{new string(' ', Megabyte - 1)}";
        for (int i = 0; i < 300; i++) exchange.Connect(exchange.HttpPort, upload);

        Assert.Equal("", await HearsToTheEnd(first));
        elsewhere.Send("GET /healthz HTTP/1.1\r\nHost: a\r\nConnection: close\r\n\r\n"u8);
        Assert.StartsWith("HTTP/1.1 200", await HearsToTheEnd(elsewhere));
        await maker.Hears();
        Assert.Contains("subscribed", await AnswerTo(subscriber, Subscription(["A"])));
        Assert.Contains("over 2048 HTTP connections have shown no key", await exchange.ShouldStillServeAsync());
    }

    [Fact]
    public async Task A_crowd_that_connects_at_once_is_let_in_even_where_a_process_has_4096_files()
    {
        using CappedExchange exchange = await StartAsync("sh", "-c", "ulimit -n 4096 && exec \"$@\"", "sh");
        int fixPort = exchange.Served.Port(FixService.KalshiNR);
        using var first = new FixTrader(exchange.Served.Key("maker"), fixPort, FixService.KalshiNR, TimeProvider.System);
        for (int i = 0; i < 100; i++) exchange.Connect(fixPort);
        using FixTrader last = await exchange.Served.LogOnAsync("maker", key: 1);
        await first.LogsOn("98=0|108=300|141=Y|1137=9").Hears("35=A");

        ClientWebSocket[] sockets = await Task.WhenAll(Enumerable.Range(0, 1_000).Select(_ => exchange.OpenSocketAsync()));

        Assert.All(sockets, socket => Assert.Equal(WebSocketState.Open, socket.State));
        Assert.DoesNotContain("have shown no key", await exchange.ShouldStillServeAsync());
    }

    [Fact]
    public async Task With_few_files_to_spare_it_takes_fewer_connections_and_says_when_it_is_full()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Only there is the limit known.");
        using CappedExchange exchange = await StartAsync("sh", "-c", "ulimit -n 600 && exec \"$@\"", "sh");
        List<ClientWebSocket> sockets = [];
        do sockets.Add(await exchange.OpenSocketAsync());
        while (sockets[^1].State == WebSocketState.Open && sockets.Count < 600);

        Assert.Equal(HttpStatusCode.TooManyRequests, sockets[^1].HttpStatusCode);
        using var late = new FixTrader(
            exchange.Served.Key("maker"), exchange.Served.Port(FixService.KalshiNR), FixService.KalshiNR, TimeProvider.System);
        await late.LogsOn("98=0|108=30|141=Y|1137=9").IsLoggedOut("Too many connections");
        Assert.StartsWith("HTTP/1.1 201", await exchange.PostsAsync(V2, Order(""" "price": "0.01" """)));

        foreach (ClientWebSocket open in sockets[..^1]) await open.CloseAsync(WebSocketCloseStatus.NormalClosure, "", default);
        for (int i = 0; i < 700; i++) await Task.WhenAll(exchange.Connect(exchange.HttpPort).SendAsync("G"u8.ToArray()), Pace(i));
        await exchange.ShouldStillServeAsync();

        // The exchange has closed the surplus by the time that it answers one who came later.
        Task Pace(int count) => count % 10 == 0 ? exchange.AskAsync("GET /healthz") : Task.CompletedTask;
    }

    [Theory]
    [InlineData("--scenario", "/dev/zero", "a scenario is at most 32 MB")]
    [InlineData("--replay", "endless.gz", "this object has not ended after 16 MB")]
    public async Task An_endless_file_is_refused_in_one_line(string option, string file, string cause)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The cap is set through env.");
        using var folder = new TemporaryFolder();
        using (var packed = new GZipStream(File.Create(folder["endless.gz"]), CompressionLevel.Fastest))
        {
            packed.Write("{\"type\":\""u8);
            byte[] filler = Encoding.ASCII.GetBytes(new string('a', Megabyte));
            for (int i = 0; i < 300; i++) packed.Write(filler);
        }

        using var serve = new TossupProcess(Cap, folder.Path, ["serve", "--port", "0", "--fix-port", "0", option, file]);

        CommandResult result = await serve.ExitAsync();
        Assert.NotEqual(0, result.ExitCode);
        Assert.EndsWith(cause, result.Error.Trim());
    }

    private static async Task PassesTheLimitsOfHttp(CappedExchange exchange)
    {
        const string Markets = "GET /trade-api/v2/markets?tickers=";
        Assert.StartsWith("HTTP/1.1 200", await exchange.AskAsync(Markets + string.Join(',', Names(0, 1_000, length: 30))));
        Assert.StartsWith("HTTP/1.1 414", await exchange.AskAsync(Markets + new string('A', 33_000)));
        Assert.StartsWith("HTTP/1.1 431", await exchange.AskAsync(Markets, $"Filler: {new string('a', 33_000)}\r\n"));
        Assert.StartsWith("HTTP/1.1 431", await exchange.AskAsync(Markets, string.Concat(Enumerable.Repeat("A: b\r\n", 101))));

        Assert.StartsWith("HTTP/1.1 201", await exchange.PostsAsync(V2, Order(""" "price": "0.01" """).PadRight(Megabyte)));
        Assert.Contains("the body is over 1048576 bytes", await exchange.PostsAsync(V2, Order().PadRight(Megabyte + 1)));
        Assert.Contains("nests more than 64 deep", await exchange.PostsAsync(V2, Nested(100_000)));
        Assert.Contains(
            "too_many_orders_in_batch", await exchange.PostsAsync($"{V2}/batched", Batch(Enumerable.Repeat(Order(), 5_000))));
        Assert.StartsWith("HTTP/1.1 400", await exchange.PostsAsync($"{V2}/batched", Batch(Enumerable.Repeat("{}", 340_000))));

        Assert.StartsWith("HTTP/1.1 413", await exchange.AskAsync("POST /tossup/v1/faults", exchange.Bearer, length: 65_537));
        Assert.StartsWith(
            "HTTP/1.1 413", await exchange.AskAsync("POST /tossup/v1/scenario", exchange.Bearer, length: 33 * Megabyte));
        Assert.Contains("depth of 64", await exchange.AskAsync("POST /tossup/v1/scenario", exchange.Bearer, Nested(100_000)));

        for (int added = 0; added <= 1_000; added++)
        {
            const string Fault = """{ "on": "rest", "match": "GET /series", "do": "fail" }""";
            string answer = await exchange.AskAsync("POST /tossup/v1/faults", exchange.Bearer, Fault);
            Assert.Contains(added < 1_000 ? "HTTP/1.1 200" : "too_many_faults", answer);
        }
    }

    private static async Task PassesTheLimitsOfWebSockets(CappedExchange exchange)
    {
        ClientWebSocket socket = await exchange.OpenSocketAsync();
        Assert.Contains("at most 64 deep", await AnswerTo(socket, Nested(100_000)));
        Assert.Contains("1 to 200 characters", await AnswerTo(socket, Subscription(Names(0, 1, length: 201))));
        string sids = string.Join(',', Enumerable.Range(1, 1_001));
        Assert.Contains("at most 1000", await AnswerTo(socket, $$$"""{"cmd":"unsubscribe","params":{"sids":[{{{sids}}}]}}"""));
        for (int sent = 0; sent < 40_000; sent += 4_000)
        {
            string answer = await AnswerTo(await exchange.OpenSocketAsync(), Subscription(Names(sent, 4_000, length: 200)));
            Assert.Contains(sent < 20_000 ? "subscribed" : "20000 markets that are not listed", answer);
        }

        await AnswerTo(socket, new string(' ', Megabyte + 1));
        Assert.Equal(WebSocketCloseStatus.MessageTooBig, socket.CloseStatus);
    }

    private static async Task PassesTheLimitsOfFix(CappedExchange exchange)
    {
        using FixTrader watcher = await exchange.Served.LogOnAsync("maker", FixService.KalshiMD);
        await watcher.Sends(Watch(Names(0, 4_096, length: 5))).Hears("35=3|371=9");
        await watcher.Sends(Watch(Names(0, 1_001, length: 5))).Hears("35=Y|58=A request may name 1000 symbols at most");
        for (int sent = 0; sent < 20_000; sent += 1_000) watcher.Sends(Watch(Names(sent, 1_000, length: 50)));
        await watcher.Sends(Watch([Heat])).Hears();
        await watcher.Sends(Watch(["MORE"])).Hears("35=Y|58=Symbols that are not listed may bring a session to 20000 at most");
        await watcher.SendsBytes("8=FIXT.1.1\u00019=2000000000\u0001"u8).IsLoggedOut("the limit is 64 KB");

        static string Watch(string[] symbols) => $"35=V|263=1|267=1|269=2|146={symbols.Length}|55={string.Join("|55=", symbols)}";
    }

    private static string[] Names(int from, int count, int length) =>
        [.. Enumerable.Range(from, count).Select(number => $"{number}".PadLeft(length, 'T'))];

    private static string Nested(int depth) => $"{{\"a\":{new string('[', depth)}{new string(']', depth)}}}";

    private static string Subscription(string[] tickers) =>
        $$$"""{"cmd":"subscribe","params":{"channels":["trade"],"market_tickers":["{{{string.Join("\",\"", tickers)}}}"]}}""";

    private static async Task<string> AnswerTo(ClientWebSocket socket, string command)
    {
        using var deadline = new CancellationTokenSource(TestExchange.Deadline);
        byte[] answer = new byte[1_024];
        await socket.SendAsync(Encoding.UTF8.GetBytes(command), WebSocketMessageType.Text, endOfMessage: true, deadline.Token);
        return Encoding.UTF8.GetString(answer, 0, (await socket.ReceiveAsync(answer, deadline.Token)).Count);
    }
}
