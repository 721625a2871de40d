using System.Runtime.InteropServices;

namespace Tossup.Venue;

/// <summary>Threads for work that follows the journal. Where cores are few, they must not keep an order waiting for one.</summary>
internal static partial class Background
{
    private const int Niceness = 10;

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

    [LibraryImport("libc", EntryPoint = "nice")]
    private static partial int Nice(int increment);
}
