using System.Diagnostics;
using System.Text.Json;
using System.Text.RegularExpressions;
using Tossup.Wire.Tests.Rest;
using Tossup.Wire.Tests.WebSocket;

namespace Tossup.Wire.Tests.Traffic;

/// <summary>Runs docs/recipes.md as a reader would: each recipe in Bash, against an exchange of its own.</summary>
[Slow]
public sealed class RecipeTests
{
    private static readonly string[] Sections = File.ReadAllText(Checkout.PathOf("docs/recipes.md")).Split("\n## ");

    public static TheoryData<string> Titles => [.. Sections[1..].Select(section => section.Split('\n')[0])];

    /// <summary>Defines the tossup command in a shell.</summary>
    internal static string TossupFunction => $$"""tossup() { {{NativeBinary.ShellCommand}} "$@"; }""";

    [Theory]
    [MemberData(nameof(Titles))]
    public async Task A_recipe_prints_what_the_page_shows(string title)
    {
        string recipe = Sections.Single(section => section.StartsWith($"{title}\n", StringComparison.Ordinal));
        await using TestExchange exchange =
            await TestExchange.StartAsync(dialect: recipe.Contains("`--dialect 2026-11`") ? "2026-11" : "classic");
        using Listener? bot = recipe.Contains("First subscribe as alice") ? await SubscribeAsync(exchange) : null;

        string output = await RunAsync($"{TossupFunction}\n{Block(Sections[0], "sh")}{Block(recipe, "sh")}", exchange.Home);

        Assert.Matches($"^{Regex.Escape(Block(recipe, "text")).Replace(@"\.\.\.", ".+")}$", output);
        if (bot is null) return;

        List<JsonElement> frames = [];
        while (frames.Count < 3) frames.Add(await TrafficStory.NextFrame(bot));
        Assert.Equal(
            ["2", "4"], frames.Where(frame => frame.Text("type") == "orderbook_delta").Select(frame => frame.Text("seq")));
        Assert.Contains(
            frames.Single(frame => frame.Text("type") == "fill").Text("msg", "trade_id"), output, StringComparison.Ordinal);
    }

    private static string Block(string section, string language) =>
        Assert.Single(Regex.Matches(section, $"```{language}\n(.+?)```", RegexOptions.Singleline)).Groups[1].Value;

    private static async Task<Listener> SubscribeAsync(TestExchange exchange)
    {
        var bot = new Listener(exchange);
        await bot.ConnectAsync(Listener.Sign(exchange, exchange.Key("alice")));
        await bot.Subscribes("fill");
        await bot.Subscribes("orderbook_delta", $""" "market_ticker": "{Trading.Heat}" """);
        await bot.Hears("orderbook_snapshot");
        return bot;
    }

    private static async Task<string> RunAsync(string script, string home)
    {
        string[] folders = Environment.GetEnvironmentVariable("PATH")!.Split(Path.PathSeparator);
        string[] tools = ["bash", "jq", "curl", "openssl"];
        Checkout.Needs(
            tools.All(tool => folders.Any(folder => File.Exists(Path.Combine(folder, tool)))),
            "Recipes need bash, jq, curl and openssl.");

        var start = new ProcessStartInfo("bash", ["-c", script])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["TOSSUP_HOME"] = home },
        };
        using Process shell = Process.Start(start)!;
        try
        {
            string[] printed = await Task.WhenAll(shell.StandardOutput.ReadToEndAsync(), shell.StandardError.ReadToEndAsync())
                .WaitAsync(TestExchange.Deadline);
            return printed[0] is "" ? printed[1] : printed[0];
        }
        finally
        {
            shell.Kill(entireProcessTree: true);
        }
    }
}
