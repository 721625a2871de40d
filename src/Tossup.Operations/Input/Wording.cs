using System.Globalization;
using System.Text.Encodings.Web;

namespace Tossup.Operations;

/// <summary>Helps a message say what someone wrote, and what they may have meant.</summary>
public static class Wording
{
    private const int LongestQuote = 80;

    /// <summary>Short, and with no character that could start a line or steer a terminal.</summary>
    public static string Quote(string text)
    {
        string shown = text.Length > LongestQuote ? text[..LongestQuote] + "..." : text;
        return $"\"{JavaScriptEncoder.UnsafeRelaxedJsonEscaping.Encode(shown)}\"";
    }

    public static string Count(long count, string thing) => $"{count} {thing}{(count == 1 ? "" : "s")}";

    /// <summary>All of the text, with a space for each character that could start a line or steer a terminal.</summary>
    public static string OneLine(string text) => Replace(text, ' ', keep: "");

    /// <summary>All of the text, with a visible mark for each such character, unless it is one to keep.</summary>
    public static string Marked(string text, string keep = "") => Replace(text, '\uFFFD', keep);

    /// <summary>The nearest right word if one is near, or else all of them.</summary>
    public static string Suggest(string wrong, IEnumerable<string> right) =>
        Nearest(wrong, right, slips: 2) is string near ? $"did you mean \"{near}\"?" : $"use {Either(right)}";

    /// <summary>The word that is at most this many typing slips away, or that only adds a unit such as _dollars.</summary>
    public static string? Nearest(string wrong, IEnumerable<string> right, int slips)
    {
        string typed = wrong.ToUpperInvariant();
        return right
            .Where(word => Math.Abs(word.Length - wrong.Length) <= slips)
            .Select(word => (Word: word, Distance: Distance(typed, word.ToUpperInvariant())))
            .Where(near => near.Distance <= slips && near.Distance < near.Word.Length / 2.0)
            .OrderBy(near => near.Distance)
            .Select(near => near.Word)
            .FirstOrDefault() ?? right.FirstOrDefault(word => word.StartsWith(wrong + "_", StringComparison.OrdinalIgnoreCase));
    }

    private static string Replace(string text, char stand, string keep) =>
        string.Create(text.Length, (text, stand, keep), static (shown, given) =>
        {
            for (int i = 0; i < shown.Length; i++)
            {
                bool steers = char.GetUnicodeCategory(given.text[i]) is UnicodeCategory.Control or UnicodeCategory.Format
                    or UnicodeCategory.LineSeparator or UnicodeCategory.ParagraphSeparator;
                shown[i] = steers && !given.keep.Contains(given.text[i]) ? given.stand : given.text[i];
            }
        });

    private static string Either(IEnumerable<string> words) => words.ToArray() switch
    {
        [] => "none",
        [string only] => only,
        [.. string[] others, string last] => $"{string.Join(", ", others)} or {last}",
    };

    /// <summary>The fewest insertions, deletions, changes and swaps of neighbours between two words.</summary>
    private static int Distance(string from, string to)
    {
        var cost = new int[from.Length + 1, to.Length + 1];
        for (int i = 0; i <= from.Length; i++)
        {
            for (int j = 0; j <= to.Length; j++)
            {
                cost[i, j] = i == 0 || j == 0 ? i + j : Math.Min(
                    Math.Min(cost[i - 1, j], cost[i, j - 1]) + 1,
                    cost[i - 1, j - 1] + (from[i - 1] == to[j - 1] ? 0 : 1));
                bool swapped = i > 1 && j > 1 && from[i - 1] == to[j - 2] && from[i - 2] == to[j - 1];
                if (swapped) cost[i, j] = Math.Min(cost[i, j], cost[i - 2, j - 2] + 1);
            }
        }

        return cost[from.Length, to.Length];
    }
}
