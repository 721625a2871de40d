using System.Buffers;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace Tossup.Venue;

public enum ExportFormat
{
    Csv,
    JsonLines,
}

/// <summary>One field of a row. Text came from a user; a figure is ours, and may start with a minus sign.</summary>
internal readonly record struct Cell(string Column, string? Value, bool IsText = true)
{
    public static Cell Figure<T>(string column, T value)
        where T : struct => new(column, FormattableString.Invariant($"{value}"), IsText: false);

    public static Cell Word<T>(string column, T value)
        where T : struct, Enum => new(column, JsonNamingPolicy.SnakeCaseLower.ConvertName(value.ToString()));
}

/// <summary>
/// Writes rows as CSV (RFC 4180) or JSON Lines. In JSON every value is a string or null, so that no amount becomes a float.
/// </summary>
internal sealed class RowWriter(ExportFormat format, TextWriter output)
{
    private static readonly SearchValues<char> FormulaStarts = SearchValues.Create("=+-@＝＋－＠");

    public void WriteHeader(Cell[] row)
    {
        if (format == ExportFormat.Csv) output.Write(string.Join(',', row.Select(cell => cell.Column)) + "\r\n");
    }

    public void Write(Cell[] row) => output.Write(format == ExportFormat.Csv
        ? string.Join(',', row.Select(CsvField)) + "\r\n"
        : "{" + string.Join(',', row.Select(cell => $"\"{cell.Column}\":{JsonValue(cell.Value)}")) + "}\n");

    private static string JsonValue(string? value) =>
        value is null ? "null" : $"\"{JsonEncodedText.Encode(value, JavaScriptEncoder.UnsafeRelaxedJsonEscaping)}\"";

    private static string CsvField(Cell cell)
    {
        if (!cell.IsText || string.IsNullOrEmpty(cell.Value)) return cell.Value ?? "";

        // A spreadsheet runs a field that starts like a formula, quoted or not. One that splits at semicolons or tabs
        // would find the start of a field after each of those too.
        var text = new StringBuilder("\"");
        bool mayStartField = true;
        foreach (char next in cell.Value)
        {
            if (mayStartField && FormulaStarts.Contains(next)) text.Append('\'');
            text.Append(next, next == '"' ? 2 : 1);
            mayStartField = next is ';' || char.IsControl(next) || (mayStartField && (next is '"' || char.IsWhiteSpace(next)));
        }

        return text.Append('"').ToString();
    }
}
