using System.Diagnostics;

namespace Tossup.Cluster;

/// <summary>
/// How a node that belongs to no cluster comes to belong to one. It joins a peer that leads, or if there is no cluster yet
/// and it has the longest journal, founds one. Until then it has no vote, so a node that lost its disk cannot help to elect
/// one that lacks what the two of them had acknowledged.
/// </summary>
internal sealed class Admission(ClusterOptions options, Replica replica, PeerDialer peers, CatchUp catchUp)
{
    private static readonly TimeSpan BetweenRounds = TimeSpan.FromMilliseconds(100);

    // Two nodes are enough to found a cluster, but the third may be the one that has the exchange.
    private static readonly TimeSpan WaitForThird = TimeSpan.FromSeconds(5);

    /// <param name="admitted">Hears the position as soon as it is stored.</param>
    public async Task RunAsync(Action<Position> admitted, CancellationToken stop)
    {
        (long began, bool wasEntitled, bool isAdmitted) = (Stopwatch.GetTimestamp(), false, false);
        for (; !isAdmitted; await Task.Delay(isAdmitted ? TimeSpan.Zero : BetweenRounds, stop))
        {
            (int Node, Standing? Standing)[] others =
                await Task.WhenAll(options.Others.Select(async node => (node, await peers.AskAsync(node, stop))));
            bool isEntitled = MayFound(others, hasWaited: Stopwatch.GetElapsedTime(began) > WaitForThird);
            if (Array.FindIndex(others, other => other.Standing?.Role is Role.Leader or Role.Founding) is >= 0 and int host)
            {
                await catchUp.FromAsync(others[host].Node, peer => Admit(new Position(peer.Cluster!.Value, options.Self)), stop);
            }
            else if (isEntitled && wasEntitled)
            {
                // Asking twice lets a peer that decided at the same moment be seen. Entry 1 stands for the journal so far.
                Admit(new Position(Guid.NewGuid(), options.Self, Index: 1, Term: 0, replica.Sequence));
            }

            wasEntitled = isEntitled;
        }

        void Admit(Position position)
        {
            // A log with no position is of some earlier cluster.
            var log = new DirectoryInfo(Path.Combine(replica.Venue.DataFolder!, Position.Folder));
            if (log.Exists) log.Delete(recursive: true);

            position.Save(replica);
            admitted(position);
            isAdmitted = true;
        }
    }

    private bool MayFound((int Node, Standing? Standing)[] others, bool hasWaited)
    {
        int heard = others.Count(other => other.Standing is not null);
        return (heard == others.Length || (heard > 0 && hasWaited)) && others.All(other =>
            other.Standing is not Standing peer
            || (peer.Cluster is null && (replica.Sequence, -options.Self).CompareTo((peer.Sequence, -other.Node)) > 0));
    }
}
