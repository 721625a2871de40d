using Tossup.Fix.Load;

namespace Tossup.Bench;

/// <summary>A burst with 1,000 in flight, the rate that history can keep up with, and latency at half the burst's rate.</summary>
internal sealed class FixThroughput(Mix mix, string name, string title) : IMeasure
{
    public const int InFlight = 1_000;

    public string Name => name;
    public string Title => title;

    public async Task RunAsync(Lab lab, Section section)
    {
        var tables = new Tables(
            section.Table("Burst", "Requests", "A second", "Server CPU for each"),
            section.Table("History", "Behind after the burst", "Caught up in", "Sustained, a second", "Worst lag meanwhile"),
            section.Table("At half the burst's rate", "Offered, a second", "Median", "p99", "p99.9"));

        Dictionary<Peer, double> peers = [];
        foreach (Peer peer in await Peer.AcceptorsAsync(lab, section))
        {
            peers[peer] = peer.Drive(mix, driver =>
            {
                driver.WarmUp(lab.WarmUp, InFlight);
                TimeSpan before = driver.Server.ProcessorTime;
                LoadResult burst = driver.Run(new Pace(lab.Size(200_000, 2_000), InFlight));
                tables.AddBurst(peer.Name, burst, driver.Server.ProcessorTime - before);
                tables.AddHalfRate(lab, peer.Name, driver, burst);
                return burst.PerSecond;
            });
        }

        foreach (Build build in lab.Builds) await MeasureAsync(lab, build, section, tables, peers[Peer.QuickFixN]);
    }

    private async Task MeasureAsync(Lab lab, Build build, Section section, Tables tables, double quickFixN)
    {
        string server = $"Tossup {build.Name}, `--data`";
        using var exchange = ServedExchange.ForLoad(lab, build, data: lab.NewPath());
        using FixDriver driver = exchange.LogOn(mix);
        driver.Run(new Pace(lab.Size(200_000, 1_000), InFlight));
        await exchange.HistoryCaughtUpAsync();

        // The processor time runs until history has caught up, so that no work hides in its backlog.
        var watch = new HistoryWatch(exchange, every: lab.Size(20_000, 1_000));
        TimeSpan before = exchange.Process.ProcessorTime;
        LoadResult burst = driver.Run(new Pace(lab.Size(1_000_000, 5_000), InFlight), watch.Answered);
        int behind = watch.Behind;
        TimeSpan catchUp = await watch.CatchUpAsync();
        tables.AddBurst(server, burst, exchange.Process.ProcessorTime - before);

        // Held back by history, the load finds by itself the highest rate that history can keep.
        var brake = new HistoryWatch(exchange, every: lab.Size(10_000, 1_000), mostBehind: lab.Size(30_000, 2_000));
        LoadResult held = driver.Run(new Pace(lab.Size(500_000, 5_000), InFlight), brake.Answered);
        double sustained = held.Requests / (held.Elapsed + await brake.CatchUpAsync()).TotalSeconds;
        tables.History.Row(server, $"{behind:N0} requests", Figure.Of(catchUp), Figure.Of(sustained), Figure.Of(brake.WorstLag));

        tables.AddHalfRate(lab, server, driver, burst);
        await exchange.AuditAsync();
        section.Judge($"Burst, {build.Name}, to QuickFIX/n", burst.PerSecond / quickFixN, Target.AtLeast(5, "x", aim: 10));
        section.Judge($"Sustained, {build.Name}, to QuickFIX/n", sustained / quickFixN, Target.AtLeast(1, "x", aim: 3));
        section.Judge($"History's worst lag meanwhile, {build.Name}", brake.WorstLag.TotalSeconds, Target.AtMost(1, " s"));
    }

    private sealed record Tables(Table Burst, Table History, Table HalfRate)
    {
        public void AddBurst(string server, LoadResult burst, TimeSpan processorTime) =>
            Burst.Row(server, $"{burst.Requests:N0}", Figure.Of(burst.PerSecond), Figure.Each(processorTime, burst.Requests));

        public void AddHalfRate(Lab lab, string server, FixDriver driver, LoadResult burst)
        {
            double rate = burst.PerSecond / 2;
            var pace = new Pace((int)Math.Ceiling(rate * lab.Size(2, 0.1)), InFlight, rate);
            HalfRate.Row([server, Figure.Of(rate), .. driver.Time(pace).Cells()]);
        }
    }
}
