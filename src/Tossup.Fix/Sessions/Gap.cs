namespace Tossup.Fix.Sessions;

/// <summary>A message that came before its turn.</summary>
/// <param name="Frame">Null if it has been acted on, and only its number is left to count.</param>
internal readonly record struct EarlyMessage(byte[]? Frame, DateTime ReceivedAt);

/// <summary>The messages that wait while a client resends those before them.</summary>
internal sealed class Gap
{
    // A ResendRequest has no upper end, so the client sends again whatever is dropped for lack of room.
    private const int MaxMessages = 4096;
    private const int MaxBytes = 1024 * 1024;
    private static readonly TimeSpan TimeToResend = TimeSpan.FromSeconds(10);

    private readonly PriorityQueue<EarlyMessage, long> _waiting = new();
    private int _bytes;
    private long _highestSeen;
    private DateTime _askedAt;

    /// <summary>Keeps a message for later. True if the client must now be asked for those that are missing.</summary>
    public bool Hold(long seqNum, long expected, EarlyMessage message)
    {
        int length = message.Frame?.Length ?? 0;
        if (_waiting.Count < MaxMessages && _bytes + length <= MaxBytes)
        {
            _waiting.Enqueue(message, seqNum);
            _bytes += length;
        }

        bool mustAsk = expected > _highestSeen || message.ReceivedAt - _askedAt >= TimeToResend;
        if (mustAsk) _askedAt = message.ReceivedAt;
        _highestSeen = Math.Max(_highestSeen, seqNum);
        return mustAsk;
    }

    /// <summary>Forgets every message, since their numbers have been reset.</summary>
    public void Clear()
    {
        _waiting.Clear();
        (_bytes, _highestSeen) = (0, 0);
    }

    /// <summary>Takes the message whose turn it is, and forgets those that were resent or skipped meanwhile.</summary>
    public bool TryTake(long expected, out EarlyMessage message)
    {
        while (_waiting.TryPeek(out message, out long seqNum) && seqNum <= expected)
        {
            _bytes -= _waiting.Dequeue().Frame?.Length ?? 0;
            if (seqNum == expected) return true;
        }

        return false;
    }
}
