namespace Tossup.Venue;

/// <summary>All that the journal asks of a file system, so that a simulated one can lose and tear what was not flushed.</summary>
internal interface IDisk
{
    IEnumerable<string> FilesIn(string folder);
    bool Exists(string path);
    IFile OpenToRead(string path);

    /// <summary>Creates the file if there is none.</summary>
    IFile OpenToWrite(string path);
    void Rename(string from, string to);
    void Delete(string path);

    /// <summary>Makes the folder's list of names durable.</summary>
    void FlushFolder(string folder);
}

internal interface IFile : IDisposable
{
    long Length { get; }

    /// <summary>Returns how many bytes were read, which is fewer than asked for only at the end of the file.</summary>
    int Read(Span<byte> into, long offset);
    void Write(ReadOnlySpan<byte> bytes, long offset);
    void Truncate(long length);

    /// <summary>Returns once all that was written would survive a power cut, or throws.</summary>
    void Flush();
}
