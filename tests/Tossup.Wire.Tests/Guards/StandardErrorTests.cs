using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Tossup.Fix;
using Tossup.Operations;
using Tossup.Venue;
using Tossup.Wire.Tests.Cli;
using Tossup.Wire.Tests.Fix;

namespace Tossup.Wire.Tests.Guards;

/// <summary>The log of the real program, after a stranger and a careless operator have had their say.</summary>
public sealed class StandardErrorTests
{
    private const string Forgery = "\r\ntossup: FORGED\",\"level\":\"FORGED\"}\n{\"event\":\"FORGED\u001b[2J\u009b\u202e\u2028";
    private const string Signature = "c2lnbmVkIGJ5IGEgbWVtYmVy";

    [Theory]
    [InlineData("text", false)]
    [InlineData("text", true)]
    [InlineData("json", false)]
    [InlineData("json", true)]
    public async Task It_holds_no_secret_and_no_line_of_a_clients(string format, bool isVenue)
    {
        using var folder = new TemporaryFolder();
        string scenario = folder.Save("opening.json", """{ "markets": [{ "ticker": "A" }], "accounts": [] }""");
        using var serve = TossupProcess.Serve(
            folder.Path, "--scenario", scenario, "--data", "state", "--log-format", format, $"--venue={isVenue}");
        await serve.WelcomeAsync();
        ReadyFile ready = ReadyFile.Read(folder[".tossup"])!;
        var key = SigningKey.Generate(KeyType.Ed25519);

        await SayEverywhereAsync(ready, key, $"{Forgery} {ready.ControlToken}");

        string log = (await serve.SignalAsync("TERM")).Error;
        foreach (string secret in (string[])[ready.ControlToken, Signature, key.PrivatePem.Split('\n')[1].Trim()])
        {
            // JSON may escape a plus sign, so a piece between such signs is looked for.
            Assert.DoesNotContain(secret.Split('+', '/').MaxBy(piece => piece.Length)!, log);
        }

        string[] lines = log.Split(Environment.NewLine, StringSplitOptions.RemoveEmptyEntries);
        string[] texts = format == "json" ? [.. lines.SelectMany(TextsOf)] : lines;
        Assert.All(texts, text => Assert.DoesNotMatch(@"[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]|^(tossup: )?FORGED", text));
        Assert.Contains(texts, text => text.Contains("FORGED") && text.Contains("refused"));
        Assert.Equal(isVenue, texts.Any(text => text.Contains("FORGED") && text.Contains("control call")));
    }

    // A field that came twice would be refused here.
    private static IEnumerable<string> TextsOf(string line) => JsonNode.Parse(line)!.AsObject().Select(field => $"{field.Value}");

    private static async Task SayEverywhereAsync(ReadyFile ready, SigningKey key, string text)
    {
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { Timeout = TestExchange.Deadline };
        string inUrl = Uri.EscapeDataString(text);
        (await http.GetAsync($"{ready.Rest}/markets?limit={inUrl}&KALSHI-ACCESS-SIGNATURE={Signature}")).Dispose();
        (await http.GetAsync($"{ready.Rest}/markets/{inUrl}")).Dispose();
        (await http.PostAsync($"{ready.Control}/markets/{inUrl}/close", content: null)).Dispose();

        http.DefaultRequestHeaders.Authorization = new("Bearer", ready.ControlToken);
        using var mistake = new StringContent($"{text} {JsonEncodedText.Encode(key.PrivatePem)}");
        (await http.PostAsync($"{ready.Control}/markets/A/settle", mistake)).Dispose();

        using var stranger = new FixTrader(
            new TestKey(Encoding.Latin1.GetString(Encoding.UTF8.GetBytes(text)), "", key),
            ready.FixPorts[nameof(FixService.KalshiNR)],
            FixService.KalshiNR,
            TimeProvider.System);
        await stranger.LogsOn($"98=0|108=30|141=Y|1137=9|554={Signature}").HangsUp();
    }
}
