using System.Text.Json.Serialization;

namespace Tossup.Cluster;

internal enum Purpose
{
    /// <summary>The answer is all that is wanted.</summary>
    Standing,
    Raft,

    /// <summary>The journal after <see cref="Greeting.After"/>.</summary>
    Journal,

    /// <summary>A client's traffic for <see cref="Greeting.Service"/>.</summary>
    Relay,
}

public enum Role
{
    /// <summary>It belongs to no cluster yet.</summary>
    Joining,

    /// <summary>It has begun a cluster, and waits for a second node.</summary>
    Founding,

    /// <summary>It lacks part of the journal or the history, and will not lead until it has both.</summary>
    Behind,
    Follower,
    Leader,

    /// <summary>It has failed, and takes no part until it is restarted.</summary>
    Stopped,
}

/// <summary>How a node stands, by its own account.</summary>
/// <param name="Cluster">Drawn when the cluster was founded.</param>
/// <param name="Sequence">The last record in its journal.</param>
public sealed record Standing(Guid? Cluster, Role Role, long Sequence, long Term);

/// <summary>What a caller says first, once TLS has shown that it has the secret.</summary>
internal sealed record Greeting(Purpose Purpose)
{
    public int From { get; init; }
    public int To { get; init; }
    public Guid? Cluster { get; init; }

    /// <summary>The settings that all nodes must share, in words.</summary>
    public string? Terms { get; init; }

    public long After { get; init; }

    /// <summary>Of the caller's last batch, to show that its journal is the start of the other's.</summary>
    public ulong Checksum { get; init; }

    public string? Service { get; init; }
}

internal enum Verdict
{
    Welcome,
    NotNow,

    /// <summary>The two nodes are set up differently.</summary>
    Mismatch,
    ForeignJournal,
}

internal sealed record Answer(Verdict Verdict, Standing Standing, string? Reason = null);

[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower, UseStringEnumConverter = true)]
[JsonSerializable(typeof(Greeting))]
[JsonSerializable(typeof(Answer))]
[JsonSerializable(typeof(Position))]
internal sealed partial class ClusterJson : JsonSerializerContext;
