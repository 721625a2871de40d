namespace Tossup.Venue;

/// <summary>One process's sole use of a data folder. The system releases it however the process ends.</summary>
internal sealed class FolderLease : IDisposable
{
    public const string LockName = "lock";
    private const string TemporaryPrefix = "tossup-state-";

    private readonly FileStream _lock;

    private FolderLease(string path, bool isTemporary)
    {
        (Path, IsTemporary) = (path, isTemporary);
        string lockPath = System.IO.Path.Combine(path, LockName);
        _lock = new FileStream(lockPath, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
    }

    public string Path { get; }
    public bool IsTemporary { get; }

    public static FolderLease Take(string folder)
    {
        string path = System.IO.Path.TrimEndingDirectorySeparator(System.IO.Path.GetFullPath(folder));
        CreateDurably(path);
        try
        {
            return new FolderLease(path, isTemporary: false);
        }
        catch (IOException held) when (File.Exists(System.IO.Path.Combine(path, LockName)))
        {
            throw new DataFolderException($"Another process is using {path}. Stop it, or choose another folder.", held);
        }
    }

    public static FolderLease Temporary()
    {
        _ = Task.Run(RemoveAbandoned);
        return new FolderLease(Directory.CreateTempSubdirectory(TemporaryPrefix).FullName, isTemporary: true);
    }

    /// <summary>Makes a folder, for its owner alone, whose name will survive a power cut.</summary>
    public static void CreateDurably(string path)
    {
        if (Directory.Exists(path)) return;

        string parent = System.IO.Path.GetDirectoryName(path)
            ?? throw new DirectoryNotFoundException($"There is no drive {path}.");
        CreateDurably(parent);
        if (OperatingSystem.IsWindows()) Directory.CreateDirectory(path);
        else Directory.CreateDirectory(path, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
        new LocalDisk(flushes: true).FlushFolder(parent);
    }

    public void Dispose()
    {
        _lock.Dispose();
        if (IsTemporary) IfPossible(() => Directory.Delete(Path, recursive: true));
    }

    /// <summary>
    /// A killed process leaves its temporary folder behind, unlocked. The age spares one that is just being made.
    /// </summary>
    private static void RemoveAbandoned() => IfPossible(() =>
    {
        var temporary = new DirectoryInfo(System.IO.Path.GetTempPath());
        foreach (DirectoryInfo folder in temporary.EnumerateDirectories(TemporaryPrefix + "*"))
        {
            bool isOurs = folder.LinkTarget is null && File.Exists(System.IO.Path.Combine(folder.FullName, LockName));
            if (!isOurs || DateTime.UtcNow - folder.LastWriteTimeUtc < TimeSpan.FromHours(1)) continue;

            IfPossible(() => new FolderLease(folder.FullName, isTemporary: true).Dispose());
        }
    });

    private static void IfPossible(Action tidy)
    {
        try
        {
            tidy();
        }
        catch (Exception refused) when (refused is IOException or UnauthorizedAccessException)
        {
            // It is in use, or another user's, or gone already.
        }
    }
}
