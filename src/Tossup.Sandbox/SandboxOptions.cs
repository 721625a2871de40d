using Tossup.Venue;

namespace Tossup.Sandbox;

/// <summary>What a sandbox needs from its host.</summary>
public sealed record SandboxOptions
{
    public const double SlowestReplay = 0.001;
    public const double FastestReplay = 1_000_000;

    /// <summary>Every message that a fault can be aimed at.</summary>
    public required IReadOnlyList<MessageKind> MessageKinds { get; init; }

    /// <summary>Whether the dialect still has the fields that Kalshi retired.</summary>
    public required bool SendsCentFields { get; init; }

    public string? ReplayFile { get; init; }
    public double ReplaySpeed { get; init; } = 1;

    public required Action<string> Notify { get; init; }

    /// <summary>Runs after each revert or reset, before whoever asked for it is answered.</summary>
    public required Func<Task> Reverted { get; init; }
}
