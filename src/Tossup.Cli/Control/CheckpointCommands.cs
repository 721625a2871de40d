using System.CommandLine;
using System.Text.Json;

namespace Tossup.Cli;

internal static class CheckpointCommands
{
    public static Command Checkpoint() => new Command("checkpoint", "Remember the whole exchange, and print an id to revert to")
        .Calls(_ => ControlRequest.Post("/checkpoints"), reply => $"{reply.GetProperty("id")}")
        .WithExamples("tossup checkpoint", "before=$(tossup checkpoint)");

    public static Command Revert()
    {
        var id = new Argument<string>("ID") { Description = "What `tossup checkpoint` printed" };
        return new Command("revert", "Go back to a checkpoint, and close FIX and WebSocket connections") { id }
            .Calls(parsed => ControlRequest.Post($"/checkpoints/{parsed.Segment(id)}/revert"), Describe)
            .WithExamples("tossup revert $before");
    }

    public static Command Reset() => new Command("reset", "Go back to the exchange as it started")
        .Calls(_ => ControlRequest.Post("/reset"), Describe)
        .WithExamples("tossup reset");

    private static string Describe(JsonElement reply) => $"The exchange is back at {reply.GetProperty("now")}.";
}
