using Tossup.Engine;

namespace Tossup.Sandbox;

/// <summary>
/// Kalshi tells of a match twice: contracts leave a level, and a trade prints. This reads a little ahead, and gives each
/// such delta its trades, so that a match is played once and is not taken for a cancel.
/// </summary>
internal sealed class PairedFeed(FeedReader reader) : IDisposable
{
    // Older trade frames give only the second, and the two channels need not keep step.
    private const long WindowMicros = 2 * TimeSpan.MicrosecondsPerSecond;
    private const int MostFramesAhead = 20_000;

    private readonly Queue<RecordedFrame> _ahead = [];
    private readonly Dictionary<(string Ticker, Side Side, Price Price), List<RecordedAtLevel>> _unpaired = [];
    private long _readMicros;
    private bool _hasEnded;

    private bool SeesFarEnough =>
        _ahead.Count == MostFramesAhead || (_ahead.Count > 0 && _readMicros > _ahead.Peek().OffsetMicros + WindowMicros);

    /// <summary>Null at the end.</summary>
    public RecordedFrame? Next()
    {
        while (!_hasEnded && !SeesFarEnough)
        {
            if (reader.Next() is RecordedFrame read) Admit(read);
            else _hasEnded = true;
        }

        if (!_ahead.TryDequeue(out RecordedFrame? frame)) return null;

        // It has waited longest, so it is the first at its level.
        if (frame is RecordedAtLevel { Unpaired.IsZero: false } alone)
        {
            List<RecordedAtLevel> waiting = _unpaired[LevelOf(alone)];
            waiting.RemoveAt(0);
            if (waiting.Count == 0) _unpaired.Remove(LevelOf(alone));
        }

        return frame;
    }

    public void Dispose() => reader.Dispose();

    private static (string, Side, Price) LevelOf(RecordedAtLevel frame) => (frame.Ticker, frame.Side, frame.Price);

    /// <summary>The latest of the same size, or else the latest of the other kind.</summary>
    private static int FindPartner(RecordedAtLevel frame, List<RecordedAtLevel> waiting)
    {
        if (waiting is not [.., RecordedAtLevel latest] || !CanPair(latest)) return -1;

        int exact = waiting.FindLastIndex(other => other.Unpaired == frame.Unpaired && CanPair(other));
        return exact >= 0 ? exact : waiting.Count - 1;

        bool CanPair(RecordedAtLevel other) =>
            other.GetType() != frame.GetType() && frame.OffsetMicros - other.OffsetMicros <= WindowMicros;
    }

    private void Admit(RecordedFrame read)
    {
        _ahead.Enqueue(read);
        _readMicros = read.OffsetMicros;
        if (read is not RecordedAtLevel { Unpaired.IsZero: false } frame) return;

        if (!_unpaired.TryGetValue(LevelOf(frame), out List<RecordedAtLevel>? waiting)) _unpaired[LevelOf(frame)] = waiting = [];
        while (!frame.Unpaired.IsZero && FindPartner(frame, waiting) is >= 0 and int index)
        {
            RecordedAtLevel partner = waiting[index];
            Quantity shared = Quantity.Min(frame.Unpaired, partner.Unpaired);
            (frame as RecordedDelta ?? (RecordedDelta)partner).Trades.Add(shared);
            (frame.Unpaired, partner.Unpaired) = (frame.Unpaired - shared, partner.Unpaired - shared);
            if (partner.Unpaired.IsZero) waiting.RemoveAt(index);
        }

        if (!frame.Unpaired.IsZero) waiting.Add(frame);
        else if (waiting.Count == 0) _unpaired.Remove(LevelOf(frame));
    }
}
