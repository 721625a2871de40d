using Tossup.Cluster;

namespace Tossup.Hosting;

/// <summary>One request's wait for a leader. It is long enough for most elections, and then the request is refused.</summary>
internal sealed class LeaderSearch(ClusterNode node)
{
    private const int PatienceMilliseconds = 1400;

    private readonly long _deadline = Environment.TickCount64 + PatienceMilliseconds;
    private Reign? _tried;

    private TimeSpan TimeLeft => TimeSpan.FromMilliseconds(Math.Max(0, _deadline - Environment.TickCount64));

    /// <summary>A reign with a leader that has not been tried. Null when the time is up.</summary>
    public async ValueTask<Reign?> NextAsync()
    {
        Reign reign;
        while ((reign = node.Reign).Leader is null || reign == _tried)
        {
            await reign.Ended.WaitAsync(TimeLeft).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (!reign.Ended.IsCompleted) return null;
        }

        return _tried = reign;
    }
}
