using System.Diagnostics;

namespace Tossup.Install.Tests;

/// <summary>Someone with an empty folder outside the checkout, and terminals that run Bash in it.</summary>
internal sealed class Stranger : IDisposable
{
    // Long enough to build everything on a busy machine.
    private static readonly TimeSpan Deadline = TimeSpan.FromMinutes(15);

    private readonly string _root = Directory.CreateTempSubdirectory("tossup-stranger-").FullName;
    private readonly List<Process> _terminals = [];

    public Stranger()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The manual's commands are for a POSIX shell.");
        Directory.CreateDirectory(Folder);
        Variables["TMPDIR"] = Directory.CreateDirectory(Aside("tmp")).FullName;
    }

    public string Folder => Aside("work");

    public Dictionary<string, string> Variables { get; } = new()
    {
        ["TOSSUP_PORT"] = "0",
        ["TOSSUP_FIX_PORT"] = "0",
        ["DOTNET_NOLOGO"] = "1",
        ["DOTNET_CLI_TELEMETRY_OPTOUT"] = "1",
        ["DOTNET_ADD_GLOBAL_TOOLS_TO_PATH"] = "0",
        ["DOTNET_GENERATE_ASPNET_CERTIFICATE"] = "0",
        ["MSBUILDDISABLENODEREUSE"] = "1",
    };

    /// <summary>A path of the stranger's, outside the folder that commands run in.</summary>
    public string Aside(string name) => Path.Combine(_root, name);

    public void AddToPath(string folder) => Variables["PATH"] = $"{folder}:{Environment.GetEnvironmentVariable("PATH")}";

    public void Save(string name, string text) => File.WriteAllText(Path.Combine(Folder, name), text);

    /// <summary>Returns what it printed on both streams. Every command must succeed.</summary>
    public async Task<string> RunAsync(string script)
    {
        Process terminal = Open(script);
        string printed = await terminal.StandardOutput.ReadToEndAsync().WaitAsync(Deadline);
        await terminal.WaitForExitAsync().WaitAsync(Deadline);
        Assert.True(terminal.ExitCode == 0, $"{script}\nfailed with {terminal.ExitCode}:\n{printed}");
        return printed;
    }

    /// <summary>Leaves a script running, once it has said how to stop it.</summary>
    public async Task ServeAsync(string script)
    {
        Process terminal = Open(script);
        string printed = "";
        while (!printed.Contains("Ctrl+C", StringComparison.Ordinal))
        {
            string? line = await terminal.StandardOutput.ReadLineAsync().WaitAsync(Deadline);
            Assert.True(line is not null, $"{script}\nended:\n{printed}");
            printed += $"{line}\n";
        }
    }

    public void Dispose()
    {
        foreach (Process terminal in _terminals)
        {
            terminal.Kill(entireProcessTree: true);
            terminal.WaitForExit(Deadline);
            terminal.Dispose();
        }

        Directory.Delete(_root, recursive: true);
    }

    private Process Open(string script)
    {
        var start = new ProcessStartInfo("bash", ["-e", "-o", "pipefail", "-O", "expand_aliases", "-c", $"exec 2>&1\n{script}"])
        {
            WorkingDirectory = Folder,
            RedirectStandardOutput = true,
        };
        foreach (string name in start.Environment.Keys.Where(IsOurs).ToArray()) start.Environment.Remove(name);
        foreach ((string name, string value) in Variables) start.Environment[name] = value;
        _terminals.Add(Process.Start(start)!);
        return _terminals[^1];

        // A git hook that runs the tests would otherwise point every git command at the checkout.
        static bool IsOurs(string name) =>
            name.StartsWith("TOSSUP_", StringComparison.Ordinal) || name.StartsWith("GIT_", StringComparison.Ordinal);
    }
}
