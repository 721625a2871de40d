using System.Globalization;
using System.Text.RegularExpressions;
using Tossup.Engine;

namespace Tossup.Operations;

/// <summary>Times as people write them. A time of day with no zone is refused, since it could be anyone's.</summary>
public static partial class TimeText
{
    public const string Forms = "a time such as 2027-01-31T15:00:00Z (with its zone), +2h or -1d";

    private static readonly Dictionary<string, long> MicrosPerUnit = new()
    {
        ["ms"] = TimeSpan.MicrosecondsPerMillisecond,
        ["s"] = TimeSpan.MicrosecondsPerSecond,
        ["m"] = TimeSpan.MicrosecondsPerMinute,
        ["h"] = TimeSpan.MicrosecondsPerHour,
        ["d"] = TimeSpan.MicrosecondsPerDay,
        ["w"] = 7 * TimeSpan.MicrosecondsPerDay,
        ["y"] = 365 * TimeSpan.MicrosecondsPerDay,
    };

    /// <summary>Null unless it is a time from 1970 to the end of the exchange's time.</summary>
    public static Timestamp? Parse(string text, Timestamp now)
    {
        decimal? micros = text switch
        {
            "now" => now.UnixMicros,
            ['+', .. string span] => now.UnixMicros + SpanMicros(span),
            ['-', .. string span] => now.UnixMicros - SpanMicros(span),
            _ when UnixSeconds().IsMatch(text) =>
                decimal.Parse(text, CultureInfo.InvariantCulture) * TimeSpan.MicrosecondsPerSecond,
            _ => CalendarMicros(text),
        };
        return micros >= 0 && micros <= Timestamp.EndOfTime.UnixMicros ? new Timestamp((long)micros) : null;
    }

    private static decimal? SpanMicros(string text)
    {
        if (!Span().IsMatch(text)) return null;

        (decimal micros, int start) = (0, 0);
        foreach (ValueMatch unit in Unit().EnumerateMatches(text))
        {
            decimal count = decimal.Parse(text.AsSpan(start..unit.Index), CultureInfo.InvariantCulture);
            start = unit.Index + unit.Length;
            micros += count * MicrosPerUnit[text[unit.Index..start]];
        }

        return micros;
    }

    private static decimal? CalendarMicros(string text) =>
        Calendar().IsMatch(text)
        && DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out DateTimeOffset time)
            ? Timestamp.From(time).UnixMicros
            : null;

    [GeneratedRegex(@"^([0-9]{1,12}(\.[0-9]{1,6})?(ms|[smhdwy])){1,7}\z")]
    private static partial Regex Span();

    [GeneratedRegex("[a-z]+")]
    private static partial Regex Unit();

    // Nine or ten digits, so that neither milliseconds nor a date such as 20270131 passes for seconds.
    [GeneratedRegex(@"^[0-9]{9,10}(\.[0-9]{1,9})?\z")]
    private static partial Regex UnixSeconds();

    [GeneratedRegex(@"^[0-9]{4}-[0-9]{2}-[0-9]{2}([Tt ][0-9:.]+ ?([Zz]|[+-][0-9:]+))?\z")]
    private static partial Regex Calendar();
}
