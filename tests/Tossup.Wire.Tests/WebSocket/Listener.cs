using System.Globalization;
using System.Net.WebSockets;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using Tossup.Wire.Tests.Rest;

namespace Tossup.Wire.Tests.WebSocket;

/// <summary>A client on a real socket. It reads only when asked to, and checks each frame's form and seq.</summary>
internal sealed partial class Listener(TestExchange exchange) : IDisposable
{
    private readonly Dictionary<long, long> _lastSeq = [];
    private readonly HashSet<string> _checked = [];
    private readonly byte[] _buffer = new byte[1 << 16];
    private int _lastId;

    public ClientWebSocket Socket { get; } = new() { Options = { Proxy = null, CollectHttpResponseDetails = true } };

    public static Dictionary<string, string> Sign(TestExchange exchange, TestKey key, string path = "/trade-api/ws/v2")
    {
        string timestamp = exchange.WallClock.GetUtcNow().ToUnixTimeMilliseconds().ToString(CultureInfo.InvariantCulture);
        return new()
        {
            ["KALSHI-ACCESS-KEY"] = key.Id,
            ["KALSHI-ACCESS-SIGNATURE"] =
                Convert.ToBase64String(key.Signer.Sign(Encoding.UTF8.GetBytes($"{timestamp}GET{path}"))),
            ["KALSHI-ACCESS-TIMESTAMP"] = timestamp,
        };
    }

    public Task ConnectAsync(Dictionary<string, string> headers)
    {
        foreach ((string name, string value) in headers) Socket.Options.SetRequestHeader(name, value);
        return Socket.ConnectAsync(exchange.Server.WebSocketAddress, default).WaitAsync(TestExchange.Deadline);
    }

    public Task SendsText(string text) =>
        Socket.SendAsync(Encoding.UTF8.GetBytes(text), WebSocketMessageType.Text, endOfMessage: true, default)
            .WaitAsync(TestExchange.Deadline);

    /// <summary>Commands are numbered from 1.</summary>
    public Task Sends(string command, string parameters = "") =>
        SendsText($$"""{ "id": {{++_lastId}}, "cmd": "{{command}}", "params": { {{parameters}} } }""");

    public Task AsksFor(string channel, string more = "") =>
        Sends("subscribe", $""" "channels": ["{channel}"] {(more == "" ? "" : ",")} {more} """);

    /// <summary>Starts a subscription, and hears it confirmed.</summary>
    public async Task<Listener> Subscribes(string channel, string more = "")
    {
        await AsksFor(channel, more);
        await Hears("subscribed", $""" "channel": "{channel}" """, $""" "id": {_lastId} """);
        return this;
    }

    public Task Updates(string action, string more, int sid = 1) =>
        Sends("update_subscription", $""" "sids": [{sid}], "action": "{action}" {(more == "" ? "" : ",")} {more} """);

    /// <summary>Checks the next frame by some fields of its "msg" and of its top level, and returns the "msg".</summary>
    public async Task<JsonElement> Hears(string type, string body = "", string top = "")
    {
        JsonElement frame = (await HearsNext()).ShouldHave($$"""{ "type": "{{type}}" }""").ShouldHave($"{{{top}}}");
        return frame.TryGetProperty("msg", out JsonElement message) && message.ValueKind == JsonValueKind.Object
            ? message.ShouldHave($"{{{body}}}")
            : message;
    }

    public Task<JsonElement> HearsError(int code, string top = "") => Hears("error", $""" "code": {code} """, top);

    public Task<JsonElement> HearsDelta(string side, string price, string change) =>
        Hears("orderbook_delta", $""" "side": "{side}", "price_dollars": "{price}", "delta_fp": "{change}" """);

    public async Task HearsNothing() => Assert.Empty(await CatchesUp());

    /// <summary>Every frame that is due. A command is answered after all that happened before it, so one marks the end.</summary>
    public async Task<List<JsonElement>> CatchesUp()
    {
        await Sends("list_subscriptions");
        List<JsonElement> frames = [];
        while (true)
        {
            JsonElement frame = await HearsNext();
            if (frame.TryGetProperty("id", out JsonElement id) && id.GetInt32() == _lastId) return frames;
            frames.Add(frame);
        }
    }

    public async Task HearsClose(WebSocketCloseStatus status)
    {
        Assert.Null(await ReadAsync());
        Assert.Equal(status, Socket.CloseStatus);
        await Socket.CloseOutputAsync(status, "", default).WaitAsync(TestExchange.Deadline);
    }

    public async Task<JsonElement> HearsNext()
    {
        string text = await ReadAsync() ?? throw new InvalidOperationException($"Closed: {Socket.CloseStatusDescription}");
        var frame = JsonElement.Parse(text, new JsonDocumentOptions { AllowDuplicateProperties = false });
        if (frame.TryGetProperty("seq", out JsonElement seq))
        {
            long sid = frame.GetProperty("sid").GetInt64();
            Assert.Equal(_lastSeq[sid] = _lastSeq.GetValueOrDefault(sid) + 1, seq.GetInt64());
        }

        // A flood repeats one frame, and that is checked once.
        if (KalshiFrames.ArePresent && _checked.Add(Counters().Replace(text, "$1")))
        {
            string[] faults = KalshiFrames.Faults(exchange.Dialect, frame);
            Assert.True(faults is [], $"{string.Join('\n', faults)}\nin {text}");
        }

        return frame;
    }

    public void Dispose() => Socket.Dispose();

    private async Task<string?> ReadAsync()
    {
        using var message = new MemoryStream();
        while (true)
        {
            WebSocketReceiveResult part = await Socket.ReceiveAsync(_buffer, default).WaitAsync(TestExchange.Deadline);
            if (part.MessageType == WebSocketMessageType.Close) return null;

            Assert.Equal(WebSocketMessageType.Text, part.MessageType);
            message.Write(_buffer, 0, part.Count);
            if (part.EndOfMessage) return Encoding.UTF8.GetString(message.ToArray());
        }
    }

    [GeneratedRegex(@"(""(?:seq|id)"":)\d+")]
    private static partial Regex Counters();
}
