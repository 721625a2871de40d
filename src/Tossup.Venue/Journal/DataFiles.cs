using System.Globalization;

namespace Tossup.Venue;

internal enum FileKind
{
    /// <summary>A stretch of the journal. They are numbered from 1, with no gap.</summary>
    Segment,
    /// <summary>The state just before the segment of the same number.</summary>
    Snapshot,
}

/// <summary>The names of the files in a data folder.</summary>
internal sealed class DataFiles(IDisk disk, string folder)
{
    private const string Unfinished = ".unfinished";

    public IDisk Disk => disk;
    public string Folder => folder;
    public string HistoryPath => Path.Combine(folder, "history.sqlite");

    public string PathOf(FileKind kind, int number) =>
        Path.Combine(folder, number.ToString("D8", CultureInfo.InvariantCulture) + ExtensionOf(kind));

    /// <summary>In rising order.</summary>
    public int[] Numbers(FileKind kind) =>
    [
        .. from path in disk.FilesIn(folder)
           let name = Path.GetFileNameWithoutExtension(path)
           let number = int.TryParse(name, NumberStyles.None, CultureInfo.InvariantCulture, out int n) ? n : 0
           where number > 0 && path == PathOf(kind, number)
           orderby number
           select number,
    ];

    public void Publish(FileKind kind, int number, Action<IFile> write) => Publish(PathOf(kind, number), write);

    /// <summary>Writes a file of the folder so that after a crash it is there whole, or not at all.</summary>
    public void Publish(string path, Action<IFile> write)
    {
        using (IFile file = disk.OpenToWrite(path + Unfinished))
        {
            file.Truncate(0);
            write(file);
            file.Flush();
        }

        disk.Rename(path + Unfinished, path);
        disk.FlushFolder(folder);
    }

    public void RemoveUnfinished(FileKind kind)
    {
        string ending = ExtensionOf(kind) + Unfinished;
        foreach (string path in disk.FilesIn(folder).Where(path => path.EndsWith(ending, StringComparison.Ordinal)))
        {
            disk.Delete(path);
        }
    }

    /// <summary>Whether a failure is what a stored number causes that passes its checksum and is out of all range.</summary>
    public static bool IsFromImpossibleValue(Exception failure) => failure is OverflowException or ArgumentOutOfRangeException;

    public static DataFolderException ImpossibleValue(string folder, Exception cause) =>
        new($"{folder} holds a value that no exchange can have stored: {cause.Message} Restore it from a backup.", cause);

    /// <summary>The refusal to go on past a fault in a file.</summary>
    public static DataFolderException Damage(FileKind kind, string path, long offset, string fault, Exception? cause = null)
    {
        string remedy = kind == FileKind.Snapshot
            ? "Delete that file: the state is then rebuilt from the journal."
            : "Restore that file, or the whole folder, from a backup. Nothing has been changed.";
        return new DataFolderException($"{path} is damaged at offset {offset}: {fault}. {remedy}", cause);
    }

    private static string ExtensionOf(FileKind kind) => kind == FileKind.Segment ? ".journal" : ".snapshot";
}
