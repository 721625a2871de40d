namespace Tossup.Fix.Codec;

/// <summary>FIX's UTCTimestamp, <c>YYYYMMDD-HH:MM:SS.mmm</c>. DateTime's custom formats are several times slower.</summary>
internal static class FixTime
{
    public const int DateLength = 8;
    public const int Length = 21;
    private const int SecondsLength = 17;
    private const int DecimalsInTick = 7;

    /// <summary>Reads a time with no fraction of a second, or with one of any precision.</summary>
    public static bool TryParse(ReadOnlySpan<byte> text, out DateTime time)
    {
        time = default;
        if (text.Length < SecondsLength || text[8] != '-' || text[11] != ':' || text[14] != ':') return false;

        ReadOnlySpan<byte> fraction = text[SecondsLength..];
        if (!fraction.IsEmpty && (fraction[0] != '.' || !FixNumber.IsDigits(fraction[1..]))) return false;

        int year = Read(text[..4]), month = Read(text[4..6]), day = Read(text[6..8]);
        int hour = Read(text[9..11]), minute = Read(text[12..14]), second = Read(text[15..17]);
        if (year < 1 || month is < 1 or > 12 || day < 1 || day > DateTime.DaysInMonth(year, month)) return false;
        if (hour is < 0 or > 23 || minute is < 0 or > 59 || second is < 0 or > 60) return false;

        int ticks = 0;
        for (int place = 1; place <= DecimalsInTick; place++)
        {
            ticks = (ticks * 10) + (place < fraction.Length ? fraction[place] - '0' : 0);
        }

        // FIX allows a leap second, and DateTime has none.
        time = new DateTime(year, month, day, hour, minute, Math.Min(second, 59), DateTimeKind.Utc).AddTicks(ticks);
        return true;
    }

    public static void Format(DateTime time, Span<byte> text)
    {
        (DateOnly date, TimeOnly clock) = time;
        Format(date, text);
        "-00:00:00."u8.CopyTo(text[DateLength..]);
        FixNumber.WritePadded(clock.Hour, text[9..11]);
        FixNumber.WritePadded(clock.Minute, text[12..14]);
        FixNumber.WritePadded(clock.Second, text[15..17]);
        FixNumber.WritePadded(clock.Millisecond, text[18..21]);
    }

    public static void Format(DateOnly date, Span<byte> text)
    {
        (int year, int month, int day) = date;
        FixNumber.WritePadded((year * 10_000) + (month * 100) + day, text[..DateLength]);
    }

    /// <summary>The value of a run of digits, or -1.</summary>
    private static int Read(ReadOnlySpan<byte> digits)
    {
        int value = 0;
        foreach (byte digit in digits)
        {
            if (!char.IsAsciiDigit((char)digit)) return -1;
            value = (value * 10) + (digit - '0');
        }

        return value;
    }
}
