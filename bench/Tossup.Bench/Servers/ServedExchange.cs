using System.Net.Http.Headers;
using System.Text;
using System.Text.Json;
using Tossup.Fix.Load;
using Tossup.Venue;

namespace Tossup.Bench;

internal sealed record Signer(string Id, SigningKey Key)
{
    /// <summary>The three headers that sign a request for the next 30 seconds. The body is not signed.</summary>
    public (string Name, string Value)[] Sign(string method, string path)
    {
        string now = $"{DateTimeOffset.UtcNow.ToUnixTimeMilliseconds()}";
        string signature = Convert.ToBase64String(Key.Sign(Encoding.UTF8.GetBytes(now + method + path)));
        return [("KALSHI-ACCESS-KEY", Id), ("KALSHI-ACCESS-TIMESTAMP", now), ("KALSHI-ACCESS-SIGNATURE", signature)];
    }

    public string HeaderLines(string method, string path) =>
        string.Concat(Sign(method, path).Select(header => $"{header.Name}: {header.Value}\r\n"));
}

/// <summary><c>tossup serve</c>, reached only as any client could reach it.</summary>
internal sealed class ServedExchange : IDisposable
{
    public const string Rest = "/trade-api/v2";

    private readonly HttpClient _http = new(new SocketsHttpHandler { UseProxy = false }) { Timeout = ServerProcess.Patience };
    private JsonElement _ready;

    /// <param name="scenario">Its text. Null serves the demo.</param>
    /// <param name="data">The --data folder, if any.</param>
    public ServedExchange(Lab lab, Build build, string? scenario, string? data = null)
    {
        List<string> options = ["--home", lab.Home, "--fix-port", "0"];
        if (data is not null) options.AddRange("--data", data);
        if (scenario is not null)
        {
            options.AddRange("--scenario", lab.NewPath());
            File.WriteAllText(options[^1], scenario);
        }

        Process = new ServerProcess(build.Tossup, ["serve", .. options, "--port"]);
        StartTime = Process.FirstReply();
        Process.Await(() => TryRead(Path.Combine(lab.Home, "ready.json")));
        _http.BaseAddress = new Uri($"http://{ServerProcess.Host}:{Process.Port}");
    }

    public ServerProcess Process { get; }

    /// <summary>From starting the process to its first reply.</summary>
    public TimeSpan StartTime { get; }

    public static ServedExchange ForLoad(Lab lab, Build build, string? data, int connections = 1) =>
        new(lab, build, LoadScenario.Json(connections), data);

    public Signer Signer(string account, int key = 0)
    {
        JsonElement card = _ready.GetProperty("accounts").GetProperty(account).GetProperty("keys")[key];
        string pem = File.ReadAllText($"{card.GetProperty("private_key_file")}");
        return new Signer($"{card.GetProperty("id")}", SigningKey.FromPem(pem));
    }

    public FixDriver LogOn(Mix mix, int connection = 0) => new(
        Process,
        _ready.GetProperty("fix").GetProperty("KalshiNR").GetInt32(),
        Signer(LoadScenario.Account, connection),
        new OrderFlow(mix, LoadScenario.MarketOf(connection), LoadScenario.Customer),
        trades: true);

    /// <summary>A read of the past, which the exchange answers once its history has all that it has acknowledged.</summary>
    public Task HistoryCaughtUpAsync() => SendAsync(HttpMethod.Get, $"{Rest}/markets/trades?limit=1", headers: []);

    public async Task<JsonElement> ControlAsync(HttpMethod method, string path, string? json = null) => JsonElement.Parse(
        await SendAsync(method, $"/tossup/v1{path}", [("Authorization", $"Bearer {_ready.GetProperty("control_token")}")], json));

    /// <summary>Speed is worth nothing if the books no longer balance.</summary>
    public async Task AuditAsync()
    {
        JsonElement audit = await ControlAsync(HttpMethod.Get, "/audit");
        if (!audit.GetProperty("ok").GetBoolean()) throw new InvalidDataException($"The audit failed: {audit}");
    }

    public async Task<byte[]> SendAsync(
        HttpMethod method, string path, (string Name, string Value)[] headers, string? json = null)
    {
        using var request = new HttpRequestMessage(method, path);
        foreach ((string name, string value) in headers) request.Headers.Add(name, value);
        if (json is not null) request.Content = new StringContent(json, new MediaTypeHeaderValue("application/json"));
        using HttpResponseMessage response = await _http.SendAsync(request);
        byte[] body = await response.Content.ReadAsByteArrayAsync();
        return response.IsSuccessStatusCode
            ? body
            : throw new IOException($"{method} {path} got {(int)response.StatusCode}: {Encoding.UTF8.GetString(body)}");
    }

    public void Dispose()
    {
        _http.Dispose();
        Process.Dispose();
    }

    // The home folder is shared, so the file may still be another exchange's.
    private bool TryRead(string readyFile)
    {
        if (!File.Exists(readyFile)) return false;

        _ready = JsonElement.Parse(File.ReadAllBytes(readyFile));
        return _ready.GetProperty("pid").GetInt32() == Process.Id;
    }
}
