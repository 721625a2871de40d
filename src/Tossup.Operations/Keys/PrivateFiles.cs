namespace Tossup.Operations;

/// <summary>Files that hold secrets: for their owner only, ignored by git, and never seen half written.</summary>
public static class PrivateFiles
{
    private const UnixFileMode OwnerReadWrite = UnixFileMode.UserRead | UnixFileMode.UserWrite;

    /// <summary>A folder that already holds something is someone's own, and is left as it is.</summary>
    public static void CreateFolder(string path)
    {
        if (Directory.Exists(path) && Directory.EnumerateFileSystemEntries(path).Any()) return;

        if (OperatingSystem.IsWindows()) Directory.CreateDirectory(path);
        else Directory.CreateDirectory(path, OwnerReadWrite | UnixFileMode.UserExecute);
        File.WriteAllText(Path.Combine(path, ".gitignore"), "*\n");
    }

    /// <param name="replace">If false, a file that another process wrote first stays.</param>
    public static void Write(string path, string text, bool replace)
    {
        string draft = $"{path}.{Guid.NewGuid():N}.tmp";
        var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write };
        if (!OperatingSystem.IsWindows()) options.UnixCreateMode = OwnerReadWrite;
        try
        {
            using (var writer = new StreamWriter(draft, options)) writer.Write(text);
            File.Move(draft, path, replace);
        }
        catch (IOException) when (!replace && File.Exists(path))
        {
            // The caller reads the file back, and so gets the winner's text.
        }
        finally
        {
            File.Delete(draft);
        }
    }
}
