using Microsoft.Win32.SafeHandles;
using Tossup.Fix.Load;

namespace Tossup.Bench;

internal sealed class FixRoundTrip : IMeasure
{
    public string Name => "round-trip";
    public string Title => "FIX round trip, one request at a time";

    public async Task RunAsync(Lab lab, Section section)
    {
        Table table = section.Table("Server", "Median", "p99", "p99.9");
        Dictionary<Peer, Latencies> peers = [];
        foreach (Peer peer in (Peer[])[Peer.Echo, .. await Peer.AcceptorsAsync(lab, section)])
        {
            peers[peer] = peer.Drive(Mix.Quoting, driver => Time(peer.Name, driver, lab.Size(30_000, 200)));
        }

        Latencies flush = await TimeFlushesAsync(lab);
        table.Row(["One write and flush, with no network", .. flush.Cells()]);
        (Latencies echo, Latencies quickFixN) = (peers[Peer.Echo], peers[Peer.QuickFixN]);
        foreach (Build build in lab.Builds)
        {
            Latencies passing = TimeTossup($"Tossup {build.Name}", build, data: null, lab.Size(30_000, 200));
            section.Judge($"Median, {build.Name}, to QuickFIX/n", passing.Median / quickFixN.Median, Target.AtMost(1, "x"));
            section.Judge($"p99, {build.Name}, to QuickFIX/n", passing.At(99) / quickFixN.At(99), Target.AtMost(1, "x"));
            section.Judge($"Median, {build.Name}, to the echo (an aim)", passing.Median / echo.Median, Target.AtMost(1.3, "x"));

            Latencies durable = TimeTossup($"Tossup {build.Name}, `--data`", build, lab.NewPath(), lab.Size(10_000, 50));
            section.Judge(
                $"Median with `--data`, {build.Name}, to the echo plus a flush",
                durable.Median / (echo.Median + flush.Median),
                Target.AtMost(1.5, "x", aim: 1.2));
        }

        Latencies TimeTossup(string server, Build build, string? data, int requests)
        {
            using var exchange = ServedExchange.ForLoad(lab, build, data);
            using FixDriver driver = exchange.LogOn(Mix.Quoting);
            return Time(server, driver, requests);
        }

        Latencies Time(string server, FixDriver driver, int requests)
        {
            driver.WarmUp(lab.WarmUp, inFlight: 1);
            Latencies latencies = driver.Time(new Pace(requests, InFlight: 1));
            table.Row([server, .. latencies.Cells()]);
            return latencies;
        }
    }

    /// <summary>Appends about as much as one order puts in the journal, on the same disk.</summary>
    private static async Task<Latencies> TimeFlushesAsync(Lab lab)
    {
        using SafeFileHandle file = File.OpenHandle(lab.NewPath(), FileMode.CreateNew, FileAccess.Write);
        byte[] record = new byte[160];
        long written = 0;
        return await Latencies.OfAsync(Append, lab.Size(5_000, 20), warmUp: lab.Size(100, 1));

        Task Append()
        {
            RandomAccess.Write(file, record, written++ * record.Length);
            RandomAccess.FlushToDisk(file);
            return Task.CompletedTask;
        }
    }
}
