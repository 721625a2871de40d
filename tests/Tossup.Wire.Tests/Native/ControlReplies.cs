using System.Text.Json;
using Tossup.Hosting;
using Tossup.Sandbox;
using Tossup.Venue;

namespace Tossup.Wire.Tests.Native;

/// <summary>Reads the control API's replies as the library's results.</summary>
internal static class ControlReplies
{
    public static TossupAudit Audit(JsonElement json) => new(new AuditReport(
        Violations: [.. json.GetProperty("violations").EnumerateArray().Select(line => $"{line}")],
        StateHash: json.Text("state_hash")!));

    public static TossupFaultStatus Fault(JsonElement json)
    {
        var terms = new FaultTerms(
            json.Text("on")!, json.Text("do")!, json.Text("match"), json.Text("account"), json.Number("ms"), json.Number("times"),
            json.Number("after") ?? 0, json.GetProperty("probability").GetDouble());
        return new(new Fault(terms, Kind: default, Aim: default!, Member: null)
        {
            Id = json.GetProperty("id").GetInt32(),
            Matched = json.GetProperty("matched").GetInt64(),
            Fired = json.GetProperty("fired").GetInt64(),
        });
    }

    public static TossupRequest Request(JsonElement json) => new()
    {
        Id = json.GetProperty("id").GetInt64(),
        Time = json.GetProperty("time").GetDateTimeOffset(),
        Protocol = json.Text("protocol")!,
        Account = json.Text("account")!,
        Request = json.Text("request")!,
        Reply = json.Text("reply")!,
        Outcome = json.Text("outcome")!,
        Explanation = json.Text("explanation")!,
        FaultId = (int?)json.Number("fault"),
        IsReverted = json.TryGetProperty("reverted", out _),
    };

    private static string? Text(this JsonElement json, string name) =>
        json.TryGetProperty(name, out JsonElement value) ? value.GetString() : null;

    private static long? Number(this JsonElement json, string name) =>
        json.TryGetProperty(name, out JsonElement value) ? value.GetInt64() : null;
}
