using System.Diagnostics;
using Tossup.Fix.Load;

namespace Tossup.Bench;

internal sealed class FixConnections : IMeasure
{
    private const int InFlightEach = 100;

    public string Name => "connections";
    public string Title => "Growth with FIX connections";

    public async Task RunAsync(Lab lab, Section section)
    {
        Table table = section.Table("Tossup, `--data`", "Connections", "Orders a second", "Server CPU for each");
        int few = lab.Size(10, 2), orders = lab.Size(200_000, 4_000);
        foreach (Build build in lab.Builds)
        {
            using var exchange = ServedExchange.ForLoad(lab, build, lab.NewPath(), connections: 10 * few);
            List<FixDriver> drivers = [];
            try
            {
                LogOn(few);
                await RunAsync(exchange, drivers, orders);
                TimeSpan cost = await TimeAsync();
                LogOn(10 * few);
                double growth = await TimeAsync() / cost;
                section.Judge($"CPU for each order at 10x the connections, {build.Name}", growth, Target.AtMost(2, "x"));
            }
            finally
            {
                drivers.ForEach(driver => driver.Dispose());
            }

            void LogOn(int total)
            {
                while (drivers.Count < total) drivers.Add(exchange.LogOn(Mix.Orders, drivers.Count));
            }

            async Task<TimeSpan> TimeAsync()
            {
                TimeSpan before = exchange.Process.ProcessorTime;
                TimeSpan elapsed = await RunAsync(exchange, drivers, orders), cost = exchange.Process.ProcessorTime - before;
                table.Row(build.Name, $"{drivers.Count}", Figure.Of(orders / elapsed.TotalSeconds), Figure.Each(cost, orders));
                return cost;
            }
        }
    }

    /// <summary>Returns how long the answers took, but only once history has caught up.</summary>
    private static async Task<TimeSpan> RunAsync(ServedExchange exchange, List<FixDriver> drivers, int orders)
    {
        var pace = new Pace(orders / drivers.Count, InFlightEach);
        var spent = Stopwatch.StartNew();
        await Task.WhenAll(
            drivers.Select(driver => Task.Factory.StartNew(() => driver.Run(pace), TaskCreationOptions.LongRunning)));
        spent.Stop();
        await exchange.HistoryCaughtUpAsync();
        return spent.Elapsed;
    }
}
