using System.CommandLine;
using System.Globalization;
using Tossup.Hosting;
using Tossup.Operations;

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

    public static TossupOptions AsVenue(this TossupOptions options, ParseResult parsed)
    {
        TextWriter? log = JsonLog(parsed);
        return options with
        {
            Venue = parsed.GetValue(Venue),
            OnLog = log is null ? null : entry => log.WriteLine(ToJson(entry.Level, entry.Event, entry.Message, entry.Fields)),
        };
    }

    /// <summary>False unless the command that failed keeps its log in JSON.</summary>
    public static bool TryLogFailure(ParseResult parsed, Exception failure)
    {
        TextWriter? log = parsed.CommandResult.Command.Options.Contains(LogFormat) ? JsonLog(parsed) : null;
        KeyValuePair<string, object>[] fields = failure is TossupException known ? [new("code", known.Code)] : [];
        log?.WriteLine(ToJson("error", "failure", Wording.OneLine(failure.Message), fields));
        return log is not null;
    }

    private static TextWriter? JsonLog(ParseResult parsed) =>
        parsed.GetValue(LogFormat) == "json" ? TextWriter.Synchronized(parsed.InvocationConfiguration.Error) : null;

    private static string ToJson(string level, string kind, string message, IEnumerable<KeyValuePair<string, object>> fields) =>
        JsonText.OfObject(json =>
        {
            // Of one width, so that the logs of several nodes can be sorted as text.
            json.WriteString("time", DateTime.UtcNow.ToString("yyyy-MM-dd'T'HH:mm:ss.ffffff'Z'", CultureInfo.InvariantCulture));
            json.WriteString("level", level);
            json.WriteString("event", kind);
            json.WriteString("message", message);
            foreach ((string name, object value) in fields)
            {
                if (value is string text) json.WriteString(name, text);
                else json.WriteNumber(name, Convert.ToInt64(value, provider: null));
            }
        });
}
