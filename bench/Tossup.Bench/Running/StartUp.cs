namespace Tossup.Bench;

internal sealed class StartUp : IMeasure
{
    public string Name => "start";
    public string Title => "From starting the process to its first reply";

    public Task RunAsync(Lab lab, Section section)
    {
        Table table = section.Table("Build, median", "Bare Kestrel", "Tossup with the demo");
        foreach (Build build in lab.Builds)
        {
            Latencies bare = new(), tossup = new();

            // The start that is not counted makes the keys, and fills the system's file cache.
            for (int start = lab.Size(-1, 0); start < lab.Size(7, 1); start++)
            {
                (TimeSpan Bare, TimeSpan Tossup) took = (StartKestrel(build), StartTossup(lab, build));
                if (start < 0) continue;

                bare.Record(took.Bare);
                tossup.Record(took.Tossup);
            }

            table.Row(build.Name, Figure.Of(bare.Median), Figure.Of(tossup.Median));
            if (build == Build.Jit) continue;

            section.Judge("Native, to bare Kestrel", tossup.Median / bare.Median, Target.AtMost(3, "x", aim: 2));
        }

        return Task.CompletedTask;
    }

    private static TimeSpan StartKestrel(Build build)
    {
        using var kestrel = new ServerProcess(build.BareKestrel);
        return kestrel.FirstReply();
    }

    private static TimeSpan StartTossup(Lab lab, Build build)
    {
        using var exchange = new ServedExchange(lab, build, scenario: null);
        return exchange.StartTime;
    }
}
