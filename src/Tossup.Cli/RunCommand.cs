using System.CommandLine;
using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.InteropServices;
using Tossup.Hosting;
using Tossup.Operations;
using Tossup.Sandbox;

namespace Tossup.Cli;

/// <summary><c>tossup run</c>: gives one command an exchange of its own.</summary>
internal static class RunCommand
{
    private const int CannotStart = 127;
    private const string EveryFinding = "all";

    private static readonly Argument<string[]> Program = new("COMMAND")
    {
        Description = "The program to run and its arguments, after --",
        Arity = ArgumentArity.OneOrMore,
    };

    private static readonly Option<bool> Strict = new("--strict")
    {
        Description = $"Fail on any finding but {string.Join(" and ", FindingCodes.All.Except(FindingCodes.Strict))}",
    };

    private static readonly Option<string[]> FailOn = new("--fail-on")
    {
        Description = $"Fail on findings with this code, or on {EveryFinding}. May be repeated",
        HelpName = "CODE",
    };

    private static readonly Option<bool> ExpectOrders = new("--expect-orders") { Description = "Fail if no order is accepted" };

    public static Command Create()
    {
        Command run = new Command("run", "Start an exchange on free ports, run a command against it, and report")
        {
            Program, Strict, FailOn, ExpectOrders, Caller.AccountOption, Caller.KeyOption,
        }.WithServeOptions().WithVariables();
        run.Validators.Add(given =>
        {
            if (given.GetResult(Program)?.Tokens is [{ Value: ['-', ..] option }, ..])
            {
                given.AddError($"{Wording.Quote(option)} is no option of ours, and no program; put the command after --");
            }
        });
        run.SetAction(RunAsync);
        return run.WithExamples(
            "tossup run --strict -- pytest", "tossup run --dialect 2026-11 --clock manual --seed 1 -- npm test");
    }

    private static async Task<int> RunAsync(ParseResult parsed, CancellationToken stop)
    {
        HashSet<string> failing = FailingCodes(parsed);
        TossupOptions options = ServeOptions.Read(parsed, port: 0, fixPort: 0) with { HasPrivateReadyFile = true };
        await using TossupServer server = await TossupServer.StartAsync(options, stop);

        string[] words = parsed.GetRequiredValue(Program);
        var start = new ProcessStartInfo(ChildProcess.Locate(words[0]), words[1..]);
        foreach ((string name, string value) in ClientEnvironment.Of(server.Ready(), server.HomeFolder, parsed))
        {
            start.Environment[name] = value;
        }

        try
        {
            // When we are told to stop, the exchange stays up while the command tidies up, as a bot does by canceling.
            int exitCode = await ChildProcess.RunAsync(start, stop);
            bool hasFailed = await ReportAsync(server, failing, parsed);
            return exitCode == 0 && hasFailed ? Commands.Failed : exitCode;
        }
        catch (Exception refused) when (refused is Win32Exception or InvalidOperationException)
        {
            string cause = refused is Win32Exception system
                ? Marshal.GetPInvokeErrorMessage(system.NativeErrorCode)
                : "it has no name";
            parsed.InvocationConfiguration.Error.Complain($"cannot run {Wording.Quote(words[0])}: {cause}");
            return CannotStart;
        }
    }

    private static HashSet<string> FailingCodes(ParseResult parsed)
    {
        string[] named = parsed.GetValue(FailOn) ?? [];
        string[] known = [EveryFinding, .. FindingCodes.All];
        if (named.Except(known).FirstOrDefault() is string unknown)
        {
            throw new TossupException(
                "invalid_option", $"there is no finding {Wording.Quote(unknown)}; {Wording.Suggest(unknown, known)}");
        }

        return named.Contains(EveryFinding)
            ? [.. FindingCodes.All]
            : [.. named, .. parsed.GetValue(Strict) ? FindingCodes.Strict : []];
    }

    /// <summary>
    /// Covers the whole run, since a test suite may reset the exchange after every test. True if the run has failed.
    /// </summary>
    private static async Task<bool> ReportAsync(TossupServer server, HashSet<string> failing, ParseResult parsed)
    {
        IReadOnlyList<TossupFinding> findings = await server.GetReportAsync(includeReverted: true);
        TossupActivity activity = await server.GetActivityAsync(includeReverted: true);

        // The stop prints the last refusals, and the report belongs after them.
        await server.DisposeAsync();
        foreach (string section in TrafficCommands.Describe(activity.Accounts, findings, activity.NoOrders))
        {
            parsed.InvocationConfiguration.Error.WriteLine(Commands.Prefix + section);
        }

        return findings.Any(finding => failing.Contains(finding.Code))
            || (parsed.GetValue(ExpectOrders) && activity.NoOrders is not null);
    }
}
