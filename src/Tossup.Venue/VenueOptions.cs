namespace Tossup.Venue;

public sealed record VenueOptions
{
    public Dialect Dialect { get; init; }

    /// <summary>False for a real market, where nothing may be made up. A data folder stays what it was begun as.</summary>
    public bool IsSandbox { get; init; } = true;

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

    /// <summary>Takes, in place of <see cref="Warn"/>, each sentence that says that something has broken.</summary>
    public Action<string>? Alarm { get; init; }

    /// <summary>Takes the routine comings and goings of clients. Any thread may call it, and it must not wait.</summary>
    public Action<LogLine> Record { get; init; } = _ => { };

    public Meters Meters { get; init; } = new();

    /// <summary>A real clock that is running already, and goes on as it was. Null starts a new one.</summary>
    internal ExchangeClock? RunningClock { get; init; }
}
