using System.Collections.Concurrent;

namespace Tossup.Venue;

/// <summary>The kinds of request that have a budget of their own.</summary>
public enum Allowance
{
    Read,
    Write,
    Balance,
    ShardTransfer,
}

/// <summary>
/// The token buckets of members that have a tier, which REST and FIX share. They refill on the exchange clock, and are
/// full after a restart or a change of tier. Any thread may use it.
/// </summary>
public sealed class RateLimiter
{
    /// <summary>What a request costs unless its gateway knows better.</summary>
    public const int DefaultCost = 10;

    /// <summary>Of a cancel, a quote, or the look-up of one order or quote.</summary>
    public const int CheapCost = 2;

    /// <summary>In place of a shard: the write is routed by its market, and so is charged to every shard's bucket.</summary>
    public const int EveryShard = -1;

    private readonly ConcurrentDictionary<MemberId, Buckets> _buckets = [];
    private readonly VenueDirectory _directory;
    private readonly ExchangeClock _clock;
    private readonly Tier[] _tiers;

    internal RateLimiter(VenueDirectory directory, ExchangeClock clock, Dialect dialect) =>
        (_directory, _clock, _tiers) = (directory, clock, Tier.In(dialect));

    public Tier HighestTier => _tiers[^1];

    /// <summary>Null if the member has no limit.</summary>
    public Tier? TierOf(MemberId member) => BucketsOf(member)?.Tier;

    /// <summary>
    /// Takes all of the tokens, or none. Null if the member has no limit. Only a member's first charges allocate.
    /// </summary>
    /// <param name="shard">The shard that a write named. Each has a whole budget; one out of range counts as 0.</param>
    public Charge? Charge(MemberId member, Allowance allowance, int tokens, int shard = 0) =>
        BucketsOf(member)?.Take(allowance, tokens, shard is >= EveryShard and <= Limits.HighestShard ? shard : 0, _clock.Now);

    internal Dictionary<MemberId, Buckets> Save() => _buckets.ToDictionary(member => member.Key, member => member.Value.Copy());

    internal void Restore(Dictionary<MemberId, Buckets> saved)
    {
        foreach ((MemberId member, Buckets buckets) in saved) _buckets[member] = buckets.Copy();
    }

    private Buckets? BucketsOf(MemberId member)
    {
        if (_directory[member].Tier is not string name) return null;

        Tier tier = TierNamed(name);
        return _buckets.TryGetValue(member, out Buckets? known) && ReferenceEquals(known.Tier, tier)
            ? known
            : _buckets.AddOrUpdate(
                member, static (_, tier) => new(tier), static (_, old, tier) => old.Tier == tier ? old : new(tier), tier);
    }

    private Tier TierNamed(string name)
    {
        foreach (Tier tier in _tiers)
        {
            if (tier.Name == name) return tier;
        }

        return HighestTier;
    }

    internal sealed class Buckets(Tier tier)
    {
        private readonly Lock _lock = new();
        private TokenBucket _reads = new(tier.Read);
        private TokenBucket? _balance = tier.Balance is Budget budget ? new(budget) : null;
        private TokenBucket? _shardTransfers = tier.ShardTransfers is Budget budget ? new(budget) : null;

        // The bucket under EveryShard stands for all the shards that have not been named yet.
        private Dictionary<int, TokenBucket> _writes = new() { [EveryShard] = new(tier.Write) };

        public Tier Tier => tier;

        public Charge Take(Allowance allowance, int tokens, int shard, Timestamp now)
        {
            lock (_lock)
            {
                return allowance switch
                {
                    Allowance.Write when shard == EveryShard => TakeFromEveryShard(tokens, now),
                    Allowance.Write => WritesOn(shard).Take(tokens, now),
                    Allowance.Balance => (_balance ?? _reads).Take(tokens, now),
                    Allowance.ShardTransfer => (_shardTransfers ?? _reads).Take(tokens, now),
                    _ => _reads.Take(tokens, now),
                };
            }
        }

        public Buckets Copy()
        {
            lock (_lock)
            {
                return new Buckets(tier)
                {
                    _reads = _reads.Copy(),
                    _balance = _balance?.Copy(),
                    _shardTransfers = _shardTransfers?.Copy(),
                    _writes = _writes.ToDictionary(shard => shard.Key, shard => shard.Value.Copy()),
                };
            }
        }

        private TokenBucket WritesOn(int shard) =>
            _writes.TryGetValue(shard, out TokenBucket? known) ? known : _writes[shard] = _writes[EveryShard].Copy();

        private Charge TakeFromEveryShard(int tokens, Timestamp now)
        {
            TokenBucket lowest = _writes[EveryShard];
            foreach (TokenBucket bucket in _writes.Values)
            {
                if (bucket.LevelAt(now) < lowest.LevelAt(now)) lowest = bucket;
            }

            Charge charge = lowest.Take(tokens, now);
            foreach (TokenBucket bucket in _writes.Values)
            {
                if (charge.IsPaid && bucket != lowest) bucket.Take(tokens, now);
            }

            return charge;
        }
    }
}
