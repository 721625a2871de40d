namespace Tossup.Venue;

public sealed record VenueOptions
{
    public Dialect Dialect { get; init; }

    /// <summary>Whether the exchange clock stands still until it is advanced.</summary>
    public bool ManualClock { get; init; }

    /// <summary>
    /// What the clock of a new exchange shows first. Null is the wall time. A stored exchange goes on from its own time.
    /// </summary>
    public Timestamp? Start { get; init; }

    /// <summary>Fixes the ids of a new exchange. Null draws one at random.</summary>
    public ulong? Seed { get; init; }

    /// <summary>Where the state is kept. Null uses a temporary folder, which is never flushed and ends with the venue.</summary>
    public string? DataFolder { get; init; }

    /// <summary>
    /// Makes it a node of a cluster, which opens as a follower for its <see cref="Replica"/> to drive. This waits until the
    /// node has all that was acknowledged by now, or finds that it cannot tell.
    /// </summary>
    public Func<Task>? AwaitCluster { get; init; }

    /// <summary>The time for signatures and heartbeats, which a manual exchange clock does not move.</summary>
    public TimeProvider WallClock { get; init; } = TimeProvider.System;

    /// <summary>Takes each sentence that the operator should read. Any thread may call it.</summary>
    public Action<string> Warn { get; init; } = _ => { };
}
