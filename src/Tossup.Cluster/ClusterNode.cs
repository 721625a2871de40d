using System.Net.Security;

namespace Tossup.Cluster;

/// <summary>
/// One node of a replicated exchange: it joins the cluster, follows, leads when elected, and says where requests belong.
/// If its own disk or engine fails it leaves the cluster until it is restarted, and the others go on.
/// </summary>
public sealed class ClusterNode : IAsyncDisposable
{
    // A node whose history has more than this to take in would keep its clients waiting.
    private const int MostBacklogToLead = 100_000;
    private static readonly TimeSpan BetweenChecks = TimeSpan.FromMilliseconds(50);

    // DotNext flushes on the thread pool, which must have threads left for heartbeats.
    private const int FewestThreads = 12;

    private readonly Replica _replica;
    private readonly PeerDialer _peers;
    private readonly PeerListener _listener;
    private readonly PeerDesk _desk;
    private readonly CatchUp _catchUp;
    private readonly CancellationTokenSource _stop = new();
    private readonly Throne _throne;
    private volatile Position? _position;
    private volatile Consensus? _consensus;
    private volatile bool _hasFailed;
    private Task _running = Task.CompletedTask;

    /// <summary>Takes the node's port. The seat's venue must have opened with <see cref="VenueOptions.AwaitCluster"/>.</summary>
    /// <exception cref="DataFolderException">The folder cannot be this node's.</exception>
    public ClusterNode(VenueSeat seat, ClusterOptions options)
    {
        (Options, _replica) = (options, new Replica(seat));
        _position = Position.Load(_replica, options.Self);
        string terms = $"the {seat.Venue.Dialect.Name()} dialect, a {(seat.Venue.HasManualClock ? "manual" : "real")} clock "
            + $"and journal format {Replica.Format}, {(seat.Venue.IsSandbox ? "without" : "with")} --venue";
        _peers = new PeerDialer(options, terms, () => _position?.Cluster);
        _catchUp = new CatchUp(options, _replica, _peers);
        _desk = new PeerDesk(options, terms, () => Standing, () => _consensus?.Callers, Relays, _catchUp);
        _throne = new Throne(options, _replica);
        _listener = new PeerListener(options);
    }

    public ClusterOptions Options { get; }

    /// <summary>The connections that other nodes open for their clients. Each has a <see cref="Relayed"/> feature.</summary>
    public Inbox Relays { get; } = new();

    public Reign Reign => _throne.Reign;

    public Standing Standing => new(
        _position?.Cluster,
        _hasFailed ? Role.Stopped : _throne.IsOurs ? Role.Leader : _consensus switch
        {
            null => _position is null ? Role.Joining : Role.Behind,
            { CommittedIndex: 1 } => Role.Founding,
            { MayLead: false } => Role.Behind,
            _ => Role.Follower,
        },
        _replica.Sequence,
        _consensus?.Term ?? 0);

    /// <summary>Whether a data folder is a node's, and so must not be served alone.</summary>
    public static bool Owns(string dataFolder) => Position.IsIn(dataFolder);

    /// <param name="tookOver">Runs each time this node is elected, after its venue takes commands and before clients do.</param>
    public void Start(Func<Task> tookOver)
    {
        ThreadPool.GetMinThreads(out int workers, out int completions);
        ThreadPool.SetMinThreads(Math.Max(workers, FewestThreads), completions);
        _listener.Start(_desk.HostAsync);
        _running = Task.Run(() => RunAsync(tookOver));
    }

    /// <summary>Waits until this node has all that was acknowledged by now, on any node. False if it cannot be sure.</summary>
    public Task<bool> SynchronizeAsync() => _consensus is not Consensus consensus ? Task.FromResult(false)
        : _throne.IsOurs ? consensus.ConfirmLeadAsync()
        : _replica.Venue.IsFollowing ? consensus.SynchronizeAsync()
        : Task.FromResult(false);

    /// <summary>A connection to a service of another node. Null if it cannot be had.</summary>
    public async Task<SslStream?> RelayAsync(int node, string service, CancellationToken cancellation) =>
        (await _peers.DialAsync(node, new Greeting(Purpose.Relay) { Service = service }, cancellation)).Connection?.Stream;

    /// <summary>How each node stands, in order. Null for one that does not answer.</summary>
    public Task<Standing?[]> SurveyAsync(CancellationToken cancellation) => Task.WhenAll(
        Enumerable.Range(0, ClusterOptions.Size)
            .Select(node => node == Options.Self ? Task.FromResult<Standing?>(Standing) : _peers.AskAsync(node, cancellation)));

    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();
        await _running;
        await _listener.DisposeAsync();
        _replica.Dispose();
        _stop.Dispose();
    }

    private async Task RunAsync(Func<Task> tookOver)
    {
        try
        {
            if (_position is null)
            {
                await new Admission(Options, _replica, _peers, _catchUp).RunAsync(position => _position = position, _stop.Token);
            }

            await using var consensus = new Consensus(_replica, _position!, _peers);
            await consensus.StartAsync(_stop.Token);
            await TakePartAsync(consensus, tookOver);
        }
        catch (Exception failure) when (!_stop.IsCancellationRequested)
        {
            _hasFailed = true;
            Exception cause = _replica.Breakdown ?? failure;
            _replica.Fail(Lead.Over(cause));
            Options.Warn($"This node has left the cluster until it is restarted: {cause.Message}");
        }
        catch (Exception)
        {
            // Whatever it was doing was cut short by the stop.
        }
    }

    private async Task TakePartAsync(Consensus consensus, Func<Task> tookOver)
    {
        using var leaving = CancellationTokenSource.CreateLinkedTokenSource(_stop.Token);
        _consensus = consensus;
        Task[] duties = [KeepUpAsync(consensus, leaving.Token), _throne.ContendAsync(consensus, tookOver, leaving.Token)];
        Task ended = await Task.WhenAny(duties);
        await leaving.CancelAsync();
        await Task.WhenAll(duties).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _consensus = null;
        await ended;
    }

    private async Task KeepUpAsync(Consensus consensus, CancellationToken stop)
    {
        using var checks = new PeriodicTimer(BetweenChecks);
        while (await checks.WaitForNextTickAsync(stop))
        {
            if (_replica.Breakdown is Exception breakdown) throw breakdown;

            if (consensus.IsBehind && consensus.Followed is int leader)
            {
                await consensus.AllowToLeadAsync(false, stop);
                await _catchUp.FromAsync(leader, admitted: _ => { }, stop);
            }
            else if (!consensus.MayLead && consensus.CommittedIndex > 0 && _replica.Venue.History.Backlog < MostBacklogToLead)
            {
                await consensus.AllowToLeadAsync(true, stop);
            }
        }
    }
}
