namespace Tossup.Bench.Reports;

/// <summary>A bound that a figure must reach, and perhaps a harder one to aim for.</summary>
/// <param name="Unit">Written after each number: "x", " ms".</param>
internal sealed record Target(bool IsFloor, double Bound, double? Aim, string Unit)
{
    public static Target AtLeast(double bound, string unit, double? aim = null) => new(IsFloor: true, bound, aim, unit);

    public static Target AtMost(double bound, string unit, double? aim = null) => new(IsFloor: false, bound, aim, unit);

    public string Show(double figure) => $"{Figure.Of(figure)}{Unit}";

    public string Verdict(double figure) =>
        !Reaches(figure, Bound) ? $"**missed**{(Bound == 0 ? "" : $" by {Figure.Of(Math.Abs(figure / Bound - 1) * 100)}%")}"
        : Aim is { } aim && Reaches(figure, aim) ? "met, and the aim too"
        : "met";

    public override string ToString() =>
        $"{(IsFloor ? "at least" : "at most")} {Show(Bound)}{(Aim is { } aim ? $" (aim {Show(aim)})" : "")}";

    private bool Reaches(double figure, double bound) => IsFloor ? figure >= bound : figure <= bound;
}
