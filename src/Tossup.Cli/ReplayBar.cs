using Tossup.Hosting;

namespace Tossup.Cli;

/// <summary>Shows on a terminal how far a replay has got. A log or a pipe gets only the replay's notices.</summary>
internal static class ReplayBar
{
    private const int Width = 30;
    private static readonly TimeSpan Refresh = TimeSpan.FromMilliseconds(200);

    /// <summary>Completes when told to stop, or at once if there is nothing to show.</summary>
    public static async Task ShowAsync(TossupServer server, TextWriter error, CancellationToken stop)
    {
        if (server.ReplayProgress is null || error != Console.Error || Console.IsErrorRedirected) return;

        string shown = "";
        while (!stop.IsCancellationRequested)
        {
            // The cursor goes back to the start of the line, so that a notice overwrites the bar and does not trail it.
            double played = server.ReplayProgress ?? 1;
            string filled = new('#', (int)(Width * played));
            string bar = played < 1 ? $"Replay [{filled,-Width}] {(int)(100 * played)}%" : "";
            if (bar != shown) error.Write($"{bar.PadRight(shown.Length)}\r");
            shown = bar;
            await Task.Delay(Refresh, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }
}
