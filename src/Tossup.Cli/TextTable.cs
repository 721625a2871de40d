namespace Tossup.Cli;

internal static class TextTable
{
    /// <summary>Indented, with each column as wide as its widest cell.</summary>
    public static IEnumerable<string> Lines(string[][] rows) => rows.Select(row =>
        "  " + string.Join("  ", row.Select((cell, column) => cell.PadRight(rows.Max(other => other[column].Length)))).TrimEnd());
}
