using System.CommandLine;
using System.Text.Json;
using Tossup.Operations;
using Tossup.Sandbox;

namespace Tossup.Cli;

internal static class TrafficCommands
{
    private const int LongestShown = 400;

    private static readonly Option<bool> Refused = new("--refused") { Description = "Only those that were refused" };
    private static readonly Option<bool> Decode = new("--decode") { Description = "With --json, name FIX tags and values" };
    private static readonly Option<bool> Reverted = new("--reverted") { Description = "Include what a revert or reset undid" };

    private static readonly Option<string>[] Filters =
    [
        new("--account") { Description = "Only this account's", HelpName = "NAME" },
        new("--protocol") { Description = "Only on this protocol", HelpName = "rest|fix|ws" },
        new("--order-id") { Description = "Only those about this order", HelpName = "ID" },
        new("--after") { Description = "The oldest after this entry, and not the newest", HelpName = "ID" },
        new("--limit") { Description = "How many to show", HelpName = "N", DefaultValueFactory = _ => "20" },
    ];

    public static Command Requests()
    {
        var requests = new Command("requests", "Show the latest requests, with refusals explained") { Refused, Reverted, Decode };
        return requests.With(Filters).Calls(Query, DescribeLog)
            .WithExamples("tossup requests --refused", "tossup requests --protocol fix --json");
    }

    public static Command Report() => new Command("report", "Show what clients have done, and done wrong") { Reverted }
        .Calls(parsed => new ControlRequest($"/report?reverted={parsed.GetValue(Reverted)}"), DescribeReport)
        .WithExamples("tossup report", "tossup report --json");

    /// <summary>The report's sections, each of one line or more.</summary>
    public static IEnumerable<string> Describe(IReadOnlyList<object> accounts, IReadOnlyList<object> findings, string? noOrders)
    {
        if (accounts is not []) yield return Section("Activity", accounts);
        yield return findings is [] ? "No findings." : Section(Wording.Count(findings.Count, "finding"), findings);
        if (noOrders is not null) yield return noOrders;
    }

    public static Finding FindingOf(JsonElement json) =>
        new(json.Text("code"), json.Text("account"), json.Text("message"), json.GetProperty("count").GetInt64());

    private static string DescribeReport(JsonElement reply) => string.Join(Environment.NewLine, Describe(
        [.. reply.GetProperty("activity").EnumerateArray().Select(ActivityOf)],
        [.. reply.GetProperty("findings").EnumerateArray().Select(FindingOf)],
        reply.TryGetProperty("no_orders", out JsonElement cause) ? cause.GetString() : null));

    private static string Section(string title, IEnumerable<object> lines) =>
        string.Join(Environment.NewLine, lines.Select(line => $"  {line}").Prepend($"{title}:"));

    private static AccountActivity ActivityOf(JsonElement json) => new(
        json.Text("account"),
        json.GetProperty("requests").GetInt64(),
        json.GetProperty("orders").GetInt64(),
        json.GetProperty("fills").GetInt64(),
        [.. json.GetProperty("refusals").EnumerateObject().Select(one => KeyValuePair.Create(one.Name, one.Value.GetInt64()))]);

    private static ControlRequest Query(ParseResult parsed) => new(
        $"/requests?refused={parsed.GetValue(Refused)}&reverted={parsed.GetValue(Reverted)}&decode={parsed.GetValue(Decode)}"
        + string.Concat(Filters.Select(filter =>
            $"&{filter.Name[2..].Replace('-', '_')}={Uri.EscapeDataString(parsed.GetValue(filter) ?? "")}")));

    private static string DescribeLog(JsonElement reply) => reply.GetProperty("requests") is var log && log.GetArrayLength() > 0
        ? string.Join(Environment.NewLine, log.EnumerateArray().SelectMany(LinesOf).Select(Wording.OneLine))
        : "No requests.";

    private static IEnumerable<string> LinesOf(JsonElement entry)
    {
        string[] heading = ["id", "time", "protocol", "account", "outcome"];
        yield return string.Join(' ', heading.Select(name => entry.Text(name)).Where(text => text != ""));
        if (entry.Text("request") is not "" and string request) yield return $"  > {Cut(request)}";
        foreach (string reply in entry.Text("reply").Split('\n', StringSplitOptions.RemoveEmptyEntries))
        {
            yield return $"  < {Cut(reply)}";
        }

        if (entry.Text("explanation") is not "" and string explanation) yield return $"  ! {explanation}";
    }

    private static string Cut(string text) => text.Length > LongestShown ? text[..LongestShown] + "..." : text;

    private static string Text(this JsonElement json, string name) => json.GetProperty(name).ToString();
}
