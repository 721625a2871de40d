using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Tossup.Cli;

internal static partial class ChildProcess
{
    private const int TerminateSignal = 15;
    private static readonly TimeSpan TimeToStop = TimeSpan.FromSeconds(10);

    /// <summary>Windows adds only ".exe" to a name by itself, and npm, for one, is npm.cmd.</summary>
    public static string Locate(string program)
    {
        if (!OperatingSystem.IsWindows() || Path.GetFileNameWithoutExtension(program) != program) return program;

        return ListIn("PATH")
            .SelectMany(folder => ListIn("PATHEXT").Select(ending => Path.Combine(folder, program + ending)))
            .FirstOrDefault(File.Exists) ?? program;

        static string[] ListIn(string variable) =>
            Environment.GetEnvironmentVariable(variable)?.Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries) ?? [];
    }

    /// <summary>Runs it to its end. The terminal sends it Ctrl+C; SIGTERM comes to us alone, and is passed on.</summary>
    public static async Task<int> RunAsync(ProcessStartInfo start, CancellationToken stop)
    {
        // Listening starts first, since the child can cause the signal before we know that it has started.
        var terminated = new TaskCompletionSource();
        using PosixSignalRegistration? relay = OperatingSystem.IsWindows()
            ? null
            : PosixSignalRegistration.Create(PosixSignal.SIGTERM, _ => terminated.TrySetResult());
        stop.ThrowIfCancellationRequested();

        using Process child = Process.Start(start)!;
        Task<int> exit = child.SeeOutAsync(stop);
        if (await Task.WhenAny(exit, terminated.Task) != exit) child.Terminate();
        return await exit;
    }

    /// <summary>Waits for its exit code. Once we are told to stop, it has ten seconds before it is killed.</summary>
    public static async Task<int> SeeOutAsync(this Process child, CancellationToken stop)
    {
        using var patience = new CancellationTokenSource();
        await using CancellationTokenRegistration onStop = stop.Register(() => patience.CancelAfter(TimeToStop));
        await child.WaitForExitAsync(patience.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (!child.HasExited) child.Kill(entireProcessTree: true);

        await child.WaitForExitAsync(CancellationToken.None);
        return child.ExitCode;
    }

    /// <summary>Asks it to stop, or where there are no signals, kills it.</summary>
    public static void Terminate(this Process child)
    {
        if (OperatingSystem.IsWindows()) child.Kill();
        else if (!child.HasExited) _ = Kill(child.Id, TerminateSignal);
    }

    [LibraryImport("libc", EntryPoint = "kill")]
    private static partial int Kill(int processId, int signal);
}
