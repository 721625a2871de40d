using DotNext.IO.Log;
using DotNext.Net.Cluster.Consensus.Raft;
using DotNext.Net.Cluster.Consensus.Raft.StateMachine;

namespace Tossup.Cluster;

/// <summary>DotNext's log, made to keep four promises that it does not keep by itself. Each is said where it is kept.</summary>
internal sealed class RaftLog(string folder, IStateMachine machine)
    : WriteAheadLog(new Options { Location = folder, ChunkSize = PageSize }, machine), IAuditTrail<IRaftLogEntry>
{
    public const int LargestRequest = 1024 * 1024;
    private const int PageSize = 4 * 1024 * 1024;

    public Func<bool> Leads { get; set; } = () => false;

    /// <summary>
    /// A snapshot may come twice. DotNext's follower refuses one that it has, and its leader then offers nothing else for
    /// ever, so one lost answer would cut a node off. A follower is asked this only to decide that.
    /// </summary>
    long IAuditTrail.LastCommittedEntryIndex => Leads() ? LastCommittedEntryIndex : 0;

    async ValueTask IAuditTrail<IRaftLogEntry>.AppendAsync<TEntry>(TEntry entry, long startIndex, CancellationToken token)
    {
        if (!entry.IsSnapshot || startIndex > LastCommittedEntryIndex) await AppendAsync(entry, startIndex, token);
    }

    async ValueTask IAuditTrail<IRaftLogEntry>.AppendAsync<TEntry>(
        ILogEntryProducer<TEntry> entries, long startIndex, bool skipCommitted, CancellationToken token)
    {
        for (long index = startIndex; await entries.MoveNextAsync(); index++)
        {
            // An entry that is sent again must not cut off those after it, which the leader may have counted since.
            if (!await HasAsync(index, entries.Current.Term, token)) await AppendAsync(entries.Current, index, token);
        }

        // A follower answers only once the entries are on its disk. DotNext would answer first, and flush later.
        await FlushAsync(token);
    }

    /// <summary>A request fits in its time. DotNext would send all that a follower lacks at once, however much.</summary>
    async ValueTask<TResult> IAuditTrail<IRaftLogEntry>.ReadAsync<TResult>(
        ILogEntryConsumer<IRaftLogEntry, TResult> reader, long startIndex, long endIndex, CancellationToken token)
    {
        if (endIndex > startIndex) endIndex = await LastThatFitsAsync(startIndex, endIndex, token);
        return await ReadAsync(reader, startIndex, endIndex, token);
    }

    private async ValueTask<bool> HasAsync(long index, long term, CancellationToken token)
    {
        if (index <= LastCommittedEntryIndex) return true;
        if (index > LastEntryIndex) return false;

        using LogEntryReader held = await ReadAsync(index, index, token);
        return held[0].Term == term;
    }

    private async ValueTask<long> LastThatFitsAsync(long first, long last, CancellationToken token)
    {
        using LogEntryReader entries = await ReadAsync(first, last, token);
        long bytes = entries[0].Length.GetValueOrDefault();
        for (int next = 1; next < entries.Count; next++)
        {
            bytes += entries[next].Length.GetValueOrDefault();
            if (bytes > LargestRequest) return entries[next - 1].Index;
        }

        return last;
    }
}
