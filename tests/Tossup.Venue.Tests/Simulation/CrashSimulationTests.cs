namespace Tossup.Venue.Tests.Simulation;

public class CrashSimulationTests
{
    /// <summary>To run one seed again, or others, set TOSSUP_SEEDS to "17" or "1000-5000".</summary>
    [Fact]
    public void Whatever_was_published_survives_every_fault_at_every_step()
    {
        string? chosen = Environment.GetEnvironmentVariable("TOSSUP_SEEDS");
        int[] bounds = [.. (chosen ?? "1-600").Split('-').Select(int.Parse)];
        HashSet<string> seen = [];
        for (int seed = bounds[0]; seed <= bounds[^1]; seed++)
        {
            var simulation = new CrashSimulation(seed);
            if (Record.Exception(simulation.Run) is Exception failure) Assert.Fail($"TOSSUP_SEEDS={seed} fails: {failure}");
            seen.UnionWith(simulation.Seen);
        }

        if (chosen is null) Assert.Empty(WhatMustBeMet().Except(seen));
    }

    [Fact]
    public void A_seed_tells_the_same_story_each_time()
    {
        CrashSimulation[] runs = [new(seed: 7), new(seed: 7), new(seed: 8)];
        Array.ForEach(runs, run => run.Run());

        Assert.Equal(runs[0].FinalState, runs[1].FinalState);
        Assert.NotEqual(runs[0].FinalState, runs[2].FinalState);
    }

    [Fact]
    public void It_fails_when_flushes_store_nothing()
    {
        int failures = Enumerable.Range(1, 20)
            .Count(seed => Record.Exception(new CrashSimulation(seed, honoursFlushes: false).Run) is not null);

        Assert.InRange(failures, 15, 20);
    }

    private static IEnumerable<string> WhatMustBeMet()
    {
        string[] files = [".journal", ".journal.unfinished", ".snapshot.unfinished"];
        string[] writes = [.. files.Select(file => $"write {file}")];
        string[] flushes = [.. files.Select(file => $"flush {file}"), "flush data"];
        string[] naming =
        [
            .. files.Select(file => $"open {file}"), .. files[1..].Select(file => $"rename {file}"),
            "truncate .journal", "delete .snapshot",
        ];
        return
        [
            .. from step in writes.Concat(flushes).Concat(naming)
               from fault in new[] { Fault.Kill, Fault.PowerCut }
               select $"{fault} at {step}",
            .. writes.Select(step => $"{Fault.FullDisk} at {step}"),
            .. flushes.Select(step => $"{Fault.FailedFlush} at {step}"),
            "torn tail", "stored but never published", "start from a snapshot",
            "OrderFilled", "OrderAmended", "PositionSettled", "NettingSwitched", "OrderGroupChanged", "CancelOnDisconnectSet",
        ];
    }
}
