using System.Diagnostics;
using HdrHistogram;

namespace Tossup.Bench.Reports;

/// <summary>Times of up to ten minutes, kept to three significant digits.</summary>
internal sealed class Latencies
{
    private readonly LongHistogram _ticks = new(TimeSpan.FromMinutes(10).Ticks, numberOfSignificantValueDigits: 3);

    public TimeSpan Median => At(50);

    /// <summary>Times something again and again, after running it untimed.</summary>
    public static async Task<Latencies> OfAsync(Func<Task> action, int times, int warmUp)
    {
        var latencies = new Latencies();
        for (int run = -warmUp; run < times; run++)
        {
            long start = Stopwatch.GetTimestamp();
            await action();
            if (run >= 0) latencies.Record(Stopwatch.GetElapsedTime(start));
        }

        return latencies;
    }

    public void Record(TimeSpan time) => _ticks.RecordValue(time.Ticks);

    public TimeSpan At(double percentile) => TimeSpan.FromTicks(_ticks.GetValueAtPercentile(percentile));

    /// <summary>The median, p99 and p99.9.</summary>
    public string[] Cells() => [Figure.Of(Median), Figure.Of(At(99)), Figure.Of(At(99.9))];
}
