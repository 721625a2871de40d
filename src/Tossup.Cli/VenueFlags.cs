using System.CommandLine;
using System.Globalization;
using Tossup.Hosting;
using Tossup.Sandbox;
using Tossup.Venue;

namespace Tossup.Cli;

/// <summary>The options of <c>tossup serve</c> for whoever runs a real market.</summary>
internal static class VenueFlags
{
    private static readonly Option<bool> Venue = new("--venue")
    {
        Description = "Run a real market: it needs --data, and has no demo, generated keys, house, faults or clock moves",
    };

    private static readonly Option<string> LogFormat = new Option<string>("--log-format")
    {
        Description = "How to write the log on standard error; json is one object a line",
        DefaultValueFactory = _ => "text",
    }.AcceptOnlyFromAmong("text", "json");

    public static Command WithVenueFlags(this Command command) => command.With(Venue, LogFormat);

    public static TossupOptions AsVenue(this TossupOptions options, ParseResult parsed) =>
        options with { Venue = parsed.GetValue(Venue), OnLog = JsonLog(parsed) };

    /// <summary>False unless the command that failed keeps its log in JSON.</summary>
    public static bool TryLogFailure(ParseResult parsed, Exception failure)
    {
        Action<LogLine>? log = parsed.CommandResult.Command.Options.Contains(LogFormat) ? JsonLog(parsed) : null;
        string? code = (failure as TossupException)?.Code;
        log?.Invoke(new(Severity.Error, "failure", Wording.OneLine(failure.Message), ("code", code)));
        return log is not null;
    }

    private static Action<LogLine>? JsonLog(ParseResult parsed)
    {
        var error = TextWriter.Synchronized(parsed.InvocationConfiguration.Error);
        return parsed.GetValue(LogFormat) == "json" ? line => error.WriteLine(ToJson(line)) : null;
    }

    private static string ToJson(LogLine line) => JsonText.Object(json =>
    {
        // Of one width, so that the logs of several nodes can be sorted as text.
        json.WriteString("time", DateTime.UtcNow.ToString("yyyy-MM-dd'T'HH:mm:ss.ffffff'Z'", CultureInfo.InvariantCulture));
        json.WriteString("level", line.Level.ToString().ToLowerInvariant());
        json.WriteString("event", line.Event);
        json.WriteString("message", line.Message);
        foreach ((string name, object? value) in line.Fields)
        {
            if (value is string text) json.WriteString(name, text);
            else if (value is not null) json.WriteNumber(name, Convert.ToInt64(value, provider: null));
        }
    });
}
