using Tossup.Cli;

namespace Tossup.Wire.Tests;

internal sealed record CommandResult(int ExitCode, string Output, string Error);

/// <summary>Runs the tossup command inside the test process.</summary>
internal static class CommandLine
{
    public static async Task<CommandResult> RunAsync(params string[] args)
    {
        using var output = new StringWriter { NewLine = "\n" };
        using var error = new StringWriter { NewLine = "\n" };
        using var deadline = new CancellationTokenSource(TestExchange.Deadline);
        int exitCode = await Commands.RunAsync(args, output, error, deadline.Token);
        return new CommandResult(exitCode, output.ToString(), error.ToString());
    }
}
