using Tossup.Engine;

namespace Tossup.Api;

/// <summary>The times from one instant until just before another. A null end is open.</summary>
internal readonly record struct Period(Timestamp? From, Timestamp? Until)
{
    public bool Contains(Timestamp time) => !(time < From) && !(time >= Until);

    public Period Within(Period other) => new(
        From is null || other.From > From ? other.From : From,
        Until is null || other.Until < Until ? other.Until : Until);
}
