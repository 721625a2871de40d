using System.Globalization;

namespace Tossup.Engine;

/// <summary>An instant on the exchange clock, in microseconds since 1970 UTC.</summary>
public readonly record struct Timestamp(long UnixMicros) : IComparable<Timestamp>
{
    /// <summary>Later than any time the clock can show: the expiry of an order that has none.</summary>
    public static Timestamp Never => new(long.MaxValue);

    /// <summary>The start of the year 9000. The clock stops here, so that adding a term to it still gives a date.</summary>
    public static Timestamp EndOfTime { get; } = From(new DateTimeOffset(9000, 1, 1, 0, 0, 0, TimeSpan.Zero));

    public long UnixSeconds => UnixMicros / TimeSpan.MicrosecondsPerSecond;
    public long UnixMilliseconds => UnixMicros / TimeSpan.MicrosecondsPerMillisecond;
    public DateTime Utc => DateTime.UnixEpoch.AddTicks(UnixMicros * TimeSpan.TicksPerMicrosecond);

    public static Timestamp From(DateTimeOffset time) =>
        new((time.UtcTicks - DateTime.UnixEpoch.Ticks) / TimeSpan.TicksPerMicrosecond);

    /// <summary>Clamps to the span from 1970 to <see cref="EndOfTime"/>.</summary>
    public static Timestamp FromUnixSeconds(long seconds) =>
        new(Math.Clamp(seconds, 0, EndOfTime.UnixSeconds) * TimeSpan.MicrosecondsPerSecond);

    public static Timestamp Min(Timestamp left, Timestamp right) => left < right ? left : right;
    public static Timestamp Max(Timestamp left, Timestamp right) => left > right ? left : right;

    public static Timestamp operator +(Timestamp time, TimeSpan span) =>
        new(time.UnixMicros + span.Ticks / TimeSpan.TicksPerMicrosecond);

    public static Timestamp operator -(Timestamp time, TimeSpan span) => time + -span;

    /// <summary>RFC 3339 in UTC, without trailing zeros.</summary>
    public override string ToString() =>
        this == Never ? "never" : Utc.ToString("yyyy-MM-dd'T'HH:mm:ss.FFFFFF'Z'", CultureInfo.InvariantCulture);

    public int CompareTo(Timestamp other) => UnixMicros.CompareTo(other.UnixMicros);
    public static bool operator <(Timestamp left, Timestamp right) => left.UnixMicros < right.UnixMicros;
    public static bool operator >(Timestamp left, Timestamp right) => left.UnixMicros > right.UnixMicros;
    public static bool operator <=(Timestamp left, Timestamp right) => left.UnixMicros <= right.UnixMicros;
    public static bool operator >=(Timestamp left, Timestamp right) => left.UnixMicros >= right.UnixMicros;
}
