using System.Text.Json;
using Tossup.Fix;
using Tossup.Hosting;
using Tossup.Wire.Tests.Durability;
using Tossup.Wire.Tests.Fix;
using Tossup.Wire.Tests.Rest;

namespace Tossup.Wire.Tests.Operating;

/// <summary>A venue with one market, and two members who brought their own keys.</summary>
internal static class RealMarket
{
    /// <summary>As a JSON string.</summary>
    public static readonly string PublicKey = $"\"{JsonEncodedText.Encode(FixtureStory.TestOnlyKey.PublicPem)}\"";

    public static readonly string Opening = $$"""
        { "markets": [{ "ticker": "{{Trading.Heat}}" }], "accounts": [{{Admission("maya")}}, {{Admission("tom")}}] }
        """;

    public static TossupOptions AsVenue(TossupOptions options) =>
        options with { Venue = true, ManualClock = false, Start = null, Seed = null, Scenarios = [] };

    public static Task<TestExchange> StartAsync(string dataFolder, string? scenario = null) => TestExchange.StartAsync(
        dataFolder: dataFolder,
        alter: options => AsVenue(options) with { Scenarios = scenario is null ? [] : [TossupScenario.FromJson(scenario)] });

    /// <summary>What <c>tossup serve</c> says when it does not start.</summary>
    public static async Task<string> RefusalToServeAsync(string home, params string[] flags)
    {
        CommandResult result = await CommandLine.RunAsync(["serve", "--port", "0", "--fix-port", "0", "--home", home, .. flags]);
        Assert.True(result is { ExitCode: 1 or 2, Output: "" }, $"{result}");
        return result.Error;
    }

    public static RestClient Member(this TestExchange venue, string name) => new(venue, KeyOf(name));

    public static async Task<FixTrader> LogOnAsync(string name, int port)
    {
        var trader = new FixTrader(KeyOf(name), port, FixService.KalshiNR, TimeProvider.System);
        await trader.LogsOn("98=0|108=30|141=Y|1137=9|21011=Y").Hears("35=A");
        return trader;
    }

    private static TestKey KeyOf(string name) => new($"{name}-key", PrivateKeyFile: "", FixtureStory.TestOnlyKey);

    private static string Admission(string name) => $$"""
        { "name": "{{name}}", "balance_dollars": "100", "tier": "premier",
          "keys": [{ "id": "{{name}}-key", "public_key": {{PublicKey}} }] }
        """;
}
