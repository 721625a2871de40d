using System.Text.Json;
using Microsoft.AspNetCore.Http;
using Tossup.Cluster;
using Tossup.Operations;

namespace Tossup.Hosting;

/// <summary>The control call that asks every node how it stands.</summary>
internal static class ClusterStatus
{
    public static async Task<Action<Utf8JsonWriter>> AnswerAsync(ClusterNode? node, HttpRequest request)
    {
        if (node is null) throw RefusalException.NotFound("not_a_cluster", "this exchange runs alone, with no --cluster");

        Standing?[] nodes = await node.SurveyAsync(request.HttpContext.RequestAborted);
        long latest = nodes.Max(each => each?.Sequence ?? 0);

        // For a moment, a leader that has been cut off still takes itself for one.
        string? leader = nodes.Index().Where(each => each.Item?.Role == Role.Leader).OrderBy(each => each.Item!.Term)
            .Select(each => node.Options.AddressOf(each.Index)).LastOrDefault();
        return json =>
        {
            json.WriteString("node", node.Options.AddressOf(node.Options.Self));
            json.WriteString("leader", leader);
            json.WriteObjects("nodes", nodes.Index(), (_, each) =>
            {
                json.WriteString("address", node.Options.AddressOf(each.Index));
                json.WriteString("role", each.Item?.Role.ToString().ToLowerInvariant() ?? "unreachable");
                if (each.Item is not Standing standing) return;

                json.WriteNumber("term", standing.Term);
                json.WriteNumber("sequence", standing.Sequence);
                json.WriteNumber("lag", latest - standing.Sequence);
            });
        };
    }
}
