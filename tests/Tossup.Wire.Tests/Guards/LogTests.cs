using System.Collections.Concurrent;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using Tossup.Fix;
using Tossup.Wire.Tests.Fix;
using Tossup.Wire.Tests.Rest;
using Tossup.Wire.Tests.Sandbox;
using Tossup.Wire.Tests.WebSocket;

namespace Tossup.Wire.Tests.Guards;

/// <summary>What an operator reads: standard error, the two commands, and the replies that the console shows.</summary>
[InProcess]
public sealed class LogTests : IAsyncLifetime
{
    private const string Forgery = "\r\nFORGED\u001b[2J\u009b2J\u0007\u202e\u2066\u2028\u0085";
    private const int EnoughForAFinding = 5;

    private readonly ConcurrentQueue<string> _printed = [];
    private TestExchange _exchange = null!;

    public async ValueTask InitializeAsync() => _exchange = await TestExchange.StartAsync(
        $$"""{ "markets": [{ "ticker": "{{Trading.Heat}}" }] }""",
        alter: options => options with { OnRefusal = _printed.Enqueue });

    public ValueTask DisposeAsync() => _exchange.DisposeAsync();

    [Fact]
    public async Task No_secret_is_shown_wherever_a_client_puts_it()
    {
        string token = _exchange.Server.ControlToken, pem = File.ReadAllText(_exchange.Key("bob", 2).PrivateKeyFile);
        Dictionary<string, string> signed = Listener.Sign(_exchange, _exchange.Key("alice", 2));
        string signature = signed["KALSHI-ACCESS-SIGNATURE"];
        using FixTrader trader = Connect();
        byte[] logon = trader.Logon("98=0|108=30|141=Y|1137=9|554=open-sesame");
        await trader.SendsBytes(logon).HangsUp();
        RestReply generated = await Alice.PostAsync("/api_keys/generate", """{ "name": "new", "key_type": "ed25519" }""");
        await Alice.GetAsync($"/portfolio/balance?KALSHI-ACCESS-SIGNATURE={Uri.EscapeDataString(signature)}");
        await Alice.PostAsync("/api_keys", $$"""{ "name": "mistake", "public_key": "{{JsonEncodedText.Encode(pem)}}" }""");
        await SayEverywhereAsync(token, signed);

        string shown = string.Concat(await ShownAsync());
        string[] secrets =
        [
            token, signature, Uri.EscapeDataString(signature), "open-sesame", pem.Split('\n')[1].Trim(),
            Regex.Match(Encoding.ASCII.GetString(logon), "\u000196=([^\u0001]+)").Groups[1].Value,
            generated.Json.Text("private_key").Split('\n')[1].Trim(),
        ];
        // JSON may escape a plus sign, so a piece between such signs is looked for.
        Assert.All(secrets, secret => Assert.DoesNotContain(secret.Split('+', '/').MaxBy(piece => piece.Length)!, shown));
        Assert.Contains("[hidden]", shown);
    }

    [Fact]
    public async Task A_clients_text_cannot_start_a_line_steer_a_terminal_or_turn_the_text_around()
    {
        await SayEverywhereAsync(Forgery, Listener.Sign(_exchange, _exchange.Key("alice", 2)));
        await Alice.PostAsync(Trading.V2, "\u0001" + Forgery.Replace("\r\n", ""));

        string[] shown = await ShownAsync();
        Assert.Contains(shown, text => text.Contains("FORGED"));
        Assert.All(shown, text => Assert.DoesNotMatch(@"[\p{Cc}\p{Cf}\p{Zl}\p{Zp}-[\n\t]]|(?m:^[ <>!]*FORGED)", text));
    }

    private RestClient Alice => _exchange.Rest("alice", key: 2);

    private FixTrader Connect() => new(_exchange.Key("alice", 2), _exchange.FixPort(), FixService.KalshiNR, _exchange.WallClock);

    private static IEnumerable<string> TextsOf(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Object => value.EnumerateObject().SelectMany(field => TextsOf(field.Value)),
        JsonValueKind.Array => value.EnumerateArray().SelectMany(TextsOf),
        _ => [value.ToString()],
    };

    private async Task SayEverywhereAsync(string text, Dictionary<string, string> signed)
    {
        (string inJson, string inUrl) = ($"{JsonEncodedText.Encode(text)}", Uri.EscapeDataString(text));
        string inFix = Encoding.Latin1.GetString(Encoding.UTF8.GetBytes(text));
        using var listener = new Listener(_exchange);
        await listener.ConnectAsync(signed);
        for (int i = 0; i < EnoughForAFinding; i++)
        {
            await listener.AsksFor("trade", $""" "market_ticker": "{inJson}" """);
            await Alice.PostAsync(Trading.V2, Trading.Order($""" "ticker": "{inJson}" """));
            await Alice.GetAsync($"/markets/{inUrl}?limit={inUrl}");
            await _exchange.Anonymous.GetAsync($"/{inUrl}");
            using FixTrader stranger = Connect(), trader = Connect();
            stranger.SenderCompID = inFix;
            await stranger.LogsOn("98=0|108=30|141=Y|1137=9").HangsUp();
            trader.Symbol = inFix;
            await trader.LogsOn("98=0|108=30|141=Y|1137=9").Buys("a", 1, at: 40).Sends($"35=1|112={inFix}").Sends($"35={inFix}")
                .HangsUp();
        }

        await listener.CatchesUp();
    }

    private async Task<string[]> ShownAsync()
    {
        List<string> shown = [];
        foreach (string call in new[] { "GET /requests?decode=true", "GET /report", "GET /console/status" })
        {
            shown.AddRange(TextsOf((await _exchange.ControlAsync(call)).Json));
        }

        shown.Add((await CommandLine.RunAsync("requests", "--limit", "1000", "--home", _exchange.Home)).Output);
        shown.Add((await CommandLine.RunAsync("report", "--home", _exchange.Home)).Output);
        Assert.Contains("kept being refused", shown[^1]);
        Assert.NotEmpty(_printed);
        return [.. shown, .. _printed, .. _exchange.Notices];
    }
}
