using System.Text.Json;
using Tossup.Wire.Tests.Sandbox;

namespace Tossup.Wire.Tests.Cli;

public sealed class DataCommandTests : IDisposable
{
    private readonly TemporaryFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task An_operator_verifies_backs_up_and_exports_a_running_exchange_and_serves_the_backup()
    {
        string data = _folder["state"];
        await using TestExchange exchange = await TestExchange.StartAsync(dataFolder: data);
        await exchange.Rest("alice").BuyYesAsync("RAIN-TOMORROW", 5, 43);
        string hash = await exchange.HashAsync();

        Assert.EndsWith($"The state hash is {hash}.\n", (await CommandLine.RunAsync("data", "verify", "--data", data)).Output);
        Assert.Equal(0, (await CommandLine.RunAsync("data", "backup", "--data", data, "--to", _folder["copy"])).ExitCode);
        Assert.Contains(
            "\"alice\",0,,0,\"trade\",\"RAIN-TOMORROW\"",
            (await CommandLine.RunAsync("data", "export", "ledger", "--data", data)).Output);

        Dictionary<string, string> folder = new() { ["TOSSUP_DATA"] = data };
        var verified = JsonElement.Parse((await CommandLine.RunAsync(folder, "data", "verify", "--json")).Output);
        Assert.Equal((true, hash), (verified.GetProperty("ok").GetBoolean(), verified.GetProperty("state_hash").GetString()));
        Assert.StartsWith("{\"", (await CommandLine.RunAsync(folder, "data", "export", "fills", "--json")).Output);

        await using TestExchange restored = await TestExchange.StartAsync(dataFolder: _folder["copy"]);
        Assert.Equal(hash, await restored.HashAsync());
        Assert.Equal(1, (await restored.Rest("alice").GetAsync("/portfolio/fills")).Json.GetProperty("fills").GetArrayLength());
    }

    [Fact]
    public async Task An_export_that_fails_overwrites_nothing_and_leaves_no_half_of_a_file()
    {
        string taken = _folder.Save("fills.csv", "mine");
        string[] export = ["data", "export", "fills", "--data", _folder["absent"], "--output"];

        CommandResult overwrite = await CommandLine.RunAsync([.. export, taken]);
        CommandResult noJournal = await CommandLine.RunAsync([.. export, _folder["new.csv"]]);

        Assert.Equal((1, "mine"), (overwrite.ExitCode, await File.ReadAllTextAsync(taken)));
        Assert.Equal(new(1, "", $"tossup: {_folder["absent"]} is not a data folder: it has no journal.\n"), noJournal);
        Assert.False(File.Exists(_folder["new.csv"]));
    }
}
