using System.Diagnostics;
using Tossup.Fix.Load;

namespace Tossup.Bench;

/// <summary>Three nodes under the FIX load, against bare DotNext given the same batches; and how long a failover takes.</summary>
internal sealed class ClusterMeasure : IMeasure
{
    private const string Orders = $"{ServedExchange.Rest}/portfolio/events/orders";
    private const int MostTries = 5;

    public string Name => "cluster";
    public string Title => "A cluster of three nodes, all on this machine";

    public async Task RunAsync(Lab lab, Section section)
    {
        Table rates = section.Table(
            "Build", "In flight", "Batch", "Orders a second", "Median", "CPU for each, all nodes", "Bare DotNext");
        Table failovers = section.Table("Build", "The leader is", "Times", "Median to the next order", "Worst");
        (int InFlight, int Requests)[] loads = lab.Size<(int, int)[]>([(1, 5_000), (30, 100_000), (1_000, 500_000)], [(30, 300)]);
        foreach (Build build in lab.Builds)
        {
            using var cluster = new ServedCluster(lab, build);
            using (var bare = new BareRaft(lab))
            {
                foreach ((int inFlight, int requests) in loads)
                {
                    Burst burst = await LoadAsync(lab, cluster, new Pace(requests, inFlight));
                    bare.Replicate(burst.Batches);
                    double peer = requests / bare.Replicate(burst.Batches).TotalSeconds;
                    rates.Row(
                        build.Name, $"{inFlight:N0}", $"{Figure.Of(burst.Batches.Average())} bytes", Figure.Of(burst.PerSecond),
                        Figure.Of(burst.Median), Figure.Each(burst.ProcessorTime, requests), Figure.Of(peer));
                    section.Judge(
                        $"{inFlight:N0} in flight, {build.Name}, to DotNext", burst.PerSecond / peer, Target.AtLeast(0.5, "x"));
                }
            }

            foreach (bool isPaused in OperatingSystem.IsWindows() ? [false] : lab.Size<bool[]>([false, true], [true]))
            {
                var times = new Latencies();
                int rounds = lab.Size(5, 1);
                for (int round = 0; round < rounds; round++) times.Record(await FailOverAsync(cluster, isPaused));
                string fate = isPaused ? "frozen" : "killed";
                failovers.Row(build.Name, fate, $"{rounds}", Figure.Of(times.Median), Figure.Of(times.At(100)));
                section.Judge($"Worst failover, {build.Name}, leader {fate}", times.At(100).TotalSeconds, Target.AtMost(2, " s"));
            }

            await cluster.SettleAsync();
            await cluster.AuditAsync();
        }
    }

    /// <summary>A run that an election cuts short is made again.</summary>
    private static async Task<Burst> LoadAsync(Lab lab, ServedCluster cluster, Pace pace)
    {
        for (int tries = 1; ; tries++)
        {
            try
            {
                ServedExchange leader = cluster[(await cluster.SettleAsync()).Leader];
                using FixDriver driver = leader.LogOn(Mix.Orders, signer: cluster.Signer());
                driver.WarmUp(2 * lab.WarmUp, pace.InFlight);
                long before = (await cluster.SettleAsync()).Sequence;
                await cluster.HistoryCaughtUpAsync();

                (TimeSpan spent, var latencies) = (cluster.ProcessorTime, new Latencies());
                LoadResult result = driver.Run(pace, latencies.Record);
                await cluster.SettleAsync();
                await cluster.HistoryCaughtUpAsync();
                spent = cluster.ProcessorTime - spent;
                return new Burst(result.PerSecond, latencies.Median, spent, cluster.BatchSizesAfter(before));
            }
            catch (IOException cutShort) when (tries < MostTries)
            {
                await Console.Error.WriteLineAsync($"[A run was cut short: {cutShort.Message}]");
            }
        }
    }

    /// <summary>From the leader's end to the first order that another node acknowledges. A frozen one gives no sign.</summary>
    private static async Task<TimeSpan> FailOverAsync(ServedCluster cluster, bool isPaused)
    {
        int leader = (await cluster.SettleAsync()).Leader;
        (ServedExchange survivor, Signer signer) = (cluster[(leader + 1) % 3], cluster.Signer());
        await OrderAsync(survivor, signer);

        var spent = Stopwatch.StartNew();
        using Process? freezer = isPaused ? Process.Start("sh", ["-c", $"kill -s STOP {cluster[leader].Process.Id}"]) : null;
        if (freezer is null) cluster.Kill(leader);
        else await freezer.WaitForExitAsync();

        await OrderAsync(survivor, signer);
        TimeSpan took = spent.Elapsed;
        cluster.Kill(leader);
        return took;
    }

    private static async Task OrderAsync(ServedExchange node, Signer signer)
    {
        string order = $$"""
            { "ticker": "{{LoadScenario.MarketOf(0)}}", "side": "bid", "count": "1", "price": "0.01",
              "time_in_force": "immediate_or_cancel", "self_trade_prevention_type": "taker_at_cross" }
            """;
        for (var spent = Stopwatch.StartNew(); ; await Task.Delay(10))
        {
            try
            {
                await node.SendAsync(HttpMethod.Post, Orders, signer.Sign("POST", Orders), order);
                return;
            }
            catch (IOException refused) when (refused.Message.Contains("got 503") && spent.Elapsed < ServerProcess.Patience)
            {
                // There is no leader yet.
            }
        }
    }

    private sealed record Burst(double PerSecond, TimeSpan Median, TimeSpan ProcessorTime, int[] Batches);
}
