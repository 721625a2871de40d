using System.Net;
using System.Net.Sockets;

namespace Tossup.Wire.Tests.Cluster;

/// <summary>Elections run on real time, so these stories have the machine to themselves.</summary>
[CollectionDefinition(nameof(ClusterStory), DisableParallelization = true)]
public sealed class ClusterStory
{
    public const string Secret = "a secret that only these tests use";

    public static int FreePort()
    {
        using var holder = new TcpListener(IPAddress.Loopback, port: 0);
        holder.Start();
        return ((IPEndPoint)holder.LocalEndpoint).Port;
    }

    /// <summary>Asks until the answer is yes. Other processes have no other way to tell.</summary>
    public static async Task UntilAsync(Func<Task<bool>> holds, string what)
    {
        using var deadline = new CancellationTokenSource(TestExchange.Deadline);
        using var looks = new PeriodicTimer(TimeSpan.FromMilliseconds(50));
        while (!await holds())
        {
            Assert.False(deadline.IsCancellationRequested, $"It never came true that {what}.");
            await looks.WaitForNextTickAsync();
        }
    }

    public static Task UntilAsync(Func<bool> holds, string what) => UntilAsync(() => Task.FromResult(holds()), what);
}
