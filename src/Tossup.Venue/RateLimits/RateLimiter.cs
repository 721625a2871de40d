using System.Collections.Concurrent;

namespace Tossup.Venue;

/// <summary>
/// The token buckets of members that have a tier, which REST and FIX share. They refill on the exchange clock, and are
/// full after a restart.
/// </summary>
public sealed class RateLimiter
{
    /// <summary>What a request costs unless its gateway knows better.</summary>
    public const int DefaultCost = 10;

    /// <summary>A write to a shard above this one is billed as unscoped, so that a client cannot make buckets without end.</summary>
    public const int HighestShard = 100;

    private const int Reads = -1;

    private readonly ConcurrentDictionary<(MemberId Member, int Lane), Bucket> _buckets = [];
    private readonly VenueDirectory _directory;
    private readonly ExchangeClock _clock;

    internal RateLimiter(VenueDirectory directory, ExchangeClock clock) => (_directory, _clock) = (directory, clock);

    /// <summary>Null if the member has no limit.</summary>
    public Tier? TierOf(MemberId member) => Tier.Find(_directory[member].Tier);

    /// <summary>Takes all of the tokens, or none.</summary>
    public bool TryRead(MemberId member, long tokens) => TryTake(member, Reads, tokens);

    /// <summary>Takes all of the tokens, or none.</summary>
    /// <param name="shard">The shard that a single order write named. Each above 0 has a budget of its own.</param>
    public bool TryWrite(MemberId member, long tokens, int shard = 0) => TryTake(member, shard is > 0 and <= HighestShard ? shard : 0, tokens);

    private bool TryTake(MemberId member, int lane, long tokens) =>
        _directory[member].Tier is null || _buckets.GetOrAdd((member, lane), Open).TryTake(tokens, _clock.Now);

    private Bucket Open((MemberId Member, int Lane) key)
    {
        Tier tier = TierOf(key.Member) ?? Tier.All[^1];
        return new Bucket(key.Lane == Reads ? tier.Read : tier.Write);
    }

    /// <summary>Counts in millionths of a token, so that each microsecond adds a whole number of them.</summary>
    private sealed class Bucket(Budget budget)
    {
        private const long Scale = TimeSpan.MicrosecondsPerSecond;

        private readonly Lock _lock = new();
        private long _spent;
        private Timestamp _countedAt;

        public bool TryTake(long tokens, Timestamp now)
        {
            lock (_lock)
            {
                long elapsed = Math.Clamp(now.UnixMicros - _countedAt.UnixMicros, 0, budget.Capacity * Scale);
                (_spent, _countedAt) = (Math.Max(0, _spent - elapsed * budget.RefillRate), Timestamp.Max(now, _countedAt));
                if (tokens > budget.Capacity || _spent + tokens * Scale > budget.Capacity * Scale) return false;

                _spent += tokens * Scale;
                return true;
            }
        }
    }
}
