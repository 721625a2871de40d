using Tossup.Engine;
using Tossup.Operations;
using Tossup.Venue;

namespace Tossup.Sandbox;

/// <summary>A fault that has been set, with its counts so far. It never changes, so a checkpoint can keep it as it is.</summary>
public sealed record Fault(FaultTerms Terms, FaultKinds Kind, Aim Aim, MemberId? Member)
{
    private const FaultKinds NeedsLength = FaultKinds.Delay | FaultKinds.ReadLag;
    private const long LongestMilliseconds = TimeSpan.MillisecondsPerDay;

    public int Id { get; init; }
    public long Matched { get; init; }
    public long Fired { get; init; }

    public bool IsSpent => Fired >= Terms.Times;
    public TimeSpan? Length => Terms.Milliseconds is long milliseconds ? TimeSpan.FromMilliseconds(milliseconds) : null;

    /// <summary>Refuses terms that could never strike, since a test that rested on them would pass for nothing.</summary>
    public static Fault Of(FaultTerms terms, IEnumerable<MessageKind> known, VenueDirectory directory)
    {
        Protocol protocol = WireWords.Protocols.Choose("on", terms.On);
        FaultKinds kind = WireWords.Faults.Choose("do", terms.Do);
        string? mistake = terms switch
        {
            { Milliseconds: null } when NeedsLength.HasFlag(kind) => $"{kind.Word()} needs \"ms\"",
            { Milliseconds: not null } when !(NeedsLength | FaultKinds.Stall).HasFlag(kind) =>
                "ms is only for delay, stall and read_lag",
            { Milliseconds: < 1 or > LongestMilliseconds } => $"ms must be from 1 to {LongestMilliseconds}",
            { Times: < 1 } => "times must be at least 1",
            { After: < 0 } => "after cannot be negative",
            { Probability: not (>= 0 and <= 1) } => "probability must be from 0 to 1",
            _ => null,
        };
        if (mistake is not null) throw RefusalException.InvalidRequest(mistake);

        return new Fault(
            terms with { On = protocol.Word(), Do = kind.Word() },
            kind,
            Aim.Of(protocol, kind, terms.Match, known),
            terms.Account is string name ? directory.TraderNamed(name) : null);
    }

    public bool Matches(MessageKind kind, MemberId member, string? path) =>
        !IsSpent && (Member ?? member) == member && Aim.Covers(kind, path);

    /// <summary>The fault once it has met one more matching message. If it struck, <see cref="Fired"/> has risen.</summary>
    public Fault Meet(ulong seed)
    {
        // The draw follows from the count, so no other fault's traffic moves it, and restoring the count restores it.
        double draw = new Luck(seed).For("fault").For(Id).For(Matched).Fraction;
        bool strikes = Matched >= Terms.After && draw < Terms.Probability;
        return this with { Matched = Matched + 1, Fired = Fired + (strikes ? 1 : 0) };
    }
}
