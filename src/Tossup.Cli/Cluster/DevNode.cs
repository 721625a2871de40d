using System.Diagnostics;
using Tossup.Operations;

namespace Tossup.Cli;

/// <summary>One node of <see cref="DevCluster"/>: this same program, run as <c>tossup serve</c>.</summary>
internal sealed class DevNode(string name, string home, string[] arguments)
{
    private volatile ReadyFile? _ready;

    public string Name => name;
    public bool IsReady => _ready is not null;

    /// <summary>Whether it ended before it was ever ready.</summary>
    public bool HasFailed { get; private set; }

    public string[] Row => [name, $"{_ready!.ProcessId}", _ready.Rest, $"{_ready.FixPorts["KalshiNR"]}", home];

    /// <summary>Runs it until it ends, and passes its complaints on. False if it <see cref="HasFailed"/>.</summary>
    public async Task<bool> RunAsync(TextWriter error, CancellationToken stop)
    {
        // Under `dotnet tossup.dll` the program is dotnet, and must be told which.
        string program = Environment.ProcessPath!;
        string[] own = Path.GetFileNameWithoutExtension(program) == "dotnet" ? [Environment.GetCommandLineArgs()[0]] : [];
        using Process process = Process.Start(new ProcessStartInfo(program, [.. own, .. arguments])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;

        // A node prints nothing until it is ready.
        process.OutputDataReceived += (_, line) => _ready ??= line.Data is null ? null : ReadyFile.Read(home);
        process.ErrorDataReceived += (_, line) =>
        {
            if (line.Data is null) return;
            error.Complain($"{name}: {line.Data.Replace(Commands.Prefix, "", StringComparison.Ordinal)}");
        };
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
        await using (stop.Register(process.Terminate)) await process.SeeOutAsync(stop);
        HasFailed = !IsReady;
        return IsReady;
    }
}
