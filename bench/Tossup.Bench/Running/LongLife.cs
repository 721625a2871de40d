using System.Text.Json;
using Tossup.Fix.Load;

namespace Tossup.Bench;

/// <summary>
/// What grows with the number of orders ever placed. Filling a folder takes minutes, so only the last build does that;
/// every build then restarts on it.
/// </summary>
internal sealed class LongLife : IMeasure
{
    private const int PageSize = 100;
    private static readonly string[] Lists = ["orders", "fills"];

    public string Name => "long-life";
    public string Title => "After many orders, with the same few open";

    public async Task RunAsync(Lab lab, Section section)
    {
        Table filling = section.Table(
            $"Orders placed, {lab.Builds[^1].Name}", "A second, with history", "Resident memory", "On disk");
        Table restarting = section.Table(
            "Orders placed", "Build", "Restart after a kill", "Resident memory", "Page of orders", "Page of fills");
        int few = lab.Size(1_000_000, 3_000);
        Past young = await FillAsync(lab, few, filling), old = await FillAsync(lab, 10 * few, filling);
        section.Judge("Memory at 10x the orders", (double)old.ResidentBytes / young.ResidentBytes, Target.AtMost(1.2, "x"));

        foreach (Build build in lab.Builds)
        {
            TimeSpan[] before = await RestartAsync(build, young), after = await RestartAsync(build, old);
            foreach ((string list, double growth) in Lists.Zip(after.Zip(before, (later, earlier) => later / earlier)))
            {
                section.Judge($"A page of {list} at 10x the orders, {build.Name}", growth, Target.AtMost(1.2, "x"));
            }
        }

        async Task<TimeSpan[]> RestartAsync(Build build, Past past)
        {
            using var exchange = new ServedExchange(lab, build, scenario: null, past.Folder);
            string memory = Figure.Megabytes(exchange.Process.ResidentBytes);
            List<TimeSpan> pages = [];
            foreach (string list in Lists) pages.Add(await TimePageAsync(lab, exchange, list, past.Midway));
            await exchange.AuditAsync();
            restarting.Row([$"{past.Orders:N0}", build.Name, Figure.Of(exchange.StartTime), memory, .. pages.Select(Figure.Of)]);
            section.Judge(
                $"Restart after {past.Orders:N0}, {build.Name}", exchange.StartTime.TotalSeconds, Target.AtMost(2, " s"));
            return [.. pages];
        }
    }

    private static async Task<Past> FillAsync(Lab lab, int orders, Table table)
    {
        string folder = lab.NewPath();
        using var exchange = ServedExchange.ForLoad(lab, lab.Builds[^1], folder);

        // The house's bids are the orders that stay open.
        string bids = string.Join(',', Enumerable.Range(1, 40).Select(cents => $"""["0.{cents:00}", "10"]"""));
        IEnumerable<string> markets = Enumerable.Range(0, lab.Size(250, 2)).Select(market =>
            $$"""{ "market": { "ticker": "OPEN-E-M{{market}}" }, "orderbook_fp": { "yes_dollars": [{{bids}}] } }""");
        await exchange.ControlAsync(HttpMethod.Post, "/scenario", string.Join('\n', markets));

        using FixDriver driver = exchange.LogOn(Mix.Orders);
        DateTimeOffset start = DateTimeOffset.UtcNow;
        var brake = new HistoryWatch(exchange, every: 50_000, mostBehind: 500_000);
        LoadResult load = driver.Run(new Pace(orders, FixThroughput.InFlight), brake.Answered);
        double rate = orders / (load.Elapsed + await brake.CatchUpAsync()).TotalSeconds;
        var past = new Past(orders, folder, exchange.Process.ResidentBytes, start + (load.Elapsed / 2));
        long onDisk = new DirectoryInfo(folder).EnumerateFiles().Sum(file => file.Exists ? file.Length : 0);
        table.Row($"{orders:N0}", Figure.Of(rate), Figure.Megabytes(past.ResidentBytes), Figure.Megabytes(onDisk));
        return past;
    }

    /// <summary>The slower of two pages: the newest, and one from the middle of the past.</summary>
    private static async Task<TimeSpan> TimePageAsync(Lab lab, ServedExchange exchange, string list, DateTimeOffset midway)
    {
        string path = $"{ServedExchange.Rest}/portfolio/{list}";
        List<TimeSpan> medians = [];
        foreach (string query in (string[])["", $"&max_ts={midway.ToUnixTimeSeconds() + 1}"])
        {
            (string, string)[] signature = exchange.Signer(LoadScenario.Account).Sign("GET", path);
            int rows = JsonElement.Parse(await GetAsync()).GetProperty(list).GetArrayLength();
            if (rows != PageSize) throw new InvalidDataException($"A page of {list} had {rows} rows.");

            medians.Add((await Latencies.OfAsync(GetAsync, lab.Size(200, 2), warmUp: lab.Size(300, 0))).Median);

            Task<byte[]> GetAsync() => exchange.SendAsync(HttpMethod.Get, $"{path}?limit={PageSize}{query}", signature);
        }

        return medians.Max();
    }

    private sealed record Past(int Orders, string Folder, long ResidentBytes, DateTimeOffset Midway);
}
