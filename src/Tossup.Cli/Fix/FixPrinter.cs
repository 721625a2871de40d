using System.Text.Json;
using Tossup.Fix.Client;
using Tossup.Sandbox;

namespace Tossup.Cli.Fix;

/// <summary>Prints FIX messages with the names of their tags and values.</summary>
internal static class FixPrinter
{
    public static void PrintRequest(this TextWriter output, FixText request)
    {
        IEnumerable<string> fields = request.Body.Prepend(request.Type).Select(each => $"{each.Number}={Printable(each.Value)}");
        output.WriteLine($"> {request.Type.ValueName ?? "Unknown"}  {string.Join('|', fields)}");
    }

    public static void PrintReply(this TextWriter output, FixText reply)
    {
        output.WriteLine($"< {reply.Type.ValueName}  35={reply.Type.Value}");
        int width = reply.Body.Max(each => each.Name?.Length) ?? 0;
        foreach (FixField next in reply.Body)
        {
            string meaning = next.ValueName is null ? "" : $" ({next.ValueName})";
            output.WriteLine($"  {next.Number,5} {(next.Name ?? "").PadRight(width)}  {Printable(next.Value)}{meaning}");
        }

        output.WriteLine();
    }

    public static void WriteReply(Utf8JsonWriter json, FixText reply)
    {
        json.WriteString("type", reply.Type.Value);
        json.WriteString("name", reply.Type.ValueName);
        json.WriteObjects("fields", reply.Body, (_, field) =>
        {
            json.WriteNumber("tag", field.Number);
            if (field.Name is string name) json.WriteString("name", name);
            json.WriteString("value", field.Value);
            if (field.ValueName is string meaning) json.WriteString("value_name", meaning);
        });
    }

    // A control character would be a command to the terminal.
    private static string Printable(string value) => string.Concat(value.Select(each => char.IsControl(each) ? '?' : each));
}
