namespace Tossup.Bench.Reports;

/// <summary>A Markdown table.</summary>
internal sealed class Table(params string[] columns)
{
    private readonly List<string[]> _rows = [];

    public bool IsEmpty => _rows.Count == 0;

    /// <summary>Cells left out at the end are blank.</summary>
    public void Row(params string[] cells) => _rows.Add([.. cells, .. Enumerable.Repeat("", columns.Length - cells.Length)]);

    public override string ToString() =>
        string.Join('\n', [Line(columns), $"|{string.Concat(columns.Select(_ => "---|"))}", .. _rows.Select(Line)]);

    private static string Line(string[] cells) => $"| {string.Join(" | ", cells)} |";
}
