using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Tossup.Venue;

/// <summary>Threads for work that follows the journal. Where cores are few, no order may be kept waiting for one.</summary>
internal static partial class Background
{
    private const int Niceness = 10;

    // However busy the machine is, giving way takes no more than this many times as long as the work.
    private const int WaitForEachTurn = 9;

    private static readonly long ShortestTurn = Stopwatch.Frequency / 10_000;

    // Zero on other threads.
    [ThreadStatic]
    private static long _turnEndsAt;

    public static Task Start(string name, Action work)
    {
        // A thread inherits its maker's niceness. SQLite sets a timer, which must not be what starts the timers' one thread.
        new Timer(_ => { }, state: null, TimeSpan.FromMinutes(1), Timeout.InfiniteTimeSpan).Dispose();

        var done = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        new Thread(Run) { Name = name, IsBackground = true, Priority = ThreadPriority.BelowNormal }.UnsafeStart();
        return done.Task;

        void Run()
        {
            // Linux ignores .NET's priority. There this call is for the calling thread alone, and if it fails nothing is lost.
            if (OperatingSystem.IsLinux()) _ = Nice(Niceness);
            _turnEndsAt = Stopwatch.GetTimestamp();
            try
            {
                work();
                done.SetResult();
            }
            catch (Exception failure)
            {
                done.SetException(failure);
            }
        }
    }

    /// <summary>
    /// On a background thread, lets one that waits for its core go first. Priority alone leaves that to the system's next
    /// tick, which is milliseconds away. Call it between small steps.
    /// </summary>
    public static void GiveWay()
    {
        long paused = Stopwatch.GetTimestamp();
        if (_turnEndsAt == 0 || paused < _turnEndsAt) return;

        Thread.Yield();
        long resumed = Stopwatch.GetTimestamp();
        _turnEndsAt = resumed + Math.Max(ShortestTurn, (resumed - paused) / WaitForEachTurn);
    }

    [LibraryImport("libc", EntryPoint = "nice")]
    private static partial int Nice(int increment);
}
