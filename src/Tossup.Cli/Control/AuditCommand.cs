using System.CommandLine;
using System.Text.Json;

namespace Tossup.Cli;

internal static class AuditCommand
{
    public static Command Create() => new Command("audit", "Recompute every invariant; fails if one does not hold")
        .Calls(_ => new ControlRequest("/audit"), Describe, Failed)
        .WithExamples("tossup audit", "tossup audit --json");

    private static bool Failed(JsonElement reply) => !reply.GetProperty("ok").GetBoolean();

    private static string Describe(JsonElement reply) => reply.GetProperty("violations")
        .Lines($"The audit {(Failed(reply) ? "failed" : "passed")}. The state hash is {reply.GetProperty("state_hash")}.");
}
