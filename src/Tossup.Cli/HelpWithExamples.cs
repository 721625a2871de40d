using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace Tossup.Cli;

/// <summary>The usual help, followed by the command's examples.</summary>
internal sealed class HelpWithExamples : SynchronousCommandLineAction
{
    private const string ExitCodes = "Exit codes: 0 done, 1 failed or refused, 2 a wrong option or variable, 130 interrupted.";

    private readonly HelpAction _usual = new();

    public override bool ClearsParseErrors => true;

    public override int Invoke(ParseResult parseResult)
    {
        int exitCode = _usual.Invoke(parseResult);
        TextWriter output = parseResult.InvocationConfiguration.Output;
        output.WriteLine("Examples:");
        foreach (string example in parseResult.CommandResult.Command.Examples()) output.WriteLine($"  {example}");
        if (parseResult.CommandResult.Parent is null) output.WriteLine($"{output.NewLine}{ExitCodes}");
        return exitCode;
    }
}
