namespace Tossup.Bench.Reports;

/// <summary>What a measure found: tables and notes in the order they were added, and then its targets.</summary>
internal sealed class Section(string title)
{
    private readonly List<object> _blocks = [];
    private readonly Table _targets = new("Target", "Must be", "Measured", "Verdict");

    public Table Table(params string[] columns)
    {
        var table = new Table(columns);
        _blocks.Add(table);
        return table;
    }

    public void Note(string text) => _blocks.Add(text);

    /// <summary>Marks a target met or missed.</summary>
    public void Judge(string what, double figure, Target target) =>
        _targets.Row(what, $"{target}", target.Show(figure), target.Verdict(figure));

    public void WriteTo(TextWriter output)
    {
        output.WriteLine($"### {title}\n");
        foreach (object block in _blocks.Append(_targets).Where(block => block is not Table { IsEmpty: true }))
        {
            output.WriteLine($"{block}\n");
        }
    }
}
