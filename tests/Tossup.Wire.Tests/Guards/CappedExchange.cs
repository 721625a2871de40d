using System.Net;
using System.Net.Sockets;
using System.Net.WebSockets;
using System.Text;
using Tossup.Fix;
using Tossup.Operations;
using Tossup.Wire.Tests.Durability;
using Tossup.Wire.Tests.Fix;

namespace Tossup.Wire.Tests.Guards;

/// <summary>The real program with 256 MB of heap, and clients that send it bytes as they are.</summary>
internal sealed class CappedExchange : IDisposable
{
    // In hexadecimal. The native binary ignores a value that says so with 0x.
    public static readonly string[] Cap = ["env", "DOTNET_GCHeapHardLimit=10000000"];

    private readonly List<IDisposable> _clients = [];
    private TestKey? _bot;

    public ServedFolder Served { get; } = new() { Options = ["--dialect", "2026-11"] };
    public int HttpPort => Served.Health.Port;

    public string Bearer => $"Authorization: Bearer {ReadyFile.Read(Served.Home)!.ControlToken}\r\n";

    public static async Task<CappedExchange> StartAsync(params string[] launcher)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The cap is set through env.");
        var exchange = new CappedExchange();
        await exchange.Served.StartAsync([.. launcher, .. Cap]);
        return exchange;
    }

    /// <summary>All that comes until the exchange closes the connection, however it does.</summary>
    public static async Task<string> HearsToTheEnd(Socket socket)
    {
        using var heard = new MemoryStream();
        await ReadToTheEnd(socket, piece => heard.Write(piece));
        return Encoding.UTF8.GetString(heard.ToArray());
    }

    public static async Task ReadToTheEnd(Socket socket, Action<ArraySegment<byte>> take)
    {
        byte[] buffer = new byte[1 << 16];
        try
        {
            while (await socket.ReceiveAsync(buffer).WaitAsync(TestExchange.Deadline) is > 0 and int count)
            {
                take(new ArraySegment<byte>(buffer, 0, count));
            }
        }
        catch (SocketException)
        {
            // It was reset.
        }
    }

    public Socket Connect(int port, string text = "", IPAddress? from = null)
    {
        var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        _clients.Add(socket);
        if (from is not null) socket.Bind(new IPEndPoint(from, 0));
        socket.Connect(IPAddress.Loopback, port);
        // The exchange may refuse before it has taken all of it.
        if (text != "") _ = socket.SendAsync(Encoding.UTF8.GetBytes(text));
        return socket;
    }

    /// <param name="call">A method and a target.</param>
    public async Task<string> AskAsync(string call, string headers = "", string body = "", long? length = null)
    {
        using Socket socket = Connect(
            HttpPort,
            $"{call} HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\nContent-Type: application/json\r\n{headers}"
            + $"Content-Length: {length ?? body.Length}\r\n\r\n{body}");
        return await HearsToTheEnd(socket);
    }

    public Task<string> PostsAsync(string path, string body) => AskAsync(
        $"POST /trade-api/v2{path}",
        string.Concat(Sign($"POST/trade-api/v2{path}").Select(each => $"{each.Name}: {each.Value}\r\n")),
        body);

    /// <summary>If it is refused, the socket has the status.</summary>
    public async Task<ClientWebSocket> OpenSocketAsync()
    {
        var socket = new ClientWebSocket { Options = { Proxy = null, CollectHttpResponseDetails = true } };
        _clients.Add(socket);
        foreach ((string name, string value) in Sign("GET/trade-api/ws/v2")) socket.Options.SetRequestHeader(name, value);
        await socket.ConnectAsync(new Uri($"ws://127.0.0.1:{HttpPort}/trade-api/ws/v2"), default).WaitAsync(TestExchange.Deadline)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return socket;
    }

    /// <summary>A new client trades on FIX and on REST, and the exchange stops with a clean audit and no bug.</summary>
    public async Task<string> ShouldStillServeAsync()
    {
        using FixTrader taker = await Served.LogOnAsync("taker", FixService.KalshiNR);
        await taker.Buys("honest", 1, at: 40).Hears("35=8|150=0");
        Assert.StartsWith("HTTP/1.1 201", await PostsAsync(Rest.Trading.V2, Rest.Trading.Order(""" "side": "ask" """)));
        await taker.Hears("35=8|150=F");
        Assert.Contains("\"ok\":true", (await AskAsync("GET /tossup/v1/audit", Bearer)).Replace(" ", ""));
        _clients.ForEach(client => client.Dispose());

        CommandResult stopped = await Served.StopAsync();
        Assert.DoesNotContain("internal error", stopped.Error);
        Assert.Equal(0, stopped.ExitCode);
        return stopped.Error;
    }

    public void Dispose()
    {
        _clients.ForEach(client => client.Dispose());
        Served.Dispose();
    }

    private (string Name, string Value)[] Sign(string methodAndPath)
    {
        (TestKey key, string now) = (_bot ??= Served.Key("bot"), $"{DateTimeOffset.UtcNow.ToUnixTimeMilliseconds()}");
        string signature = Convert.ToBase64String(key.Signer.Sign(Encoding.UTF8.GetBytes(now + methodAndPath)));
        return [("KALSHI-ACCESS-KEY", key.Id), ("KALSHI-ACCESS-TIMESTAMP", now), ("KALSHI-ACCESS-SIGNATURE", signature)];
    }
}
