using Tossup.Engine;
using Tossup.Venue;

namespace Tossup.Api;

/// <summary>
/// The periods that end from one time to another. A period includes its end. Days end at midnight in New York, and periods of
/// other lengths are counted from 1970 in UTC.
/// </summary>
/// <param name="CarriesIn">Whether the state before the start stands in for a first period in which nothing happened.</param>
internal sealed record CandleRange(Timestamp Start, Timestamp End, TimeSpan Interval, bool CarriesIn)
{
    private const int LongestMinutes = 366 * 1440;

    private static readonly TimeSpan Day = TimeSpan.FromDays(1);

    public static CandleRange Read(Query query, bool anyInterval)
    {
        (Timestamp start, Timestamp end) = (query.Required("start_ts", query.Time), query.Required("end_ts", query.Time));
        long minutes = query.Required("period_interval", name => query.Integer(name, 1, LongestMinutes));
        if (!anyInterval && minutes is not (1 or 60 or 1440)) query.Refuse("period_interval", "must be 1, 60 or 1440");
        if (end < start) query.Refuse("end_ts", "must not be before start_ts");
        return new CandleRange(start, end, TimeSpan.FromMinutes(minutes), query.Flag("include_latest_before_start") == true);
    }

    /// <summary>How many periods it spans, with candles or without. Zero if its interval has been refused.</summary>
    public decimal Periods =>
        Interval == TimeSpan.Zero ? 0 : (End.UnixMicros - Start.UnixMicros) / (decimal)Interval.TotalMicroseconds;

    public async Task<IEnumerable<Candle>> CandlesAsync(History history, MarketId market)
    {
        Timestamp firstEnd = EndOfPeriodAt(Start);
        if (firstEnd > End) return [];

        Timestamp firstMinute = StartOfPeriodEnding(firstEnd) + TimeSpan.FromMinutes(1);
        IReadOnlyList<Candle> minutes = await history.CandlesAsync(market, firstMinute, End);
        Candle[] periods =
        [
            .. minutes.GroupBy(minute => EndOfPeriodAt(minute.End))
                .Where(period => period.Key >= firstEnd && period.Key <= End)
                .Select(period => period.Aggregate((earlier, later) => earlier.Then(later)) with { End = period.Key }),
        ];

        bool startsQuiet = periods is [] || periods[0].End > firstEnd;
        return CarriesIn && startsQuiet && minutes is [Candle before, ..] && before.End < firstEnd
            ? periods.Prepend(before.CarriedTo(firstEnd))
            : periods;
    }

    // A day has 23 to 25 hours, so a day and a half before its end is always within the day before.
    private Timestamp StartOfPeriodEnding(Timestamp end) => Interval == Day ? EndOfPeriodAt(end - 1.5 * Day) : end - Interval;

    private Timestamp EndOfPeriodAt(Timestamp time)
    {
        if (Interval == Day) return NewYork.EndOfDay(time - TimeSpan.FromMicroseconds(1)) + TimeSpan.FromMilliseconds(1);

        long length = (long)Interval.TotalMicroseconds;
        return new Timestamp((time.UnixMicros + length - 1) / length * length);
    }
}
