using System.CommandLine;
using System.Text.Json;

namespace Tossup.Cli;

/// <summary><c>tossup cluster</c>: three nodes that are one exchange.</summary>
internal static class ClusterCommand
{
    private static readonly string[] Columns = ["address", "role", "term", "sequence", "lag"];

    public static Command Create() => new Command("cluster", "Look at a cluster, or try one out")
    {
        new Command("status", "Show which node leads, and how far each lags; fails if none leads")
            .Calls(_ => new ControlRequest("/cluster"), Describe, HasNoLeader)
            .WithExamples("tossup cluster status", "tossup cluster status --json"),
        DevCluster.Create(),
    }.WithExamples("tossup cluster dev", "tossup cluster status");

    private static bool HasNoLeader(JsonElement reply) => reply.GetProperty("leader").ValueKind == JsonValueKind.Null;

    private static string Describe(JsonElement reply) => string.Join(
        Environment.NewLine,
        [
            HasNoLeader(reply) ? "No node leads." : $"{reply.GetProperty("leader")} leads.",
            .. TextTable.Lines(
            [
                ["Node", "Role", "Term", "Records", "Lag"],
                .. reply.GetProperty("nodes").EnumerateArray().Select(node =>
                    Array.ConvertAll(Columns, column => node.TryGetProperty(column, out JsonElement value) ? $"{value}" : "")),
            ]),
        ]);
}
