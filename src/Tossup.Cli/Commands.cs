using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using System.CommandLine.Parsing;
using Tossup.Cli.Fix;
using Tossup.Hosting;
using Tossup.Operations;
using Tossup.Venue;

namespace Tossup.Cli;

/// <summary>The <c>tossup</c> command: its subcommands, and how their failures are shown.</summary>
internal static class Commands
{
    public const string Prefix = "tossup: ";
    public const int Failed = 1;
    private const int Misused = 2;
    private const int Interrupted = 130;

    public static Command Root { get; } = CreateRoot();

    public static async Task<int> RunAsync(
        string[] args,
        Func<string, string?> environment,
        TextWriter output,
        TextWriter error,
        CancellationToken cancellation = default)
    {
        (ParseResult parsed, string? mistake) = Read(args is [] ? ["--help"] : args, environment);
        if (mistake is not null)
        {
            error.Complain($"{mistake}; see `{NameOf(parsed.CommandResult)} --help`");
            return Misused;
        }

        var configuration = new InvocationConfiguration
        {
            Output = output,
            Error = error,
            EnableDefaultExceptionHandler = false,
            ProcessTerminationTimeout = TimeSpan.FromMinutes(1),
        };
        try
        {
            return await parsed.InvokeAsync(configuration, cancellation);
        }
        catch (Exception failure) when (failure is TossupException or RefusalException or DataFolderException
            or IOException or UnauthorizedAccessException)
        {
            if (!VenueFlags.TryLogFailure(parsed, failure)) error.Complain(failure.Message);
            return failure is TossupException { Code: "invalid_option" } ? Misused : Failed;
        }
        catch (OperationCanceledException)
        {
            return Interrupted;
        }
    }

    /// <summary>One line, whatever the message holds.</summary>
    public static void Complain(this TextWriter error, string message) =>
        error.WriteLine(Prefix + Wording.OneLine(message));

    private static Command CreateRoot()
    {
        var root = new Command("tossup", "An exchange for yes/no contracts that speaks Kalshi's protocols.")
        {
            ServeCommand.Create(),
            RunCommand.Create(),
            EnvCommand.Create(),
            FixCommand.Create(),
            RestCommand.Create(),
            ClockCommand.Create(),
            ScenarioCommand.Create(),
            ExchangeCommand.Create(),
            MarketCommand.Create(),
            HouseCommands.SetBook(),
            HouseCommands.Fill(),
            AccountCommand.Create(),
            CheckpointCommands.Checkpoint(),
            CheckpointCommands.Revert(),
            CheckpointCommands.Reset(),
            FaultCommand.Create(),
            TrafficCommands.Requests(),
            TrafficCommands.Report(),
            AuditCommand.Create(),
            DataCommand.Create(),
            ClusterCommand.Create(),
            BenchCommand.Create(),
            ServerFinder.HomeOption,
            new HelpOption { Action = new HelpWithExamples() },
            new VersionOption(),
        };
        return root.WithExamples(
            "tossup serve", "tossup rest --account alice GET /portfolio/balance", "tossup market settle RAIN-TOMORROW yes");
    }

    private static (ParseResult Parsed, string? Mistake) Read(string[] args, Func<string, string?> environment)
    {
        ParseResult typed = Parse(args);
        Command command = typed.CommandResult.Command;
        Dictionary<Option, string> variables =
            command == Root || typed.Action is HelpWithExamples ? [] : OptionVariables.Find(typed, environment);
        if (variables.Count == 0) return (typed, Mistake(typed));

        // Straight after the command's name they can be taken for no option's value, and for nothing after "--".
        int named = Enumerable.Range(1, args.Length).First(count => Parse(args[..count]).CommandResult.Command == command);
        ParseResult whole = Parse([.. args[..named], .. variables.AsFlags(), .. args[named..]]);
        return (whole, variables.Mistake(whole) ?? Mistake(whole));
    }

    // No response files: "@" starts the name of a file that holds a request's body.
    private static ParseResult Parse(string[] args) =>
        Root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });

    private static string? Mistake(ParseResult parsed)
    {
        if (parsed.Action is not ParseErrorAction) return null;
        if (parsed.UnmatchedTokens is not [string unknown, ..]) return parsed.Errors[0].Message.TrimEnd('.');

        IEnumerable<string> known = parsed.CommandResult.Command.Children.Select(symbol => symbol.Name);
        string hint = Wording.Nearest(unknown, known, slips: 2) is string near ? $" (did you mean {near}?)" : "";
        return $"{Wording.Quote(unknown)} is not expected here{hint}";
    }

    private static string NameOf(CommandResult command) =>
        command.Parent is CommandResult parent ? $"{NameOf(parent)} {command.Command.Name}" : command.Command.Name;
}
