using System.CommandLine;
using Tossup.Operations;

namespace Tossup.Cli;

internal static class ScenarioCommand
{
    public static Command Create()
    {
        var file = new Argument<string>("FILE") { Description = "A scenario, or a saved reply from Kalshi" };
        return new Command("scenario", "Add markets and accounts")
        {
            new Command("add", "Add a scenario to the running exchange, whole or not at all") { file }
                .Calls(
                    parsed => new ControlRequest(
                        $"/scenario?file={parsed.Segment(file)}",
                        new ByteArrayContent(ScenarioFile.Read(parsed.GetRequiredValue(file)).Content)),
                    reply => reply.GetProperty("notices").Lines("The scenario is added."))
                .WithExamples("tossup scenario add more-markets.json"),
        };
    }
}
