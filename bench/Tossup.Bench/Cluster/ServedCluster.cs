using System.Buffers.Binary;
using System.Diagnostics;
using System.Text.Json;
using Tossup.Fix.Load;

namespace Tossup.Bench;

/// <summary>Three nodes of <c>tossup serve</c>, set up for the FIX load.</summary>
internal sealed class ServedCluster : IDisposable
{
    private const int HeadSize = 32;

    private readonly Lab _lab;
    private readonly Build _build;
    private readonly string[] _addresses = FreeAddresses();
    private readonly string[] _folders;
    private readonly string _secret;
    private readonly ServedExchange?[] _nodes = new ServedExchange?[3];

    public ServedCluster(Lab lab, Build build)
    {
        (_lab, _build, _secret, _folders) = (lab, build, lab.NewPath(), [.. _addresses.Select(_ => lab.NewPath())]);
        File.WriteAllText(_secret, Guid.NewGuid().ToString());
    }

    public ServedExchange this[int node] => _nodes[node]!;

    public TimeSpan ProcessorTime => TimeSpan.FromTicks(_nodes.Sum(node => node!.Process.ProcessorTime.Ticks));

    public static string[] FreeAddresses() =>
        [.. Enumerable.Range(0, 100).Select(_ => $"{ServerProcess.Host}:{ServerProcess.FreePort()}").Distinct().Take(3)];

    /// <summary>Starts those that are not running, and waits until one leads and the others have caught up.</summary>
    /// <returns>The leader, and the last record of its journal.</returns>
    public async Task<(int Leader, long Sequence)> SettleAsync()
    {
        string[] shared = ["--cluster", string.Join(',', _addresses), "--cluster-secret", _secret];
        for (int node = 0; node < _nodes.Length; node++)
        {
            string[] options = [.. shared, "--node", _addresses[node]];
            _nodes[node] ??= new ServedExchange(_lab, _build, LoadScenario.Json(connections: 1), _folders[node], options);
        }

        for (var spent = Stopwatch.StartNew(); spent.Elapsed < ServerProcess.Patience; await Task.Delay(50))
        {
            JsonElement status = await this[0].ControlAsync(HttpMethod.Get, "/cluster");
            JsonElement[] nodes = [.. status.GetProperty("nodes").EnumerateArray()];
            string[] roles = Array.ConvertAll(nodes, node => $"{node.GetProperty("role")}");
            if (roles.Order().ToArray() is ["follower", "follower", "leader"] && _nodes.Any(node => node!.HasKeys())
                && nodes.All(node => node.GetProperty("lag").GetInt64() == 0))
            {
                return (Array.IndexOf(roles, "leader"), nodes[0].GetProperty("sequence").GetInt64());
            }
        }

        throw new IOException("The cluster did not settle.");
    }

    public Signer Signer() => _nodes.First(node => node!.HasKeys())!.Signer(LoadScenario.Account);

    public Task HistoryCaughtUpAsync() => Task.WhenAll(_nodes.Select(node => node!.HistoryCaughtUpAsync()));

    /// <summary>The size of each batch after a record, from a node's journal.</summary>
    public int[] BatchSizesAfter(long sequence)
    {
        List<int> sizes = [];
        foreach (string segment in Directory.GetFiles(_folders[0], "*.journal").Order())
        {
            ReadOnlySpan<byte> rest = File.ReadAllBytes(segment).AsSpan(HeadSize);
            while (rest.Length >= HeadSize && BinaryPrimitives.ReadInt32LittleEndian(rest) is > 0 and int length)
            {
                if (BinaryPrimitives.ReadInt64LittleEndian(rest[8..]) > sequence) sizes.Add(HeadSize + length);
                rest = rest[(HeadSize + length)..];
            }
        }

        return [.. sizes];
    }

    public async Task AuditAsync()
    {
        JsonElement[] audits = await Task.WhenAll(_nodes.Select(node => node!.ControlAsync(HttpMethod.Get, "/audit")));
        if (audits.DistinctBy(audit => $"{audit}").ToArray() is not [JsonElement all] || !all.GetProperty("ok").GetBoolean())
        {
            throw new InvalidDataException($"The audits are not all clean and the same: {string.Join(' ', audits)}");
        }
    }

    public void Kill(int node)
    {
        _nodes[node]?.Dispose();
        _nodes[node] = null;
    }

    public void Dispose()
    {
        for (int node = 0; node < _nodes.Length; node++) Kill(node);
    }
}
