using System.Text.Json;
using Microsoft.AspNetCore.Http;
using Tossup.Venue;

namespace Tossup.Operations;

/// <summary>The names of a FIX field's tag and value, where they have any.</summary>
public delegate (string? Tag, string? Value) FixNamer(int tag, string value);

/// <summary>The control call that reads the request log.</summary>
public sealed class RequestLogRoutes(RequestLog log, FixNamer names)
{
    public void Map(ControlRoutes routes) => routes.Get("/requests", request => Task.FromResult(Requests(request)));

    public static void WriteFixField(Utf8JsonWriter json, int tag, string value, (string? Tag, string? Value) named)
    {
        json.WriteNumber("tag", tag);
        if (named.Tag is not null) json.WriteString("name", named.Tag);
        json.WriteString("value", value);
        if (named.Value is not null) json.WriteString("value_name", named.Value);
    }

    private Action<Utf8JsonWriter> Requests(HttpRequest request)
    {
        Fields query = request.ReadQuery("after", "limit", "account", "protocol", "order_id", "refused", "reverted", "decode");
        var filter = new LogFilter(
            query["after"]?.AsUnits(0, min: 0),
            (int)(query["limit"]?.AsUnits(0, 1, RequestLog.MaxEntries) ?? LogFilter.UsualLimit),
            query["account"]?.AsText(),
            query["protocol"]?.AsOneOf(WireWords.Protocols),
            query["order_id"]?.AsUuid())
        {
            RefusedOnly = query["refused"]?.AsFlag() ?? false,
            IncludesReverted = query["reverted"]?.AsFlag() ?? false,
        };
        bool decodes = query["decode"]?.AsFlag() ?? false;
        (IReadOnlyList<LogEntry> entries, long readTo) = log.Read(filter);
        return json =>
        {
            json.WriteObjects("requests", entries, (_, entry) => Write(json, entry, decodes));
            json.WriteNumber("last_id", readTo);
        };
    }

    private void Write(Utf8JsonWriter json, LogEntry entry, bool decodes)
    {
        json.WriteNumber("id", entry.Id);
        json.WriteString("time", entry.Time.ToString());
        json.WriteString("protocol", entry.Kind.Protocol.Word());
        json.WriteString("account", entry.Account);
        json.WriteString("request", entry.Request);
        json.WriteString("reply", entry.Reply);
        json.WriteString("outcome", entry.Outcome);
        json.WriteString("explanation", entry.Explanation);
        if (entry.Blame?.Fault is > 0 and int fault) json.WriteNumber("fault", fault);
        if (entry.IsReverted) json.WriteBoolean("reverted", true);
        if (!decodes || entry.Kind.Protocol != Protocol.Fix) return;

        WriteFix(json, "request_messages", entry.RawRequest);
        WriteFix(json, "reply_messages", entry.RawReply);
    }

    private void WriteFix(Utf8JsonWriter json, string name, byte[] raw) =>
        json.WriteObjects(name, LogEntry.FixMessagesOf(raw), (_, message) => json.WriteObjects("fields", message, (_, field) =>
            WriteFixField(json, field.Tag, field.Value, names(field.Tag, field.Value))));
}
