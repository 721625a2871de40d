namespace Tossup.Bench;

internal static class Measures
{
    /// <summary>In the order in which they run.</summary>
    public static IReadOnlyList<IMeasure> All { get; } =
    [
    ];
}
