using System.CommandLine;
using System.CommandLine.Parsing;
using System.Runtime.CompilerServices;
using Tossup.Operations;

namespace Tossup.Cli;

/// <summary>
/// Lets an option be given as a variable: <c>--fix-port</c> as <c>TOSSUP_FIX_PORT</c>. Variables are spelled out as flags
/// before the line is read, so both pass the same checks, and no command knows the difference.
/// </summary>
internal static class OptionVariables
{
    private static readonly ConditionalWeakTable<Option, string> Names = [];

    private static readonly Dictionary<string, bool> Switches = new(StringComparer.OrdinalIgnoreCase)
    {
        ["1"] = true,
        ["true"] = true,
        ["0"] = false,
        ["false"] = false,
    };

    /// <summary>The variable then counts in every command that has this option.</summary>
    public static Option<T> WithVariable<T>(this Option<T> option)
    {
        Name(option);
        return option;
    }

    /// <summary>For each option that it has so far.</summary>
    public static Command WithVariables(this Command command)
    {
        foreach (Option option in command.Options) Name(option);
        return command;
    }

    public static string? Variable(this Option option) => Names.TryGetValue(option, out string? name) ? name : null;

    /// <summary>The variables that are set, for the options that the line leaves out.</summary>
    public static Dictionary<Option, string> Find(ParseResult typed, Func<string, string?> environment)
    {
        Dictionary<Option, string> found = [];
        foreach (Option option in typed.CommandResult.Command.Options.Append(ServerFinder.HomeOption))
        {
            if (typed.GetResult(option) is { Implicit: false } || option.Variable() is not string name) continue;
            if (environment(name) is [_, ..] and string value) found[option] = value;
        }

        return found;
    }

    public static IEnumerable<string> AsFlags(this Dictionary<Option, string> variables) =>
        variables.SelectMany(set => ValuesOf(set.Key, set.Value).SelectMany(value => (string[])[set.Key.Name, value]));

    /// <summary>What is wrong with a variable, if anything. A user who typed no flag must be told where it came from.</summary>
    public static string? Mistake(this Dictionary<Option, string> variables, ParseResult parsed)
    {
        foreach ((Option option, string value) in variables)
        {
            if (option is Option<bool> && !Switches.ContainsKey(value))
            {
                return $"{option.Variable()} must be 1, 0, true or false, not {Wording.Quote(value)}";
            }

            ParseError? error = parsed.Errors.FirstOrDefault(
                error => (error.SymbolResult as OptionResult ?? error.SymbolResult?.Parent as OptionResult)?.Option == option);
            if (error is not null) return $"{option.Variable()}: {error.Message.TrimEnd('.')}";
        }

        return null;
    }

    private static string[] ValuesOf(Option option, string value) => option switch
    {
        Option<bool> => [Switches.GetValueOrDefault(value) ? "true" : "false"],
        Option<string[]> => value.Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries),
        _ => [value],
    };

    private static void Name(Option option)
    {
        string name = $"TOSSUP_{option.Name.TrimStart('-').Replace('-', '_').ToUpperInvariant()}";
        if (Names.TryAdd(option, name)) option.Description += $" [env: {name}]";
    }
}
