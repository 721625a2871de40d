namespace Tossup.Venue;

/// <summary>What a request was charged, and how it left its bucket.</summary>
/// <param name="IsPaid">If false, the bucket could not cover it, and nothing was taken.</param>
public readonly record struct Charge(bool IsPaid, int Cost, int Capacity, int Remaining, TimeSpan FullIn)
{
    /// <summary>Why it was not paid, for the log.</summary>
    public string Shortfall => $"it costs {Cost} tokens, and the account's budget has {Remaining} of {Capacity} left; "
        + $"that is full again in {FullIn.TotalSeconds:0.###} s of the exchange clock";
}

/// <summary>Counts in millionths of a token, so that each microsecond adds a whole number of them. Not thread safe.</summary>
internal sealed class TokenBucket(Budget budget)
{
    private const long Scale = TimeSpan.MicrosecondsPerSecond;

    private long _spent;
    private Timestamp _countedAt;

    public TokenBucket Copy() => (TokenBucket)MemberwiseClone();

    /// <summary>What it holds at this time, in its own fine units.</summary>
    public long LevelAt(Timestamp now)
    {
        long elapsed = Math.Clamp(now.UnixMicros - _countedAt.UnixMicros, 0, budget.Capacity * Scale);
        (_spent, _countedAt) = (Math.Max(0, _spent - elapsed * budget.RefillRate), Timestamp.Max(now, _countedAt));
        return budget.Capacity * Scale - _spent;
    }

    /// <summary>Takes all of the tokens, or none.</summary>
    public Charge Take(int tokens, Timestamp now)
    {
        bool isPaid = tokens * Scale <= LevelAt(now);
        if (isPaid) _spent += tokens * Scale;
        var fullIn = TimeSpan.FromMicroseconds((_spent + budget.RefillRate - 1) / budget.RefillRate);
        return new Charge(isPaid, tokens, budget.Capacity, (int)(LevelAt(now) / Scale), fullIn);
    }
}
