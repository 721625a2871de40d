using System.CommandLine;
using System.Text.Json;

namespace Tossup.Cli;

internal static class ClockCommand
{
    public static Command Create()
    {
        var by = new Argument<string?>("BY")
        {
            Description = "Seconds, or a span such as 90m or 1d12h",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var to = new Option<string>("--to") { Description = "The time to move to", HelpName = "TIME" };
        Command advance = new Command("advance", "Move a manual clock forward; timers fire in order") { by, to }
            .Calls(parsed => Advance(parsed.GetValue(by), parsed.GetValue(to)), Now)
            .WithExamples(
                "tossup clock advance 15.5", "tossup clock advance 2h", "tossup clock advance --to 2027-01-31T15:00:00Z");
        return new Command("clock", "Show or move the exchange clock") { advance }
            .Calls(_ => new ControlRequest("/clock"), Now)
            .WithExamples(["tossup clock", .. advance.Examples()]);
    }

    private static ControlRequest Advance(string? by, string? to) => to is null && by is [.., >= 'a']
        ? ControlRequest.Post("/clock/advance", ("to", "+" + by.TrimStart('+')))
        : ControlRequest.Post("/clock/advance", ("seconds", by), ("to", to));

    private static string Now(JsonElement reply) => $"{reply.GetProperty("now")}";
}
