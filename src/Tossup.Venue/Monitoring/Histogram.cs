using System.Diagnostics;

namespace Tossup.Venue;

/// <summary>Counts durations in fixed buckets. Any thread may use it, and recording allocates nothing.</summary>
public sealed class Histogram
{
    private static readonly long[] BoundsInMicros =
        [25, 50, 100, 250, 500, 1_000, 2_500, 5_000, 10_000, 25_000, 50_000, 100_000, 250_000, 1_000_000, 5_000_000];

    // The last is for all that is longer.
    private readonly long[] _counts = new long[BoundsInMicros.Length + 1];
    private long _totalTicks;

    public TimeSpan Total => TimeSpan.FromTicks(Volatile.Read(ref _totalTicks));

    /// <param name="start">A <see cref="Stopwatch"/> timestamp.</param>
    /// <param name="times">How many things took that long together.</param>
    public void RecordSince(long start, int times = 1)
    {
        long ticks = Stopwatch.GetElapsedTime(start).Ticks;
        int bucket = 0;
        while (bucket < BoundsInMicros.Length && ticks > BoundsInMicros[bucket] * TimeSpan.TicksPerMicrosecond) bucket++;
        Interlocked.Add(ref _counts[bucket], times);
        Interlocked.Add(ref _totalTicks, ticks * times);
    }

    /// <summary>How many took at most each bound. The last bound is null, and its count is of all.</summary>
    public IEnumerable<(TimeSpan? Bound, long Count)> Cumulative()
    {
        long count = 0;
        for (int bucket = 0; bucket < _counts.Length; bucket++)
        {
            count += Volatile.Read(ref _counts[bucket]);
            yield return (bucket < BoundsInMicros.Length ? TimeSpan.FromMicroseconds(BoundsInMicros[bucket]) : null, count);
        }
    }
}
