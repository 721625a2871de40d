namespace Tossup.Engine;

/// <summary>The trading day's calendar, by the US daylight saving rule of 2007, so that no zone database is needed.</summary>
public static class NewYork
{
    private static readonly TimeSpan Standard = TimeSpan.FromHours(-5);
    private static readonly TimeSpan Daylight = TimeSpan.FromHours(-4);

    public static DateOnly DateAt(Timestamp time) => DateOnly.FromDateTime(time.Utc + OffsetAt(time.Utc));

    /// <summary>23:59:59.999 on the New York day that holds <paramref name="time"/>.</summary>
    public static Timestamp EndOfDay(Timestamp time)
    {
        DateTime local = DateAt(time).ToDateTime(new TimeOnly(23, 59, 59, 999));

        // Clocks change at 02:00, so an hour's error in this guess at UTC cannot pick the wrong offset.
        return Timestamp.From(new DateTimeOffset(local, OffsetAt(local - Standard)));
    }

    private static TimeSpan OffsetAt(DateTime utc)
    {
        DateTime springForward = SundayOnOrAfter(new DateTime(utc.Year, 3, 8)).AddHours(2) - Standard;
        DateTime fallBack = SundayOnOrAfter(new DateTime(utc.Year, 11, 1)).AddHours(2) - Daylight;
        return utc >= springForward && utc < fallBack ? Daylight : Standard;
    }

    private static DateTime SundayOnOrAfter(DateTime day) => day.AddDays((7 - (int)day.DayOfWeek) % 7);
}
