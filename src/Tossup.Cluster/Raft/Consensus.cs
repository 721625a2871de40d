using System.Net;
using DotNext.IO.Log;
using DotNext.Net.Cluster.Consensus.Raft;
using DotNext.Net.Cluster.Consensus.Raft.Membership;

namespace Tossup.Cluster;

/// <summary>DotNext's Raft, set up for one node and spoken to in batches. It starts out unwilling to lead.</summary>
internal sealed class Consensus : IAsyncDisposable
{
    private const int ShortestSilenceMilliseconds = 450;
    private const int LongestSilenceMilliseconds = 650;
    private const double HeartbeatsPerSilence = 4;
    private static readonly TimeSpan RequestTimeout = TimeSpan.FromMilliseconds(500);

    // A follower hears of a commit with the next request. If no batch brings one soon, its feeds must not wait for a heartbeat.
    private static readonly TimeSpan TellFollowersAfter = TimeSpan.FromMilliseconds(2);

    private readonly JournalMachine _machine;
    private readonly RaftLog _log;
    private readonly RaftDialer _dialer;
    private readonly RaftCluster _raft;
    private readonly Timer _teller;
    private readonly SharedRounds<bool> _synchronizing;

    public Consensus(Replica replica, Position position, PeerDialer peers)
    {
        _machine = new JournalMachine(replica, position);
        _log = new RaftLog(Path.Combine(replica.Venue.DataFolder!, Position.Folder), _machine);
        _dialer = new RaftDialer(peers);
        _raft = new RaftCluster(Configure(position.Node)) { AuditTrail = _log };
        _log.Leads = () => _raft.Leader is { IsRemote: false };
        _raft.LeaderChanged += (_, _) => LeaderChanged?.Invoke();
        _teller = new Timer(_ => _ = ConfirmLeadAsync());
        _synchronizing = new SharedRounds<bool>(AskLeaderAsync);
    }

    public event Action? LeaderChanged;

    /// <summary>Takes the connections that peers open for Raft.</summary>
    public Inbox Callers { get; } = new();

    public long Term => ((IPersistentState)_log).Term;
    public long CommittedIndex => _log.LastCommittedEntryIndex;
    public bool MayLead => !_raft.Standby;

    /// <inheritdoc cref="JournalMachine.IsBehind"/>
    public bool IsBehind => _machine.IsBehind;

    /// <summary>The other node that this one follows, if any.</summary>
    public int? Followed => _raft.Leader is { IsRemote: true } leader ? RaftDialer.NodeNamed(leader.EndPoint) : null;

    /// <summary>Returns once the journal has every entry that is known to be committed.</summary>
    public Task StartAsync(CancellationToken cancellation) => _raft.StartAsync(cancellation);

    /// <summary>A node that may not lead still follows and votes.</summary>
    public async Task AllowToLeadAsync(bool isAllowed, CancellationToken cancellation) =>
        await (isAllowed ? _raft.RevertToNormalModeAsync(cancellation) : _raft.EnableStandbyModeAsync(cancellation));

    /// <summary>Waits until this node is elected and has applied all that came before. The lead may be over by then.</summary>
    public async Task<Lead> AwaitLeadAsync(CancellationToken cancellation)
    {
        CancellationToken lost = await _raft.WaitForLeadershipAsync(cancellation);

        // A leader's token is canceled before its term changes, so a lead that is not lost has the right term.
        return new Lead(Term, lost);
    }

    /// <summary>Completes when a majority has the batch on disk, and this node has it in its journal.</summary>
    public async ValueTask ReplicateAsync(ReadOnlyMemory<byte> batch, Lead lead)
    {
        try
        {
            long index = 0;
            for (int start = 0; start < batch.Length; start += RaftLog.LargestRequest)
            {
                int end = Math.Min(batch.Length, start + RaftLog.LargestRequest);
                BatchPart part = (start == 0 ? BatchPart.First : 0) | (end == batch.Length ? BatchPart.Last : 0);
                var entry = new BinaryLogEntry { Term = lead.Term, Content = batch[start..end], CommandId = (int)part };
                lead.Lost.ThrowIfCancellationRequested();
                index = await _log.AppendAsync(entry, lead.Lost);

                // A round ends with the first majority to answer, which may be of a follower that is still catching up.
                while (CommittedIndex < index) await _raft.ForceReplicationAsync(lead.Lost);
            }

            await _log.WaitForApplyAsync(index, lead.Lost);

            // Otherwise the entry at that index may be the next leader's.
            lead.Lost.ThrowIfCancellationRequested();
            _teller.Change(TellFollowersAfter, Timeout.InfiniteTimeSpan);
        }
        catch (Exception failure) when (IsLossOfLead(failure))
        {
            throw Lead.Over(failure);
        }
    }

    /// <summary>Whether a majority still takes this node for its leader, as of now.</summary>
    public async Task<bool> ConfirmLeadAsync()
    {
        try
        {
            await _raft.ForceReplicationAsync();
            return true;
        }
        catch (Exception failure) when (IsLossOfLead(failure))
        {
            return false;
        }
    }

    /// <summary>Waits until this follower has all that its leader has committed by now. False if that takes too long.</summary>
    public Task<bool> SynchronizeAsync() => _synchronizing.JoinNextAsync();

    public async ValueTask DisposeAsync()
    {
        await _teller.DisposeAsync();
        await _raft.DisposeAsync();
        await Callers.DisposeAsync();
        await _dialer.DisposeAsync();
        await _log.DisposeAsync();
    }

    private static bool IsLossOfLead(Exception failure) =>
        failure is NotLeaderException or OperationCanceledException or ObjectDisposedException;

    private RaftCluster.CustomTransportConfiguration Configure(int self)
    {
        var configuration = new RaftCluster.CustomTransportConfiguration(RaftDialer.NameOf(self), Callers, _dialer)
        {
            // Null keeps the members in memory. They never change.
            ConfigurationStorage = null,
            ColdStart = false,
            Standby = true,
            LowerElectionTimeout = ShortestSilenceMilliseconds,
            UpperElectionTimeout = LongestSilenceMilliseconds,
            HeartbeatThreshold = 1 / HeartbeatsPerSilence,
            RequestTimeout = RequestTimeout,
            ConnectTimeout = RequestTimeout,
        };
        var members = ((InMemoryClusterConfigurationStorage<EndPoint>)configuration.ConfigurationStorage!)
            .CreateInitialConfigurationBuilder();
        members.UnionWith(Enumerable.Range(0, ClusterOptions.Size).Select(RaftDialer.NameOf));
        members.Build();
        return configuration;
    }

    private async Task<bool> AskLeaderAsync()
    {
        if (_raft.Leader is not IRaftClusterMember leader) return false;

        using var patience = new CancellationTokenSource(RequestTimeout);
        try
        {
            if (await leader.SynchronizeAsync(CommittedIndex, patience.Token) is not long committed) return false;

            await _log.WaitForApplyAsync(committed, patience.Token);
            return true;
        }
        catch (Exception failure) when (failure is DotNext.Net.Cluster.MemberUnavailableException or IntegrityException
            || IsLossOfLead(failure))
        {
            return false;
        }
    }
}

/// <summary>One spell as the leader.</summary>
internal sealed record Lead(long Term, CancellationToken Lost)
{
    public static VenueUnavailableException Over(Exception? cause = null) => new("this node no longer leads the cluster", cause);
}
