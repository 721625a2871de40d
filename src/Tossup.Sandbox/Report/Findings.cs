using Tossup.Operations;

namespace Tossup.Sandbox;

/// <summary>Something that a client did wrong.</summary>
/// <param name="Account">Empty if the client never named a key that exists.</param>
public sealed record Finding(string Code, string Account, string Message, long Count)
{
    /// <summary>One line, which is safe to print.</summary>
    public override string ToString() =>
        Wording.OneLine($"{Code}{(Account == "" ? "" : $" by {Account}")} ({Count}): {Message}");
}

/// <summary>Findings in the order that they first arose. One that arises again is counted, and keeps its first words.</summary>
/// <param name="whole">Gets all that these get from now on.</param>
/// <param name="from">What these start as a copy of.</param>
internal sealed class Findings(Findings? whole = null, Findings? from = null)
{
    private const int MaxFindings = 1_000;

    private readonly Lock _lock = new();
    private readonly Dictionary<(string Code, string Account, string Subject), Tally> _all = from is null ? [] : new(from._all);

    /// <param name="subject">What tells it from others with the same code and account.</param>
    public void Add(string code, string account, string subject, Func<string> message, long count = 1) =>
        Add(code, account, subject, message, static words => words(), count);

    /// <summary>Allocates nothing for one that is known, so it may be called for every order.</summary>
    public void Add<T>(string code, string account, string subject, T about, Func<T, string> message, long count = 1)
    {
        whole?.Add(code, account, subject, about, message, count);
        (string, string, string) key = (code, account, subject);
        lock (_lock)
        {
            if (_all.TryGetValue(key, out Tally known)) _all[key] = known with { Count = known.Count + count };
            else if (_all.Count < MaxFindings) _all[key] = new Tally(_all.Count, Wording.Marked(message(about)), count);
        }
    }

    public Findings Copy()
    {
        lock (_lock) return new Findings(from: this);
    }

    public IReadOnlyList<Finding> List()
    {
        lock (_lock)
        {
            return [.. _all.OrderBy(it => it.Value.Place)
                .Select(it => new Finding(it.Key.Code, it.Key.Account, it.Value.Message, it.Value.Count))];
        }
    }

    private readonly record struct Tally(int Place, string Message, long Count);
}
