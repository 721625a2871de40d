using Tossup.Operations;

namespace Tossup.Sandbox;

/// <summary>Follows the seq of each subscription in a recording, to find where frames are missing.</summary>
internal sealed class SequenceGaps
{
    private const int MostShown = 3;

    private readonly Dictionary<string, long> _lastBySubscription = [];
    private readonly List<string> _first = [];
    private long _gaps;
    private long _missing;

    /// <summary>Notes a frame, and says whether it has the seq of the one before. A lower one starts a new connection.</summary>
    public bool IsRepeat(Fields frame)
    {
        if (frame["sid"]?.AsText() is not string sid || frame["seq"]?.AsUnits(0, min: 0) is not long seq) return false;

        long last = _lastBySubscription.GetValueOrDefault(sid, -1);
        _lastBySubscription[sid] = seq;
        if (last >= 0 && seq > last + 1)
        {
            (_gaps, _missing) = (_gaps + 1, _missing + seq - last - 1);
            if (_first.Count < MostShown) _first.Add($"seq {last} to {seq} at line {frame.Whole.Line}");
        }

        return seq == last;
    }

    /// <summary>Null if there is no gap.</summary>
    public string? Describe() => _gaps == 0
        ? null
        : $"{Wording.Count(_missing, "frame")} missing in {Wording.Count(_gaps, "gap")} "
            + $"({string.Join(", ", _first)}{(_gaps > MostShown ? ", ..." : "")}), so books may differ from Kalshi's";
}
