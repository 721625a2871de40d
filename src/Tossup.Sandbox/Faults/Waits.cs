using Tossup.Engine;
using Tossup.Venue;

namespace Tossup.Sandbox;

/// <summary>The delays and stalls that are under way. Each ends when its time has passed on either clock.</summary>
internal sealed class Waits(TradingVenue venue)
{
    private const int MaxWaits = 100_000;

    private readonly Lock _lock = new();
    private readonly PriorityQueue<Wait, Timestamp> _timed = new();
    private TaskCompletionSource _endless = NewSignal();

    /// <param name="length">Null lasts until <see cref="EndAll"/>.</param>
    public Task Start(TimeSpan? length)
    {
        lock (_lock)
        {
            if (length is not TimeSpan span) return _endless.Task;

            while (_timed.TryPeek(out Wait first, out _) && (first.Signal.Task.IsCompleted || _timed.Count == MaxWaits))
            {
                _timed.Dequeue().End();
            }

            TaskCompletionSource signal = NewSignal();
            ITimer timer = venue.WallClock.CreateTimer(_ => signal.TrySetResult(), null, span, Timeout.InfiniteTimeSpan);
            _timed.Enqueue(new Wait(signal, timer), venue.Now + span);
            return signal.Task;
        }
    }

    public void EndThoseDueBy(Timestamp now)
    {
        lock (_lock)
        {
            while (_timed.TryPeek(out _, out Timestamp due) && due <= now) _timed.Dequeue().End();
        }
    }

    public void EndAll()
    {
        lock (_lock)
        {
            EndThoseDueBy(Timestamp.Never);
            _endless.SetResult();
            _endless = NewSignal();
        }
    }

    private static TaskCompletionSource NewSignal() => new(TaskCreationOptions.RunContinuationsAsynchronously);

    private readonly record struct Wait(TaskCompletionSource Signal, ITimer Timer)
    {
        public void End()
        {
            Timer.Dispose();
            Signal.TrySetResult();
        }
    }
}
