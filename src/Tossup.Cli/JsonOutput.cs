using System.CommandLine;
using System.Text.Json;
using Tossup.Operations;

namespace Tossup.Cli;

/// <summary><c>--json</c>: the same facts for a program to read.</summary>
internal static class JsonOutput
{
    public static Option<bool> Option { get; } = new("--json") { Description = "Print JSON, for a program to read" };

    public static bool WantsJson(this ParseResult parsed) => parsed.GetValue(Option);

    public static void PrintJson(this ParseResult parsed, Action<Utf8JsonWriter> writeFields) =>
        parsed.InvocationConfiguration.Output.WriteLine(JsonText.OfObject(writeFields, indented: true));
}
