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
}
