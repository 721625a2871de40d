namespace Tossup.Operations;

/// <summary>What a scenario's author should know but need not mend. Things with one remark share a line.</summary>
public sealed class Notices
{
    private readonly OrderedDictionary<string, (string First, int Count)> _byRemark = [];

    public void Add(string subject, string remark) =>
        _byRemark[remark] = _byRemark.TryGetValue(remark, out (string First, int Count) seen)
            ? (seen.First, seen.Count + 1)
            : (subject, 1);

    public IReadOnlyList<string> ToLines() => [.. _byRemark.Select(notice => $"{Name(notice.Value)}: {notice.Key}")];

    private static string Name((string First, int Count) subjects) =>
        subjects.Count > 1 ? $"{subjects.First} and {subjects.Count - 1} more" : subjects.First;
}
