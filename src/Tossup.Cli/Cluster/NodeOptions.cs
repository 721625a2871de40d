using System.CommandLine;
using Tossup.Hosting;

namespace Tossup.Cli;

/// <summary>The options that make <c>tossup serve</c> one node of a cluster.</summary>
internal static class NodeOptions
{
    private static readonly Option<string> Cluster = new("--cluster")
    {
        Description = "Be one of these three nodes, as host:port, in the same order on each",
        HelpName = "A,B,C",
    };

    private static readonly Option<string> Node = new("--node") { Description = "Which of them this is", HelpName = "A" };

    private static readonly Option<string> Secret = new("--cluster-secret")
    {
        Description = "A file with the secret that the nodes share",
        HelpName = "FILE",
    };

    public static Command WithNodeOptions(this Command command) => command.With(Cluster, Node, Secret);

    public static TossupOptions AsNode(this TossupOptions options, ParseResult parsed) => options with
    {
        ClusterNodes = parsed.GetValue(Cluster)?.Split(',') ?? [],
        ClusterNode = parsed.GetValue(Node),
        ClusterSecretFile = parsed.GetValue(Secret),
    };
}
