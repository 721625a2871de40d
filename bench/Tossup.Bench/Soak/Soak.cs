using System.Diagnostics;
using System.Globalization;

namespace Tossup.Bench;

/// <summary>A venue with honest clients on every protocol, beside others that stall, fall silent or storm it.</summary>
internal sealed class Soak : IMeasure
{
    private const int Periods = 10;
    private const int SamplesPerPeriod = 20;

    private static readonly TimeSpan TimeToTidy = TimeSpan.FromSeconds(30);

    public string Name => "soak";
    public string Title => "A soak with slow readers, half-open connections and reconnect storms";
    public bool IsLong => true;

    public async Task RunAsync(Lab lab, Section section)
    {
        int minutes = int.Parse(Environment.GetEnvironmentVariable("SOAK_MINUTES") ?? "10", CultureInfo.InvariantCulture);
        TimeSpan length = lab.Size(TimeSpan.FromMinutes(minutes), TimeSpan.FromSeconds(1));
        using var venue = new SoakedVenue(lab);
        Nuisance[] nuisances = Nuisances.Against(venue);
        List<Sample[]> periods = [];
        using (var honest = new HonestClients(venue, warmUp: lab.Size(400_000, 100)))
        {
            using var over = new CancellationTokenSource();
            TimeSpan before = venue.Exchange.Process.ProcessorTime;
            Task clients = Task.WhenAll([honest.RunAsync(over.Token), .. nuisances.Select(each => each.RunAsync(over.Token))]);
            while (periods.Count < Periods && !honest.HasFailed) periods.Add(await SampleAsync(venue, length / Periods));
            await over.CancelAsync();
            await clients;
            double load = (venue.Exchange.Process.ProcessorTime - before) / length;
            section.Note($"{lab.Builds[^1].Name} build, {Figure.Of(length)}. The exchange used {load * 100:N0}% of one core.");
            honest.Report(section.Table("Honest client", "Served", "Median", "p99", "Worst"));
        }

        Table table = section.Table("Nuisance", "At once", "Connections", "Closed by the exchange", "Longest it kept one");
        foreach (Nuisance nuisance in nuisances) nuisance.Report(table);
        Report(periods, section);
        await AwaitNoConnectionsAsync(venue);
        await venue.Exchange.AuditAsync();
        venue.CheckLog();
        section.Note("No honest request failed, no connection was left open, no failure was logged, and the audit was clean.");
    }

    private static async Task<Sample[]> SampleAsync(SoakedVenue venue, TimeSpan period)
    {
        List<Sample> samples = [];
        for (var spent = Stopwatch.StartNew(); spent.Elapsed < period;)
        {
            await Task.Delay(period / SamplesPerPeriod);
            Dictionary<string, double> metrics = await venue.ScrapeAsync();
            samples.Add(new(metrics["process_resident_memory_bytes"], metrics["process_heap_bytes"], ConnectionsIn(metrics)));
        }

        return [.. samples];
    }

    /// <summary>A slow reader's backlog grows until it is dropped, so memory is judged by its peaks.</summary>
    private static void Report(List<Sample[]> periods, Section section)
    {
        Table table = section.Table("Tenth of the run", "Resident memory, peak", "Heap, peak", "Connections, peak");
        foreach ((int index, Sample[] samples) in periods.Index())
        {
            table.Row(
                $"{index + 1}",
                Figure.Megabytes((long)samples.Max(each => each.Resident)),
                Figure.Megabytes((long)samples.Max(each => each.Heap)),
                $"{samples.Max(each => each.Connections)}");
        }

        double growth = Peak(periods[(Periods / 2)..]) / Peak(periods[..(Periods / 2)]);
        section.Judge("Peak memory, second half against first", growth, Target.AtMost(1.1, "x"));

        static double Peak(List<Sample[]> half) => half.SelectMany(samples => samples).Max(each => each.Resident);
    }

    private static async Task AwaitNoConnectionsAsync(SoakedVenue venue)
    {
        // The one that remains is the scraper's own.
        for (var spent = Stopwatch.StartNew(); ConnectionsIn(await venue.ScrapeAsync()) is > 1 and double open;)
        {
            if (spent.Elapsed > TimeToTidy) throw new InvalidDataException($"{open - 1} connections outlived their clients.");

            await Task.Delay(100);
        }
    }

    /// <summary>A WebSocket is also counted as the HTTP connection that it began as.</summary>
    private static double ConnectionsIn(Dictionary<string, double> metrics) =>
        metrics["tossup_connections{protocol=\"rest\"}"] + metrics["tossup_connections{protocol=\"fix\"}"];

    private readonly record struct Sample(double Resident, double Heap, double Connections);
}
