using System.CommandLine;
using Tossup.Fix.Dictionary;

namespace Tossup.Cli.Fix;

/// <summary><c>tossup fix dictionary</c>: prints the data dictionary. It needs no running exchange.</summary>
internal static class DictionaryCommand
{
    private static readonly Option<string> Part = new Option<string>("--part")
    {
        Description = "The session layer, the application's messages, or both in one file",
        DefaultValueFactory = _ => NameOf(DictionaryPart.All),
    }.AcceptOnlyFromAmong([.. Enum.GetValues<DictionaryPart>().Select(NameOf)]);

    public static Command Create()
    {
        var command = new Command("dictionary", "Print the FIX data dictionary, in QuickFIX's XML") { Part };
        command.SetAction(parsed => parsed.InvocationConfiguration.Output.Write(
            DictionaryXml.Of(Enum.Parse<DictionaryPart>(parsed.GetRequiredValue(Part), ignoreCase: true))));
        return command.WithExamples("tossup fix dictionary > tossup.xml", "tossup fix dictionary --part transport > FIXT11.xml");
    }

    public static string NameOf(DictionaryPart part) => part.ToString().ToLowerInvariant();
}
