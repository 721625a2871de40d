using System.Text.Json;
using System.Text.RegularExpressions;

namespace Tossup.Wire.Tests.Rest;

/// <summary>The check that every REST reply in every wire test goes through.</summary>
internal static partial class KalshiSchemas
{
    /// <summary>A classic reply has to satisfy clients of both vintages.</summary>
    public static OpenApi[] For(string dialect) => dialect == "classic" ? [OpenApi.January, OpenApi.August] : [OpenApi.November];

    public static void Check(string dialect, RestReply reply)
    {
        string[] faults = [.. Faults(dialect, reply).Take(10)];
        if (faults.Length > 0)
        {
            Assert.Fail($"{reply.Method} {reply.Path} gave {reply.Status}:\n{string.Join('\n', faults)}\n{reply.Text}");
        }
    }

    public static IEnumerable<string> Faults(string dialect, RestReply reply)
    {
        if (reply.Status == 204) return reply.Text.Length == 0 ? [] : ["204 has a body"];
        bool isUpgrade = reply.Path.StartsWith("/account/api_usage_level/upgrade", StringComparison.Ordinal);
        if (isUpgrade && reply is { Status: 201 or 403, Text: "" }) return [];

        // The specification wants an array here, but this is what Kalshi was seen to send.
        if (dialect != "classic" && reply.Text is """{"queue_positions":null}""" or """{"series":null}""") return [];
        if (reply.Status == 500 || reply.ContentType != "application/json") return ["it is not one of the API's answers"];

        var body = JsonElement.Parse(reply.Text, new JsonDocumentOptions { AllowDuplicateProperties = false });
        if (reply.Status >= 400) return IsError(reply.Status, body) ? [] : ["it has none of the three shapes of an error"];

        // Without Kalshi's files the other checks still run. The tests of the route table report the files missing.
        (OpenApi Api, ApiOperation Operation)[] fitting =
        [
            .. from api in For(dialect)
               where api.IsPresent
               from operation in api.Operations
               where operation.Fits(reply)
               select (api, operation),
        ];

        // /markets/trades also fits /markets/{ticker}, but the more literal path is the one that answered.
        return fitting.Where(fit => fit.Operation.Placeholders == fitting.Min(other => other.Operation.Placeholders))
            .SelectMany(fit => fit.Api.Faults(fit.Operation, reply.Status, body))
            .Concat(MisformattedNumbers(body));
    }

    /// <summary>Every field of a reply, at any depth.</summary>
    public static IEnumerable<JsonProperty> Fields(JsonElement json) => json.ValueKind switch
    {
        JsonValueKind.Object => json.EnumerateObject().SelectMany(field => Fields(field.Value).Prepend(field)),
        JsonValueKind.Array => json.EnumerateArray().SelectMany(Fields),
        _ => [],
    };

    private static bool IsError(int status, JsonElement body) => body.TryGetProperty("error", out JsonElement error)
        ? HasText(error, "code") && HasText(error, "message")
        : status == 400
            && (HasText(body, "msg") || (HasText(body, "code") && HasText(body, "message") && HasText(body, "details")));

    private static bool HasText(JsonElement json, string name) =>
        json.TryGetProperty(name, out JsonElement text) && text.GetString() != "";

    private static IEnumerable<string> MisformattedNumbers(JsonElement body) =>
        from field in Fields(body)
        where field.Value.ValueKind == JsonValueKind.String
        let format = field.Name.Split('_')[^1] switch { "fp" => Count(), "dollars" => Dollars(), _ => null }
        where format?.IsMatch(field.Value.GetString()!) == false
        select $"{field} is not in Kalshi's number format";

    [GeneratedRegex(@"^-?\d+\.\d{2}$")]
    private static partial Regex Count();

    [GeneratedRegex(@"^-?\d+\.(\d{4}|\d{6})$")]
    private static partial Regex Dollars();
}
