using System.Diagnostics;

namespace Tossup.Bench;

/// <summary>The engine with no journal and no socket, in this process: its speed, and how that changes with size.</summary>
internal sealed class EngineMeasure : IMeasure
{
    private const int Rounds = 5;

    public string Name => "engine";
    public string Title => "The engine alone";

    public Task RunAsync(Lab lab, Section section)
    {
        // The warm-up is long enough to fill the memory of finished orders, after which every order is a reused one.
        (double nanoseconds, double bytes) = Cost(new Shape(RestingOrders: 1_000), lab.Size(2_000_000, 100_000));
        section.Judge("Commands a second in a book of 1,000", 1_000 / nanoseconds, Target.AtLeast(3, " million", aim: 5.3));

        // Not quite zero: a market's tape takes a row for each minute in which it trades, until it holds a day.
        section.Judge("Allocated for each command", bytes, Target.AtMost(0.001, " bytes"));
        section.Judge("Memory for each resting order", BytesPerOrder(lab.Size(1_000_000, 20_000)), Target.AtMost(300, " bytes"));

        int large = lab.Size(100_000, 2_000);
        Table growth = section.Table("Ten times the", "From", "ns a command", "To", "ns a command");
        Grow("resting orders", large, count => new Shape(count));
        Grow("markets", large / 10, count => new Shape(large, Markets: count));
        Grow("groups", large / 10, count => new Shape(large, Groups: count));

        (double few, double many) = (TriggerCost(large, groups: large / 100), TriggerCost(10 * large, groups: large / 10));
        growth.Row("orders outside a triggered group of 100", $"{large:N0}", Figure.Of(few), $"{10 * large:N0}", Figure.Of(many));
        section.Judge("Cost of a trigger with ten times the other orders", many / few, Target.AtMost(2, "x"));
        return Task.CompletedTask;

        void Grow(string what, int from, Func<int, Shape> shape)
        {
            double before = Cost(shape(from), 2 * large).Nanoseconds;
            double after = Cost(shape(10 * from), 2 * large).Nanoseconds;
            growth.Row(what, $"{from:N0}", Figure.Of(before), $"{10 * from:N0}", Figure.Of(after));
            section.Judge($"Cost of a command with ten times the {what}", after / before, Target.AtMost(2, "x"));
        }
    }

    /// <summary>Per command, in the median of several rounds.</summary>
    private static (double Nanoseconds, double Bytes) Cost(Shape shape, int commands)
    {
        var workload = new Workload(shape);
        workload.FillBooks();
        workload.Run(Math.Max(2 * commands, 20 * shape.Markets));
        GC.Collect();
        return Enumerable.Range(0, Rounds).Select(_ =>
        {
            (long allocated, long started) = (GC.GetAllocatedBytesForCurrentThread(), Stopwatch.GetTimestamp());
            workload.Run(commands);
            double nanoseconds = Stopwatch.GetElapsedTime(started).TotalNanoseconds;
            return (nanoseconds / commands, (double)(GC.GetAllocatedBytesForCurrentThread() - allocated) / commands);
        }).Order().ElementAt(Rounds / 2);
    }

    private static double BytesPerOrder(int orders)
    {
        var workload = new Workload(new Shape(orders));
        long empty = GC.GetTotalMemory(forceFullCollection: true);
        workload.FillBooks();
        long full = GC.GetTotalMemory(forceFullCollection: true);
        GC.KeepAlive(workload);
        return (double)(full - empty) / orders;
    }

    /// <summary>In nanoseconds for each order that the trigger cancels.</summary>
    private static double TriggerCost(int orders, int groups)
    {
        var workload = new Workload(new Shape(orders, Groups: groups));
        workload.FillBooks();
        GC.Collect();
        double[] costs =
        [
            .. Enumerable.Range(0, Math.Min(groups, 200)).Select(group =>
            {
                long started = Stopwatch.GetTimestamp();
                int canceled = workload.Trigger(group);
                return Stopwatch.GetElapsedTime(started).TotalNanoseconds / canceled;
            }).Order(),
        ];
        return costs[costs.Length / 2];
    }
}
