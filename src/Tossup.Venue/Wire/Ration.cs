namespace Tossup.Venue;

/// <summary>Lets something that a client can provoke happen only so often. Any thread may use it.</summary>
public sealed class Ration(int perSecond, TimeProvider clock)
{
    private readonly Lock _lock = new();
    private long _secondStart = clock.GetTimestamp();
    private int _taken;

    public bool TryTake()
    {
        lock (_lock)
        {
            if (clock.GetElapsedTime(_secondStart).TotalSeconds >= 1) (_secondStart, _taken) = (clock.GetTimestamp(), 0);
            if (_taken == perSecond) return false;

            _taken++;
            return true;
        }
    }
}
