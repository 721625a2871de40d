using System.CommandLine;
using System.Runtime.CompilerServices;

namespace Tossup.Cli;

/// <summary>Gives a command its options and examples as it is built.</summary>
internal static class CommandParts
{
    private static readonly ConditionalWeakTable<Command, string[]> ByCommand = [];

    public static Command With(this Command command, params Option[] options)
    {
        foreach (Option option in options) command.Add(option);
        return command;
    }

    public static Command WithExamples(this Command command, params string[] examples)
    {
        ByCommand.Add(command, examples);
        return command;
    }

    /// <summary>Its own, or else those of its subcommands.</summary>
    public static IEnumerable<string> Examples(this Command command) =>
        ByCommand.TryGetValue(command, out string[]? own) ? own : command.Subcommands.SelectMany(Examples);
}
