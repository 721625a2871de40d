using System.CommandLine;
using System.CommandLine.Parsing;
using System.Net;
using Tossup.Engine;
using Tossup.Hosting;
using Tossup.Sandbox;

namespace Tossup.Cli;

/// <summary><c>tossup serve</c>: runs an exchange until Ctrl+C or SIGTERM.</summary>
internal static class ServeCommand
{
    private static readonly Option<string[]> Scenarios = new("--scenario")
    {
        Description = "Markets and accounts, in JSON; may be repeated [default: the demo]",
        HelpName = "FILE",
    };

    private static readonly Option<string> Data = new("--data")
    {
        Description = "Keep the state in this folder [default: it ends with the process]",
        HelpName = "DIR",
    };

    private static readonly Option<string> Dialect = new("--dialect")
    {
        Description = "Which vintage of Kalshi's API to speak",
        HelpName = "classic|2026-11",
        DefaultValueFactory = _ => new TossupOptions().Dialect,
    };

    private static readonly Option<string> Clock = new Option<string>("--clock")
    {
        Description = "A manual clock moves only by `tossup clock advance`",
        DefaultValueFactory = _ => "real",
    }.AcceptOnlyFromAmong("real", "manual");

    private static readonly Option<DateTimeOffset?> Start = new("--start")
    {
        Description = "Where the exchange clock starts [default: now]",
        HelpName = "TIME",
        CustomParser = argument => Parse<DateTimeOffset?>(
            argument, TimeText.Forms, text => TimeText.Parse(text, Timestamp.From(DateTimeOffset.UtcNow))?.Utc),
    };

    private static readonly Option<long?> Seed = new("--seed")
    {
        Description = "Fixes the ids that the exchange gives out [default: random]",
        HelpName = "N",
        CustomParser = argument =>
            Parse<long?>(argument, "a whole number", text => long.TryParse(text, out long seed) ? seed : null),
    };

    private static readonly Option<IPAddress?> Bind = new("--bind")
    {
        Description = "The address to listen on",
        HelpName = "ADDR",
        DefaultValueFactory = _ => IPAddress.Loopback,
        CustomParser = argument =>
            Parse(argument, "an IP address", text => text == "localhost" ? IPAddress.Loopback : ParseAddress(text)),
    };

    private static readonly Option<int?> Port = PortOption("--port", "For REST and the control API; 0 picks a free port", 8227);
    private static readonly Option<int?> FixPort = PortOption("--fix-port", "For FIX (KalshiNR); 0 picks a free port", 8228);

    public static Command Create()
    {
        var serve = new Command("serve", "Run an exchange") { Scenarios, Data, Dialect, Clock, Start, Seed, Bind, Port, FixPort };
        serve.SetAction(RunAsync);
        return serve.WithExamples(
            "tossup serve",
            "tossup serve --scenario markets.json --scenario accounts.json --data state",
            "tossup serve --clock manual --start 2027-01-31T15:00:00Z --seed 1 --port 0 --fix-port 0");
    }

    private static async Task RunAsync(ParseResult parsed, CancellationToken stop)
    {
        TextWriter error = TextWriter.Synchronized(parsed.InvocationConfiguration.Error);
        var options = new TossupOptions
        {
            Scenarios = [.. (parsed.GetValue(Scenarios) ?? []).Select(TossupScenario.FromFile)],
            DataFolder = parsed.GetValue(Data),
            HomeFolder = parsed.GetValue(ServerFinder.HomeOption),
            Dialect = parsed.GetRequiredValue(Dialect),
            ManualClock = parsed.GetValue(Clock) == "manual",
            Start = parsed.GetValue(Start),
            Seed = parsed.GetValue(Seed),
            BindAddress = parsed.GetValue(Bind)!,
            Port = parsed.GetValue(Port)!.Value,
            FixPort = parsed.GetValue(FixPort)!.Value,
            OnNotice = error.Complain,
        };
        await using TossupServer server = await TossupServer.StartAsync(options, stop);
        string? home = parsed.GetResult(ServerFinder.HomeOption) is { Implicit: false } ? options.HomeFolder : null;
        parsed.InvocationConfiguration.Output.Write(await Welcome.ComposeAsync(server.Running, options.DataFolder, home));
        await Task.Delay(Timeout.Infinite, stop)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ForceYielding);
    }

    private static Option<int?> PortOption(string name, string description, int byDefault) => new(name)
    {
        Description = description,
        HelpName = "N",
        DefaultValueFactory = _ => byDefault,
        CustomParser = argument =>
            Parse<int?>(argument, "a port from 0 to 65535", text => ushort.TryParse(text, out ushort port) ? port : null),
    };

    // .NET would read "8227" as an address, and "0" as every address.
    private static IPAddress? ParseAddress(string text) =>
        IPAddress.TryParse(text, out IPAddress? address) && (text.Contains(':') || $"{address}" == text) ? address : null;

    private static T? Parse<T>(ArgumentResult argument, string expected, Func<string, T?> parse)
    {
        string text = argument.Tokens[0].Value;
        T? value = parse(text);
        if (value is null)
        {
            argument.AddError($"{(argument.Parent as OptionResult)?.Option.Name} must be {expected}, not {Wording.Quote(text)}");
        }

        return value;
    }
}
