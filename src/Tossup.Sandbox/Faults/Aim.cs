using Tossup.Operations;
using Tossup.Venue;

namespace Tossup.Sandbox;

/// <summary>The messages that a fault's "match" picks out.</summary>
public sealed class Aim
{
    private const string RestRoot = "/trade-api/v2";
    private const string Anything = "*";

    private readonly HashSet<MessageKind> _kinds;
    private readonly string[]? _path;

    private Aim(IEnumerable<MessageKind> kinds, string[]? path) => (_kinds, _path) = ([.. kinds], path);

    public static Aim Of(Protocol protocol, FaultKinds fault, string? match, IEnumerable<MessageKind> known)
    {
        MessageKind[] all = [.. known.Where(kind => kind.Protocol == protocol)];
        MessageKind[] exposed = [.. all.Where(kind => kind.Faults.HasFlag(fault))];
        if (exposed is [])
        {
            IEnumerable<string> others = WireWords.Faults.Keys
                .Where(word => all.Any(kind => kind.Faults.HasFlag(WireWords.Faults[word])));
            throw RefusalException.InvalidRequest(
                $"{protocol.Word()} has no {fault.Word()}; its faults are {string.Join(", ", others)}");
        }

        if (match is null or Anything) return new Aim(exposed.Where(kind => !kind.OnlyIfNamed.HasFlag(fault)), path: null);

        (string? method, string[]? path) = protocol == Protocol.Rest ? Split(match) : (null, null);
        if (exposed.Where(IsNamed).ToArray() is [_, ..] named) return new Aim(named, path);

        string[] names = [.. exposed.Select(kind => kind.Name).Distinct()];
        string problem = all.Any(IsNamed) ? $"{fault.Word()} cannot happen to" : $"{protocol.Word()} has no";
        string advice = names.Length <= 30 ? Wording.Suggest(match, names)
            : Wording.Nearest(match, names, slips: 4) is string near ? $"did you mean \"{near}\"?"
            : $"match is like \"{names[0]}\"";
        throw RefusalException.InvalidRequest($"{problem} {Wording.Quote(match)}; {advice}");

        bool IsNamed(MessageKind kind)
        {
            if (path is null) return kind.Name == match;

            (string? itsMethod, string[] template) = Split(kind.Name);
            return (method ?? itsMethod) == itsMethod
                && Fits(path, template, (asked, segment) => asked == segment || IsParameter(segment));
        }
    }

    public bool Covers(MessageKind kind, string? path) => _kinds.Contains(kind)
        && (_path is null || Fits(_path, SegmentsOf(path!), (asked, segment) => asked == segment || IsParameter(asked)));

    private static (string? Method, string[] Path) Split(string operation)
    {
        string[] words = operation.Split(' ', 2, StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        (string? method, string path) = words switch
        {
            [string verb, string rest] => (verb, rest),
            [['/', ..] only] => (null, only),
            _ => (operation, Anything),
        };
        return (
            method is null or Anything ? null : method.ToUpperInvariant(),
            SegmentsOf(path.StartsWith(RestRoot, StringComparison.Ordinal) ? path[RestRoot.Length..] : path));
    }

    private static string[] SegmentsOf(string path) => path.Split('/', StringSplitOptions.RemoveEmptyEntries);

    private static bool IsParameter(string segment) => segment.StartsWith('{');

    /// <summary>A star stands for one segment, or at the end for all that are left.</summary>
    private static bool Fits(string[] pattern, string[] segments, Func<string, string, bool> same) =>
        (pattern is [.., Anything] ? segments.Length >= pattern.Length : segments.Length == pattern.Length)
        && pattern.Zip(segments).All(pair => pair.First == Anything || same(pair.First, pair.Second));
}
