using System.Diagnostics;

namespace Tossup.Wire.Tests.Cli;

/// <summary>The real tossup program, in a process of its own.</summary>
internal sealed class TossupProcess : IDisposable
{
    private readonly Process _process;

    public TossupProcess(string folder, params string[] args)
        : this(launcher: [], folder, args)
    {
    }

    /// <param name="launcher">A command that is given the program and its arguments, and becomes it.</param>
    public TossupProcess(string[] launcher, string folder, string[] args, Dictionary<string, string>? variables = null)
    {
        string[] command = [.. launcher, .. NativeBinary.Command, .. args];
        var start = new ProcessStartInfo(command[0], command[1..])
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

        // Whoever runs the tests may have options of their own in the environment.
        foreach (string name in start.Environment.Keys.ToArray())
        {
            if (name.StartsWith("TOSSUP_", StringComparison.Ordinal)) start.Environment.Remove(name);
        }

        foreach ((string name, string value) in variables ?? []) start.Environment[name] = value;
        _process = Process.Start(start)!;
    }

    public static TossupProcess Serve(string folder, params string[] args) =>
        new(folder, ["serve", "--port", "0", "--fix-port", "0", .. args]);

    /// <summary>The lines that it prints, up to the command that it suggests.</summary>
    public async Task<List<string>> WelcomeAsync(string lastLine = "  tossup ")
    {
        List<string> lines = [];
        while (lines is [] || !lines[^1].StartsWith(lastLine, StringComparison.Ordinal))
        {
            lines.Add(await _process.StandardOutput.ReadLineAsync().WaitAsync(TestExchange.Deadline)
                ?? throw new InvalidOperationException($"It stopped: {(await ExitAsync()).Error}"));
        }

        return lines;
    }

    /// <summary>Of the thread with this name, on Linux.</summary>
    public string NicenessOf(string thread)
    {
        // A thread's status is its number, its name in brackets, and then figures, of which this is the seventeenth.
        string status = Directory.GetDirectories($"/proc/{_process.Id}/task")
            .Select(ReadStatus)
            .Single(each => each.Contains($"({thread})", StringComparison.Ordinal));
        return status.Split(") ")[1].Split(' ')[16];

        static string ReadStatus(string task)
        {
            try
            {
                return File.ReadAllText(Path.Combine(task, "stat"));
            }
            catch (IOException)
            {
                // That thread has just ended.
                return "";
            }
        }
    }

    public async Task<CommandResult> SignalAsync(string signal)
    {
        Signal(signal);
        return await ExitAsync();
    }

    public void Signal(string signal)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no signals to send.");
        using var kill = Process.Start("sh", ["-c", $"kill -s {signal} {_process.Id}"]);
        kill.WaitForExit(TestExchange.Deadline);
    }

    public async Task<CommandResult> ExitAsync()
    {
        Task<string> output = _process.StandardOutput.ReadToEndAsync(), error = _process.StandardError.ReadToEndAsync();
        await Task.WhenAll(output, error, _process.WaitForExitAsync()).WaitAsync(TestExchange.Deadline);
        return new CommandResult(_process.ExitCode, await output, await error);
    }

    public void Dispose()
    {
        _process.Kill(entireProcessTree: true);
        _process.WaitForExit(TestExchange.Deadline);
        _process.Dispose();
    }
}
