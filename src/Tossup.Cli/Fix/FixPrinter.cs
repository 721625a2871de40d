using Tossup.Fix.Client;

namespace Tossup.Cli.Fix;

/// <summary>Prints FIX messages with the names of their tags and values.</summary>
internal sealed class FixPrinter(TextWriter output)
{
    public void PrintRequest(FixText request)
    {
        IEnumerable<string> fields = request.Body.Prepend(request.Type).Select(each => $"{each.Number}={Printable(each.Value)}");
        output.WriteLine($"> {request.Type.ValueName ?? "Unknown"}  {string.Join('|', fields)}");
    }

    public void PrintReply(FixText reply)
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

    // A control character would be a command to the terminal.
    private static string Printable(string value) => string.Concat(value.Select(each => char.IsControl(each) ? '?' : each));
}
