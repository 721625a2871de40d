using Tossup.Cli;
using Tossup.Wire.Tests.Cli;

namespace Tossup.Wire.Tests;

internal sealed record CommandResult(int ExitCode, string Output, string Error);

/// <summary>Runs the tossup command inside the test process, or as the native binary if that is under test.</summary>
internal static class CommandLine
{
    public static Task<CommandResult> RunAsync(params string[] args) => RunAsync(variables: [], args);

    public static async Task<CommandResult> RunAsync(Dictionary<string, string> variables, params string[] args)
    {
        if (NativeBinary.IsUnderTest)
        {
            using var process = new TossupProcess(launcher: [], Environment.CurrentDirectory, args, variables);
            return await process.ExitAsync();
        }

        using var output = new StringWriter { NewLine = "\n" };
        using var error = new StringWriter { NewLine = "\n" };
        using var deadline = new CancellationTokenSource(TestExchange.Deadline);
        int exitCode = await Commands.RunAsync(args, variables.GetValueOrDefault, output, error, deadline.Token);
        return new CommandResult(exitCode, output.ToString(), error.ToString());
    }
}
