using System.Net;
using System.Net.Sockets;
using System.Text;
using Tossup.Cluster;
using Tossup.Operations;

namespace Tossup.Hosting;

/// <summary>Checks the options of a node, and reads its secret.</summary>
internal static class ClusterSetup
{
    private const int ShortSecret = 16;
    private const int LongestSecret = 64 * 1024;

    /// <summary>Null for an exchange that runs alone.</summary>
    public static ClusterOptions? Read(TossupOptions options, Action<string> warn)
    {
        if (options is { ClusterNodes: [], ClusterNode: null, ClusterSecretFile: null })
        {
            return options.DataFolder is string folder && ClusterNode.Owns(folder)
                ? throw new TossupException(
                    "data_unusable",
                    $"{folder} belongs to a node of a cluster; give --cluster, or serve a copy made by `tossup data backup`")
                : null;
        }

        if (options is not { ClusterNodes: [_, ..], ClusterNode: not null, ClusterSecretFile: not null, DataFolder: not null })
        {
            throw Invalid("a node of a cluster needs all of --cluster, --node, --cluster-secret and --data");
        }

        if (options.ReplayFile is not null) throw Invalid("a cluster cannot play a replay; it would end with the leader");

        DnsEndPoint[] nodes = [.. options.ClusterNodes.Select(Parse)];
        if (nodes.Length != ClusterOptions.Size || nodes.Distinct().Count() != nodes.Length)
        {
            throw Invalid($"--cluster must list {ClusterOptions.Size} different addresses");
        }

        int self = Array.IndexOf(nodes, Parse(options.ClusterNode));
        if (self < 0) throw Invalid($"--node {Wording.Quote(options.ClusterNode)} is not one of --cluster");

        return new ClusterOptions
        {
            Nodes = nodes,
            Self = self,
            Secret = ReadSecret(options.ClusterSecretFile, warn),
            Bind = Bind,
            Warn = warn,
        };
    }

    private static DnsEndPoint Parse(string address) =>
        Uri.TryCreate($"peer://{address.Trim()}", UriKind.Absolute, out Uri? uri)
        && uri is { Port: > 0, PathAndQuery: "/", UserInfo: "", Fragment: "" }
            ? new DnsEndPoint(uri.IdnHost, uri.Port)
            : throw Invalid($"a node's address must be host:port, not {Wording.Quote(address)}");

    private static Socket Bind(DnsEndPoint own)
    {
        try
        {
            IPAddress address = IPAddress.TryParse(own.Host, out IPAddress? literal)
                ? literal
                : Dns.GetHostAddresses(own.Host).OrderBy(each => each.AddressFamily).First();
            return Listeners.Bind(new IPEndPoint(address, own.Port));
        }
        catch (SocketException unknown)
        {
            throw new TossupException("cannot_listen", $"cannot find the address of {own.Host}: {unknown.Message}", unknown);
        }
    }

    private static ClusterSecret ReadSecret(string path, Action<string> warn)
    {
        byte[] content = new byte[LongestSecret];
        try
        {
            using FileStream file = File.OpenRead(path);
            Array.Resize(ref content, file.ReadAtLeast(content, content.Length, throwOnEndOfStream: false));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            // The path is left out, since what was given in its place may be the secret.
            string cause = error is UnauthorizedAccessException ? "access is denied" : "there is no such file";
            throw Invalid($"cannot read the cluster secret: {cause}. Give the name of a file, not the secret itself");
        }

        // Editors add these, and not the same ones on every machine.
        ReadOnlySpan<byte> secret = content.AsSpan(content.AsSpan().StartsWith(Encoding.UTF8.Preamble) ? 3 : 0).Trim(" \t\r\n"u8);
        if (secret.IsEmpty) throw Invalid($"the cluster secret {path} is empty; `openssl rand -hex 32` makes one");
        if (secret.Length < ShortSecret) warn($"the cluster secret {path} is short enough to be guessed");
        return new ClusterSecret(secret);
    }

    private static TossupException Invalid(string message) => new("invalid_option", message);
}
