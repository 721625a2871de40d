namespace Tossup.Cluster;

/// <summary>A stretch of time in which a node takes the same node, or none, for the one that answers orders.</summary>
public sealed class Reign
{
    private readonly TaskCompletionSource _ended = new(TaskCreationOptions.RunContinuationsAsynchronously);

    internal Reign(int? leader) => Leader = leader;

    public int? Leader { get; }
    public Task Ended => _ended.Task;

    internal void End() => _ended.SetResult();
}
