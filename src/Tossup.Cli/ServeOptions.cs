using System.CommandLine;
using System.CommandLine.Parsing;
using System.Net;
using Tossup.Engine;
using Tossup.Hosting;
using Tossup.Operations;

namespace Tossup.Cli;

/// <summary>The options of the commands that start an exchange.</summary>
internal static class ServeOptions
{
    public const int UsualPort = 8227;
    public const int UsualFixPort = 8228;

    private static readonly Option<string[]> Scenarios = new("--scenario")
    {
        Description = "Markets and accounts, in JSON; may be repeated [default: the demo]",
        HelpName = "FILE",
    };

    public static readonly Option<string> Data = new("--data")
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
        Description = "Fixes the ids, and the moves of living markets [default: random]",
        HelpName = "N",
        CustomParser = argument =>
            Parse<long?>(argument, "a whole number", text => long.TryParse(text, out long seed) ? seed : null),
    };

    private static readonly Option<string> Replay = new("--replay")
    {
        Description = "Play a recording of Kalshi's WebSocket feed, from the start",
        HelpName = "FILE",
    };

    private static readonly Option<double?> Speed = new("--speed")
    {
        Description = "How many times faster than recorded to play it [default: 1]",
        HelpName = "N",
        CustomParser = argument => Parse<double?>(
            argument,
            "a number such as 10 or 0.5",
            text => !text.Contains(',') && double.TryParse(text, out double speed) ? speed : null),
    };

    private static readonly Option<IPAddress?> Bind = new("--bind")
    {
        Description = "The address to listen on",
        HelpName = "ADDR",
        DefaultValueFactory = _ => IPAddress.Loopback,
        CustomParser = argument =>
            Parse(argument, "an IP address", text => text == "localhost" ? IPAddress.Loopback : ParseAddress(text)),
    };

    public static readonly Option<int?> Port = PortOption("--port", "For REST, WebSocket and control", UsualPort);
    public static readonly Option<int?> FixPort = PortOption("--fix-port", "For KalshiNR; other FIX ports follow", UsualFixPort);

    private static readonly Option<string[]> AllowHost = new("--allow-host")
    {
        Description = "A name under which the control API and the console answer; repeatable",
        HelpName = "NAME",
    };

    private static readonly Option<bool> Tls = new("--tls") { Description = "Use TLS on every port, self-signed without --cert" };

    private static readonly Option<string> Cert = new("--cert")
    {
        Description = "Use TLS with this certificate and its private key, in PEM or PKCS #12",
        HelpName = "FILE",
    };

    public static Command WithServeOptions(this Command command) =>
        command.With(Scenarios, Data, Dialect, Clock, Start, Seed, Replay, Speed, Bind, Port, FixPort, AllowHost, Tls, Cert);

    /// <param name="port">What --port is unless it is given. So is <paramref name="fixPort"/>.</param>
    public static TossupOptions Read(ParseResult parsed, int port, int fixPort) => new()
    {
        Scenarios = [.. (parsed.GetValue(Scenarios) ?? []).Select(TossupScenario.FromFile)],
        DataFolder = parsed.GetValue(Data),
        HomeFolder = parsed.GetValue(ServerFinder.HomeOption),
        Dialect = parsed.GetRequiredValue(Dialect),
        ManualClock = parsed.GetValue(Clock) == "manual",
        Start = parsed.GetValue(Start),
        Seed = parsed.GetValue(Seed),
        ReplayFile = parsed.GetValue(Replay),
        ReplaySpeed = parsed.GetValue(Speed) ?? 1,
        BindAddress = parsed.GetValue(Bind)!,
        AllowedHosts = parsed.GetValue(AllowHost) ?? [],
        Port = parsed.GetValue(Port) ?? port,
        FixPort = parsed.GetValue(FixPort) ?? fixPort,
        Tls = parsed.GetValue(Tls),
        CertificateFile = parsed.GetValue(Cert),
        OnNotice = TextWriter.Synchronized(parsed.InvocationConfiguration.Error).Complain,
        OnRefusal = TextWriter.Synchronized(parsed.InvocationConfiguration.Error).Complain,
    };

    private static Option<int?> PortOption(string name, string description, int usual) => new(name)
    {
        Description = $"{description}; 0 picks a free port [default: {usual} for serve, 0 for run]",
        HelpName = "N",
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
