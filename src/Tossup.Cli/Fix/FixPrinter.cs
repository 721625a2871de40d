using System.Text.Json;
using Tossup.Fix.Client;
using Tossup.Operations;

namespace Tossup.Cli.Fix;

/// <summary>Prints FIX messages with the names of their tags and values.</summary>
internal static class FixPrinter
{
    public static void PrintRequest(this TextWriter output, FixText request)
    {
        IEnumerable<string> fields =
            request.Body.Prepend(request.Type).Select(each => $"{each.Number}={Wording.Marked(each.Value)}");
        output.WriteLine($"> {request.Type.ValueName ?? "Unknown"}  {string.Join('|', fields)}");
    }

    public static void PrintReply(this TextWriter output, FixText reply)
    {
        output.WriteLine($"< {reply.Type.ValueName}  35={reply.Type.Value}");
        int width = reply.Body.Max(each => each.Name?.Length) ?? 0;
        foreach (FixField next in reply.Body)
        {
            string meaning = next.ValueName is null ? "" : $" ({next.ValueName})";
            output.WriteLine($"  {next.Number,5} {(next.Name ?? "").PadRight(width)}  {Wording.Marked(next.Value)}{meaning}");
        }

        output.WriteLine();
    }

    public static void WriteReply(Utf8JsonWriter json, FixText reply)
    {
        json.WriteString("type", reply.Type.Value);
        json.WriteString("name", reply.Type.ValueName);
        json.WriteObjects("fields", reply.Body, (_, field) =>
            RequestLogRoutes.WriteFixField(json, field.Number, field.Value, (field.Name, field.ValueName)));
    }
}
