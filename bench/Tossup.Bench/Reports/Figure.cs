namespace Tossup.Bench.Reports;

internal static class Figure
{
    /// <summary>Three significant digits, which is already more than two runs agree on.</summary>
    public static string Of(double value)
    {
        if (value == 0 || !double.IsFinite(value)) return $"{value}";
        double step = Math.Pow(10, Math.Floor(Math.Log10(Math.Abs(value))) - 2);
        return $"{Math.Round(value / step) * step:#,0.######}";
    }

    public static string Of(TimeSpan time) => time.TotalSeconds >= 1 ? $"{Of(time.TotalSeconds)} s"
        : time.TotalMilliseconds >= 1 ? $"{Of(time.TotalMilliseconds)} ms"
        : $"{Of(time.TotalMicroseconds)} us";

    public static string Megabytes(long bytes) => $"{Of(bytes / 1e6)} MB";

    /// <summary>Time shared out over many things, which may be finer than a <see cref="TimeSpan"/> can hold.</summary>
    public static string Each(TimeSpan time, double count) => $"{Of(time.TotalMicroseconds / count)} us";
}
