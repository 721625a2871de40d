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

    /// <summary>Waits for its exit code. Once we are told to stop, it has ten seconds before it is killed.</summary>
    public static async Task<int> SeeOutAsync(this Process child, CancellationToken stop)
    {
        // The terminal sends Ctrl+C to the child as well, but SIGTERM comes to us alone.
        using PosixSignalRegistration? relay = OperatingSystem.IsWindows()
            ? null
            : PosixSignalRegistration.Create(PosixSignal.SIGTERM, _ => child.Terminate());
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
