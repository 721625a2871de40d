using Tossup.Engine;

namespace Tossup.Api;

/// <summary>A change to one level, with the number and time of the latest record behind it.</summary>
internal readonly record struct Delta(BookChange Change, long Clock, Timestamp At);

/// <summary>The net changes that one subscription's window has held back so far.</summary>
internal sealed class Conflation(TimeSpan interval)
{
    private readonly Dictionary<string, Dictionary<(Side, Price), Delta>> _held = [];

    public TimeSpan Interval => interval;

    /// <summary>Null between windows.</summary>
    public ITimer? Window { get; set; }

    public void Hold(string ticker, Delta delta)
    {
        if (!_held.TryGetValue(ticker, out Dictionary<(Side, Price), Delta>? levels)) _held[ticker] = levels = [];

        BookChange change = delta.Change;
        Quantity earlier = levels.GetValueOrDefault((change.Side, change.Price)).Change.Change;
        levels[(change.Side, change.Price)] = delta with { Change = change with { Change = earlier + change.Change } };
    }

    public void Forget(string ticker) => _held.Remove(ticker);

    /// <summary>Ends the window, and returns the changes that did not cancel out, with removals first.</summary>
    public Delta[] Release()
    {
        IEnumerable<Delta> changed = _held.Values.SelectMany(levels => levels.Values).Where(delta => !delta.Change.Change.IsZero);
        Delta[] deltas = [.. changed.OrderBy(delta => delta.Change.Change > Quantity.Zero)];
        Clear();
        return deltas;
    }

    public void Clear()
    {
        _held.Clear();
        Window?.Dispose();
        Window = null;
    }
}
