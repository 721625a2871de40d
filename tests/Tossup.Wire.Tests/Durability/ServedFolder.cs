using System.Text.Json;
using Tossup.Fix;
using Tossup.Venue;
using Tossup.Wire.Tests.Cli;
using Tossup.Wire.Tests.Fix;

namespace Tossup.Wire.Tests.Durability;

/// <summary>A data folder, and the real program serving it time after time.</summary>
internal sealed class ServedFolder : IDisposable
{
    private const string Scenario = $$"""
        { "markets": [{ "ticker": "{{FixTrader.Market}}" }], "accounts": [
            { "name": "maker", "balance_dollars": "100000", "keys": [{ "type": "ed25519" }, { "type": "ed25519" }] },
            { "name": "taker", "balance_dollars": "100000", "keys": [{ "type": "ed25519" }] },
            { "name": "bot", "balance_dollars": "100000", "keys": [{ "type": "ed25519" }] }] }
        """;

    private readonly TemporaryFolder _folder = new();
    private TossupProcess? _process;
    private JsonElement _ready;

    public string Data => _folder["state"];

    public Uri Health => new(new Uri(_ready.GetProperty("rest").GetString()!), "/healthz");

    public string Home => _folder[".tossup"];

    /// <summary>More options for <c>tossup serve</c>.</summary>
    public string[] Options { get; set; } = [];

    public async Task StartAsync(params string[] launcher)
    {
        string scenario = _folder.Save("scenario.json", Scenario);
        _process = new TossupProcess(
            launcher,
            _folder.Path,
            ["serve", "--port", "0", "--fix-port", "0", "--data", Data, "--scenario", scenario, .. Options]);
        await _process.WelcomeAsync();
        ReadReadyFile();
    }

    public void ReadReadyFile() => _ready = JsonElement.Parse(File.ReadAllText(_folder[".tossup/ready.json"]));

    public void Signal(string signal) => _process!.Signal(signal);

    /// <summary>SIGKILL, or its like where there are no signals.</summary>
    public void Kill()
    {
        _process?.Dispose();
        _process = null;
    }

    public async Task<CommandResult> StopAsync()
    {
        CommandResult result = await _process!.SignalAsync("TERM");
        Kill();
        return result;
    }

    public int Port(FixService service) => _ready.GetProperty("fix").GetProperty(service.ToString()).GetInt32();

    public TestKey Key(string account, int index = 0)
    {
        JsonElement key = _ready.GetProperty("accounts").GetProperty(account).GetProperty("keys")[index];
        string file = key.GetProperty("private_key_file").GetString()!;
        return new TestKey(key.GetProperty("id").GetString()!, file, SigningKey.FromPem(File.ReadAllText(file)));
    }

    public async Task<FixTrader> LogOnAsync(string account, FixService service = FixService.KalshiNR, int key = 0)
    {
        var trader = new FixTrader(Key(account, key), Port(service), service, TimeProvider.System);
        (await trader.LogsOn("98=0|108=300|141=Y|1137=9|21011=Y").HearsNext()).ShouldHave("35=A");
        return trader;
    }

    public Task<CommandResult> RunAsync(params string[] args) => CommandLine.RunAsync([.. args, "--home", Home]);

    /// <summary>The bot offers one contract at 40 cents over REST.</summary>
    public Task<CommandResult> BotSellsAsync(string id) => RunAsync("rest", "--account", "bot", "POST", "/portfolio/orders", $$"""
        { "ticker": "{{FixTrader.Market}}", "side": "yes", "action": "sell", "count": 1, "yes_price": 40,
          "client_order_id": "{{id}}" }
        """);

    /// <summary>The rows of a table, from the journal alone.</summary>
    public JsonElement[] Export(ExportTable table)
    {
        var text = new StringWriter();
        DataFolder.Export(Data, table, ExportFormat.JsonLines, text);
        return [.. text.ToString().Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => JsonElement.Parse(line))];
    }

    public void Dispose()
    {
        Kill();
        _folder.Dispose();
    }
}
