using System.Buffers;
using System.Runtime.InteropServices;
using DotNext.Net.Cluster.Consensus.Raft.StateMachine;

namespace Tossup.Cluster;

/// <summary>Which part of its batch a log entry is. A large batch takes several, so that each crosses in time.</summary>
[Flags]
internal enum BatchPart
{
    Middle = 0,
    First = 1,
    Last = 2,
}

/// <summary>Raft's state machine: it moves committed entries into the journal, and says when the log may forget them.</summary>
internal sealed class JournalMachine(Replica replica, Position start) : IStateMachine
{
    // The log keeps from one to two of these stretches. A node that is behind by more copies the journal instead.
    private const int EntriesKept = 4096;
    private const int BytesKept = 32 * 1024 * 1024;

    private ArrayBufferWriter<byte> _batch = new();
    private volatile Position _position = start;
    private Position _nextPosition = start;
    private long _bytesSince;
    private long _needed;

    public ISnapshot? Snapshot => _position is { Index: > 0 } position ? new PositionSnapshot(position) : null;

    /// <summary>Whether a leader has offered a snapshot that the journal does not reach.</summary>
    public bool IsBehind => Volatile.Read(ref _needed) > replica.Sequence;

    public ValueTask ReclaimGarbageAsync(long watermark, CancellationToken token) => ValueTask.CompletedTask;

    public async ValueTask<long> ApplyAsync(LogEntry entry, CancellationToken token)
    {
        await (entry.IsSnapshot ? InstallAsync(entry, token) : TakeAsync(entry, token));
        return entry.Index;
    }

    /// <summary>
    /// Refused until the journal has been copied. So the log never claims more than the node has, and Raft's own rule keeps
    /// a node that is behind from being elected.
    /// </summary>
    private async ValueTask InstallAsync(LogEntry snapshot, CancellationToken token)
    {
        long sequence = await PositionSnapshot.ReadSequenceAsync(snapshot, token);
        Volatile.Write(ref _needed, sequence);
        if (IsBehind) throw new InvalidOperationException("The journal has yet to be copied.");

        _nextPosition = _position with { Index = snapshot.Index, Term = snapshot.Term, Sequence = sequence };
        MoveTo(_nextPosition);
    }

    private async ValueTask TakeAsync(LogEntry entry, CancellationToken token)
    {
        // A first part also drops whatever an earlier leader left half sent.
        var part = (BatchPart)entry.CommandId.GetValueOrDefault();
        if (part.HasFlag(BatchPart.First)) _batch.ResetWrittenCount();
        foreach (ReadOnlyMemory<byte> piece in entry.GetPayload()) _batch.Write(piece.Span);
        if (!part.HasFlag(BatchPart.Last)) return;

        MemoryMarshal.TryGetArray(_batch.WrittenMemory, out ArraySegment<byte> batch);
        long sequence = await replica.TakeAsync(batch, token);
        if (batch.Count > RaftLog.LargestRequest) _batch = new();
        _bytesSince += batch.Count;
        if (_bytesSince < BytesKept && entry.Index - _nextPosition.Index < EntriesKept) return;

        MoveTo(_nextPosition);
        _nextPosition = _position with { Index = entry.Index, Term = entry.Term, Sequence = sequence };
    }

    private void MoveTo(Position position)
    {
        position.Save(replica);
        (_position, _bytesSince) = (position, 0);
    }
}
