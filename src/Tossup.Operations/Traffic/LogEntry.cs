using System.Text;
using Tossup.Engine;
using Tossup.Venue;

namespace Tossup.Operations;

/// <summary>An entry of the request log, copied out of the ring.</summary>
public sealed record LogEntry(long Id, Timestamp Time, MessageKind Kind, string Account, Blame? Blame, bool IsReverted)
{
    private const char FixDelimiter = '\u0001';

    public required byte[] RawRequest { get; init; }
    public required byte[] RawReply { get; init; }

    public string Request => Text(RawRequest);
    public string Reply => Text(RawReply);

    public string Outcome => Blame switch
    {
        { IsLost: true } => "lost",
        { Complaints.Count: > 0 } => "refused",
        _ => "ok",
    };

    public string Explanation =>
        Blame?.ToString() ?? (Kind.Retirement is string answer ? $"Kalshi has retired this route, and answers {answer}" : "");

    /// <summary>The FIX messages in raw bytes, each as its tags and values.</summary>
    public static List<List<(int Tag, string Value)>> FixMessagesOf(byte[] raw)
    {
        const int beginString = 8;
        List<List<(int, string)>> messages = [];
        foreach (string text in Encoding.UTF8.GetString(raw).Split(FixDelimiter))
        {
            if (text.Split('=', 2) is not [string number, string value] || !int.TryParse(number, out int tag)) continue;

            if (tag == beginString || messages is []) messages.Add([]);
            messages[^1].Add((tag, Wording.Marked(value)));
        }

        return messages;
    }

    /// <summary>
    /// FIX has a message a line, with bars for its delimiters, and JSON keeps its layout. Nothing else that a client wrote
    /// can start a line, steer a terminal or turn the text around.
    /// </summary>
    private string Text(byte[] raw) => Kind.Protocol == Protocol.Fix
        ? Wording.Marked(Encoding.UTF8.GetString(raw), keep: $"{FixDelimiter}")
            .Replace("\u00018=FIXT", "\u0001\n8=FIXT", StringComparison.Ordinal)
            .Replace(FixDelimiter, '|')
        : Wording.Marked(Encoding.UTF8.GetString(raw).Replace("\r\n", "\n", StringComparison.Ordinal), keep: "\n\t");
}
