namespace Tossup.Cluster;

/// <summary>Makes a node's venue lead when Raft elects it and follow when it does not, and says who leads meanwhile.</summary>
internal sealed class Throne(ClusterOptions options, Replica replica)
{
    private static readonly TimeSpan AfterLostLead = TimeSpan.FromMilliseconds(50);

    // Meanwhile the clients of a leader that has lost its majority are told so, request by request.
    private static readonly TimeSpan WaitForSuccessor = TimeSpan.FromSeconds(3);

    private readonly Lock _lock = new();
    private volatile Reign _reign = new(leader: null);
    private volatile bool _isOurs;

    public Reign Reign => _reign;

    /// <summary>Whether this node leads, and is ready for clients.</summary>
    public bool IsOurs => _isOurs;

    /// <summary>It ends only by throwing.</summary>
    public async Task ContendAsync(Consensus consensus, Func<Task> tookOver, CancellationToken stop)
    {
        consensus.LeaderChanged += Reckon;
        try
        {
            Reckon();
            while (true)
            {
                Lead lead = await consensus.AwaitLeadAsync(stop);
                if (lead.Lost.IsCancellationRequested)
                {
                    await Task.Delay(AfterLostLead, stop);
                    continue;
                }

                await LeadAsync(consensus, lead, tookOver, stop);
                await StepDownAsync(consensus, stop);
            }
        }
        finally
        {
            consensus.LeaderChanged -= Reckon;
            _isOurs = false;
            Proclaim(leader: () => null, isQuiet: true);
        }

        void Reckon() => Proclaim(consensus);
    }

    private async Task LeadAsync(Consensus consensus, Lead lead, Func<Task> tookOver, CancellationToken stop)
    {
        try
        {
            await replica.LeadAsync(batch => consensus.ReplicateAsync(batch, lead));
            await tookOver();
            _isOurs = true;
            Proclaim(consensus);
            await Task.WhenAny(replica.Failed, Task.Delay(Timeout.Infinite, lead.Lost)).WaitAsync(stop);
        }
        catch (VenueUnavailableException)
        {
            // It lost the lead while it was taking over.
        }
    }

    private async Task StepDownAsync(Consensus consensus, CancellationToken stop)
    {
        replica.Fail(Lead.Over());
        _isOurs = false;
        Proclaim(consensus);
        if (replica.Breakdown is Exception breakdown) throw breakdown;

        if (Reign is { Leader: null } interregnum)
        {
            await Task.WhenAny(interregnum.Ended, consensus.AwaitLeadAsync(stop), Task.Delay(WaitForSuccessor, stop));
        }

        // Its state may hold commands that no majority took. The only sure way to forget them is to read the journal again.
        stop.ThrowIfCancellationRequested();
        await replica.ReopenAsync();
    }

    private void Proclaim(Consensus consensus) => Proclaim(() => _isOurs ? options.Self : consensus.Followed, isQuiet: false);

    /// <param name="leader">Asked under the lock, so that an older answer cannot overtake a newer.</param>
    private void Proclaim(Func<int?> leader, bool isQuiet)
    {
        lock (_lock)
        {
            var next = new Reign(leader());
            if (next.Leader == _reign.Leader) return;

            (Reign ended, _reign) = (_reign, next);
            ended.End();
            if (isQuiet) return;

            options.Warn(next.Leader is not int node ? "This node knows of no leader."
                : node == options.Self ? "This node leads the cluster."
                : $"This node follows {options.AddressOf(node)}.");
        }
    }
}
