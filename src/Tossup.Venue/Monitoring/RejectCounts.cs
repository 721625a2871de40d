using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using System.Text.Json;

namespace Tossup.Venue;

/// <summary>Refusals by their reason, which is never a client's text. Any thread may use it.</summary>
public sealed class RejectCounts
{
    // Far more than there are. It keeps a mistake of ours from growing without end.
    private const int MostReasons = 200;

    private static readonly ConcurrentDictionary<Rejection, string> EngineReasons = [];

    private readonly ConcurrentDictionary<string, StrongBox<long>> _counts = [];

    /// <summary>A word in snake case. The engine's reasons are the same on every protocol.</summary>
    public static string ReasonOf(Complaint complaint, MessageKind kind) => complaint switch
    {
        { Grounds: Grounds grounds } =>
            EngineReasons.GetOrAdd(grounds.Reason, reason => JsonNamingPolicy.SnakeCaseLower.ConvertName(reason.ToString())),
        { IsRateLimit: true } => "rate_limited",
        { IsOutage: true } => "unavailable",
        _ when kind.Protocol != Protocol.Fix => AsWord(complaint.Code),
        _ when kind.Name == "A" => "logon_refused",
        _ when complaint.Code.StartsWith("TAG ", StringComparison.Ordinal) => "invalid_order",

        // Any other text of FIX is a sentence, which may quote the client.
        _ when complaint.Code is [_, ..] && complaint.Code.All(letter => char.IsAsciiLetter(letter) || letter == '_') =>
            AsWord(complaint.Code),
        _ => kind.Name == "5" ? "session_ended" : "invalid_message",
    };

    public void Count(Complaint complaint, MessageKind kind)
    {
        string reason = ReasonOf(complaint, kind);
        if (!_counts.TryGetValue(reason, out StrongBox<long>? count))
        {
            count = _counts.GetOrAdd(_counts.Count < MostReasons ? reason : "other", _ => new());
        }

        Interlocked.Increment(ref count.Value);
    }

    public IEnumerable<(string Reason, long Count)> Read() => _counts
        .Select(count => (count.Key, Volatile.Read(ref count.Value.Value)))
        .OrderBy(count => count.Key, StringComparer.Ordinal);

    private static string AsWord(string code) => string.Concat(
        code.Replace(' ', '_').ToLowerInvariant().Where(letter => char.IsAsciiLetterOrDigit(letter) || letter == '_'));
}
