using DotNext.IO.Log;
using DotNext.Net.Cluster.Consensus.Raft;
using DotNext.Net.Cluster.Consensus.Raft.StateMachine;
using Tossup.Cluster;

namespace Tossup.Wire.Tests.Cluster;

/// <summary>The log as Raft calls it. Each of these fails on DotNext's own.</summary>
[InProcess]
public sealed class RaftLogTests : IAsyncDisposable
{
    private readonly TemporaryFolder _folder = new();
    private readonly Machine _machine = new();
    private readonly RaftLog _log;

    public RaftLogTests() => Raft = _log = new RaftLog(_folder.Path, _machine);

    internal IPersistentState Raft { get; }

    public async ValueTask DisposeAsync()
    {
        await _log.DisposeAsync();
        _folder.Dispose();
    }

    [Fact]
    public async Task A_follower_has_flushed_what_it_acknowledges()
    {
        using var checkpoint = File.OpenHandle(_folder["checkpoint"], share: FileShare.ReadWrite);
        byte[] bytes = new byte[20];
        for (int index = 1; index <= 50; index++)
        {
            await TakeAsync(index, terms: [1]);

            // DotNext writes the last index here, through to the disk, once it has flushed the entries.
            RandomAccess.Read(checkpoint, bytes, 0);
            Assert.Equal(index, BitConverter.ToInt64(bytes, 12));
        }
    }

    [Fact]
    public async Task A_late_repeat_cuts_nothing_off_but_a_new_leaders_entry_does()
    {
        await TakeAsync(1, terms: [1, 1, 1]);
        await TakeAsync(1, terms: [1]);
        Assert.Equal(3, _log.LastEntryIndex);

        await TakeAsync(1, terms: [1, 2]);
        Assert.Equal(2, _log.LastEntryIndex);
    }

    [Fact]
    public async Task A_snapshot_may_be_offered_twice()
    {
        var snapshot = new PositionSnapshot(new Position(Guid.Empty, Node: 0, Index: 7, Term: 1));
        for (int offer = 0; offer < 2; offer++)
        {
            // Raft refuses the offer unless this holds.
            Assert.True(snapshot.Index > Raft.LastCommittedEntryIndex);
            await Raft.AppendAsync(snapshot, snapshot.Index);
        }

        Assert.Equal((7, 1), (_log.LastCommittedEntryIndex, _machine.Installs));
    }

    [Fact]
    public async Task A_follower_that_is_behind_is_sent_a_megabyte_at_a_time()
    {
        await TakeAsync(1, terms: [1, 1, 1, 1, 1], size: 400_000);

        Assert.Equal(2, await Raft.ReadAsync(new Counter(), startIndex: 1, endIndex: 5));
        Assert.Equal(1, await Raft.ReadAsync(new Counter(), startIndex: 5, endIndex: 5));
    }

    private ValueTask TakeAsync(long first, long[] terms, int size = 100) => Raft.AppendAsync(
        new LogEntryProducer<BinaryLogEntry>(
            [.. terms.Select(term => new BinaryLogEntry { Term = term, Content = new byte[size] })]),
        first,
        skipCommitted: true);

    private sealed class Counter : ILogEntryConsumer<IRaftLogEntry, int>
    {
        ValueTask<int> ILogEntryConsumer<IRaftLogEntry, int>.ReadAsync<TEntry, TList>(
            TList entries, long? snapshotIndex, CancellationToken token) => new(entries.Count);
    }

    private sealed class Machine : IStateMachine
    {
        public int Installs { get; private set; }
        public ISnapshot? Snapshot { get; private set; }

        public ValueTask<long> ApplyAsync(LogEntry entry, CancellationToken token)
        {
            (Installs, Snapshot) = (Installs + 1, new PositionSnapshot(new Position(Guid.Empty, 0, entry.Index, entry.Term)));
            return new(entry.Index);
        }

        public ValueTask ReclaimGarbageAsync(long watermark, CancellationToken token) => default;
    }
}
