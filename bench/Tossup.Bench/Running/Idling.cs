using System.Diagnostics;

namespace Tossup.Bench;

internal sealed class Idling : IMeasure
{
    public string Name => "idle";
    public string Title => "The demo, with no client";

    public async Task RunAsync(Lab lab, Section section)
    {
        Table table = section.Table("Build", "Share of a core", "Resident memory");
        foreach (Build build in lab.Builds)
        {
            using var exchange = new ServedExchange(lab, build, scenario: null);
            await Task.Delay(lab.WarmUp);
            TimeSpan before = exchange.Process.ProcessorTime;
            var watched = Stopwatch.StartNew();
            await Task.Delay(TimeSpan.FromSeconds(lab.Size(6, 0.1)));
            double percent = 100 * (exchange.Process.ProcessorTime - before) / watched.Elapsed;
            table.Row(build.Name, $"{Figure.Of(percent)}%", Figure.Megabytes(exchange.Process.ResidentBytes));
            section.Judge($"Share of a core, {build.Name}", percent, Target.AtMost(1, "%"));
        }
    }
}
