using System.CommandLine;
using System.CommandLine.Parsing;
using System.Text.RegularExpressions;
using Tossup.Cli;

namespace Tossup.Wire.Tests.Cli;

/// <summary>What every command owes its user, so that a new one cannot be added without it.</summary>
public sealed class CommandTreeTests
{
    private static readonly Dictionary<string, Command> Tree = Walk("tossup", Commands.Root).ToDictionary();

    // The first three print no data, and ready.json speaks for them. The others print files in QuickFIX's formats.
    private static readonly string[] WithoutJson =
        ["tossup serve", "tossup run", "tossup cluster dev", "tossup fix config", "tossup fix dictionary"];

    public static TheoryData<string> Names => [.. Tree.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public async Task Its_help_describes_every_part_and_gives_examples_that_can_be_read(string name)
    {
        Command command = Tree[name];

        CommandResult help = await CommandLine.RunAsync([.. name.Split(' ')[1..], "--help"]);

        Assert.Equal((0, ""), (help.ExitCode, help.Error));
        Assert.DoesNotContain('\e', help.Output);
        Assert.All(command.Children.Append(command), part => Assert.False(string.IsNullOrEmpty(part.Description), part.Name));
        Assert.Contains($"Examples:\n  {name}", help.Output);
        Assert.All(command.Examples(), example => Assert.Empty(Commands.Root.Parse(WordsOf(example)).Errors));
        Assert.Equal(command.Action is not null && !WithoutJson.Contains(name), command.Options.Contains(JsonOutput.Option));
    }

    [Theory]
    [InlineData("tossup serve")]
    [InlineData("tossup run")]
    [InlineData("tossup cluster dev")]
    public async Task Each_option_that_starts_an_exchange_has_a_variable_in_the_help_and_the_manual(string name)
    {
        string help = (await CommandLine.RunAsync([.. name.Split(' ')[1..], "--help"])).Output;
        string manual = await File.ReadAllTextAsync(Checkout.PathOf("docs/commands.md"));

        Assert.All(Tree[name].Options.Append(ServerFinder.HomeOption), option =>
        {
            Assert.Contains($"TOSSUP_{option.Name[2..].Replace('-', '_').ToUpperInvariant()}]", help);
            Assert.Contains($"`{option.Name}", manual);
        });
    }

    [Fact]
    public async Task Of_the_variables_that_a_client_is_given_only_the_home_is_an_option()
    {
        await using TestExchange exchange = await TestExchange.StartAsync(alter: options => options with { Tls = true });
        string exported = (await CommandLine.RunAsync("env", "--format", "dotenv", "--home", exchange.Home)).Output;

        IEnumerable<string?> options = Tree.Values.SelectMany(command => command.Options).Select(option => option.Variable());
        Assert.Equal(["TOSSUP_HOME"], options.Intersect(exported.Split('\n').Select(line => line.Split('=')[0])));
    }

    /// <summary>Without the shell's own syntax around them.</summary>
    private static string[] WordsOf(string example) =>
    [
        .. CommandLineParser.SplitCommandLine(
            Regex.Replace(Regex.Match(example, "tossup ([^)>]*)").Groups[1].Value, "'.*?'", "quoted")),
    ];

    private static IEnumerable<(string, Command)> Walk(string name, Command command) =>
        command.Subcommands.SelectMany(child => Walk($"{name} {child.Name}", child)).Prepend((name, command));
}
