using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace Tossup.Venue;

/// <param name="flushes">False for a folder that need not outlive the process.</param>
internal sealed partial class LocalDisk(bool flushes) : IDisk
{
    private const FileShare Shared = FileShare.ReadWrite | FileShare.Delete;
    private const int Interrupted = 4;
    private const int MacFullSync = 51;

    public IEnumerable<string> FilesIn(string folder) => Directory.GetFiles(folder);

    public bool Exists(string path) => File.Exists(path);

    public IFile OpenToRead(string path) =>
        new LocalFile(File.OpenHandle(path, FileMode.Open, FileAccess.Read, Shared), path, flushes);

    public IFile OpenToWrite(string path) =>
        new LocalFile(File.OpenHandle(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, Shared), path, flushes);

    public void Rename(string from, string to) => File.Move(from, to, overwrite: true);

    public void Delete(string path) => File.Delete(path);

    public void FlushFolder(string folder)
    {
        // Windows has no such call: NTFS logs the change of a name itself.
        if (!flushes || OperatingSystem.IsWindows()) return;

        int descriptor = Open(folder, flags: 0);
        if (descriptor < 0) throw LastError(folder);

        using var handle = new SafeFileHandle(descriptor, ownsHandle: true);
        Flush(handle, folder);
    }

    // RandomAccess.FlushToDisk cannot flush a folder, and on Unix it does not report every failure.
    private static void Flush(SafeFileHandle handle, string path)
    {
        if (OperatingSystem.IsWindows())
        {
            RandomAccess.FlushToDisk(handle);
            return;
        }

        while ((OperatingSystem.IsMacOS() ? Control(handle, MacFullSync) : Sync(handle)) != 0)
        {
            if (Marshal.GetLastPInvokeError() != Interrupted) throw LastError(path);
        }
    }

    private static IOException LastError(string path) => new($"Cannot flush {path}: {Marshal.GetLastPInvokeErrorMessage()}");

    [LibraryImport("libc", EntryPoint = "open", StringMarshalling = StringMarshalling.Utf8, SetLastError = true)]
    private static partial int Open(string path, int flags);

    [LibraryImport("libc", EntryPoint = "fsync", SetLastError = true)]
    private static partial int Sync(SafeFileHandle handle);

    [LibraryImport("libc", EntryPoint = "fcntl", SetLastError = true)]
    private static partial int Control(SafeFileHandle handle, int command);

    private sealed class LocalFile(SafeFileHandle handle, string path, bool flushes) : IFile
    {
        public long Length => RandomAccess.GetLength(handle);

        public int Read(Span<byte> into, long offset)
        {
            int total = 0;
            while (total < into.Length && RandomAccess.Read(handle, into[total..], offset + total) is > 0 and int read)
            {
                total += read;
            }
            return total;
        }

        public void Write(ReadOnlySpan<byte> bytes, long offset)
        {
            try
            {
                RandomAccess.Write(handle, bytes, offset);
            }
            catch (ArgumentOutOfRangeException tooLarge)
            {
                // This is how .NET reports a limit on the size of files.
                throw new IOException($"{path} may grow no larger.", tooLarge);
            }
        }

        public void Truncate(long length) => RandomAccess.SetLength(handle, length);

        public void Flush()
        {
            if (flushes) LocalDisk.Flush(handle, path);
        }

        public void Dispose() => handle.Dispose();
    }
}
