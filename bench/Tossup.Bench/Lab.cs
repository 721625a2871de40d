using System.Runtime.InteropServices;

namespace Tossup.Bench;

/// <summary>Tossup and the bare Kestrel server, compiled in the same way.</summary>
internal sealed record Build(string Name, string Folder)
{
    public static Build Jit { get; } = new("JIT", AppContext.BaseDirectory);

    public string Tossup => ProgramNamed("tossup");
    public string BareKestrel => ProgramNamed("BareKestrel");

    public string ProgramNamed(string name) => Path.Combine(Folder, OperatingSystem.IsWindows() ? $"{name}.exe" : name);
}

/// <summary>What every measure of a run shares.</summary>
internal sealed class Lab : IDisposable
{
    private readonly bool _isQuick;
    private readonly string _scratch;
    private readonly string? _whyNoNative;
    private int _paths;

    public Lab(bool isQuick)
    {
        _isQuick = isQuick;
        string checkout = CheckoutAbove(new DirectoryInfo(AppContext.BaseDirectory));

        // The system's temporary folder may be in memory, where a flush costs nothing.
        _scratch = Directory.CreateDirectory(Path.Combine(checkout, "artifacts", $"bench-{Environment.ProcessId}")).FullName;

        // Servers inherit this. They are killed, and so cannot remove their own temporary folders.
        Environment.SetEnvironmentVariable(OperatingSystem.IsWindows() ? "TMP" : "TMPDIR", _scratch);

        var native = new Build("native", Path.Combine(checkout, "artifacts", "native"));
        DateTime edited = Directory.EnumerateFiles(Path.Combine(checkout, "src"), "*", SearchOption.AllDirectories)
            .Max(File.GetLastWriteTimeUtc);
        _whyNoNative = !File.Exists(native.Tossup) || !File.Exists(native.BareKestrel) ? "is absent"
            : File.GetLastWriteTimeUtc(native.Tossup) < edited ? "is older than the source"
            : null;
        Builds = _whyNoNative is null ? [Build.Jit, native] : [Build.Jit];
    }

    /// <summary>The JIT build, and then the native one if it is up to date.</summary>
    public IReadOnlyList<Build> Builds { get; }

    /// <summary>One home folder for every exchange, so that each key is generated once.</summary>
    public string Home => Path.Combine(_scratch, "home");

    /// <summary>How long a server is loaded before it is timed: enough for the JIT to finish optimizing.</summary>
    public TimeSpan WarmUp => TimeSpan.FromSeconds(Size(2, 0.05));

    /// <summary>The size of a load: a quick run only shows that the measure works.</summary>
    public T Size<T>(T full, T quick) => _isQuick ? quick : full;

    /// <summary>A name for a file or folder that ends with the run.</summary>
    public string NewPath() => Path.Combine(_scratch, $"{++_paths}");

    public string Describe() =>
        $"{DateTime.UtcNow:yyyy-MM-dd}, {Environment.ProcessorCount} cores ({Processor()}), "
        + $"{GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 1e9:N0} GB, {RuntimeInformation.OSDescription}, "
        + $"{RuntimeInformation.FrameworkDescription}."
        + (_whyNoNative is null ? "" : $"\nThe native build {_whyNoNative}, so it is left out: run `./build-native.sh --peer`.")
        + Size("", "\n**This was a quick run: its figures and verdicts mean nothing.**");

    public void Dispose() => Directory.Delete(_scratch, recursive: true);

    private static string CheckoutAbove(DirectoryInfo? folder) =>
        folder is null ? throw new DirectoryNotFoundException("The benchmark runs only inside a checkout.")
        : File.Exists(Path.Combine(folder.FullName, "Tossup.slnx")) ? folder.FullName
        : CheckoutAbove(folder.Parent);

    private static string Processor() =>
        (OperatingSystem.IsLinux() ? File.ReadLines("/proc/cpuinfo") : [])
            .FirstOrDefault(line => line.StartsWith("model name", StringComparison.Ordinal))?.Split(':', 2)[1].Trim()
        ?? $"{RuntimeInformation.ProcessArchitecture}";
}
