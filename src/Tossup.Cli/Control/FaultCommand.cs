using System.CommandLine;
using System.Text.Json;
using Tossup.Operations;

namespace Tossup.Cli;

internal static class FaultCommand
{
    private static readonly Argument<string> On = new("PROTOCOL") { Description = string.Join(", ", WireWords.Protocols.Keys) };
    private static readonly Argument<string> Do = new("FAULT") { Description = string.Join(", ", WireWords.Faults.Keys) };

    private static readonly Option<string>[] Terms =
    [
        new("--match") { Description = "An operation, a MsgType or a frame type [default: any]", HelpName = "WHAT" },
        new("--account") { Description = "Whose traffic [default: anyone's]", HelpName = "NAME" },
        new("--ms") { Description = "How long a delay, stall or lag is, on either clock", HelpName = "N" },
        new("--times") { Description = "How often it strikes [default: until cleared]", HelpName = "N" },
        new("--after") { Description = "How many matching messages pass first", HelpName = "N" },
        new("--probability") { Description = "The chance for each message, drawn from --seed", HelpName = "P" },
    ];

    public static Command Create() => new("fault", "Make requests fail, vanish or lag")
    {
        Add(),
        new Command("list", "Show the faults, and how often each has struck")
            .Calls(_ => new ControlRequest("/faults"), DescribeAll)
            .WithExamples("tossup fault list"),
        new Command("clear", "Remove every fault, and end delays and stalls")
            .Calls(
                _ => new ControlRequest("/faults", Method: HttpMethod.Delete),
                reply => $"Cleared {Wording.Count(reply.GetProperty("cleared").GetInt32(), "fault")}.")
            .WithExamples("tossup fault clear"),
    };

    private static Command Add()
    {
        Command add = new Command("add", "Set a fault") { On, Do }.With(Terms);
        return add.Calls(Request, reply => $"Fault {reply.GetProperty("id")} is set.").WithExamples(
            "tossup fault add rest lose_reply --match 'POST /portfolio/events/orders' --times 1",
            "tossup fault add ws drop --match orderbook_delta --probability 0.01",
            "tossup fault add fix delay --match F --ms 250 --account alice");
    }

    private static ControlRequest Request(ParseResult parsed) => ControlRequest.Post(
        "/faults",
        [
            ("on", parsed.GetValue(On)),
            ("do", parsed.GetValue(Do)),
            .. Terms.Select(term => (term.Name[2..], parsed.GetValue(term))),
        ]);

    private static string DescribeAll(JsonElement reply) => reply.GetProperty("faults").GetArrayLength() > 0
        ? string.Join(Environment.NewLine, reply.GetProperty("faults").EnumerateArray().Select(Describe))
        : "No fault is set.";

    private static string Describe(JsonElement fault) => Wording.OneLine(
        $"{fault.GetProperty("id")}: {fault.GetProperty("on")} {fault.GetProperty("do")}, "
        + string.Join(", ", fault.EnumerateObject().Skip(3).Select(term => $"{term.Name} {term.Value}")));
}
