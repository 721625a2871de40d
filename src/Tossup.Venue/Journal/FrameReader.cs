namespace Tossup.Venue;

/// <summary>Reads the frames of one segment or snapshot in order. The file may be growing.</summary>
internal sealed class FrameReader : IDisposable
{
    private const int ReadAhead = 64 * 1024;

    private readonly IFile _file;
    private readonly Unpacker _unpacker = new();
    private byte[] _window = [];
    private long _windowStart;
    private int _windowLength;
    private ArraySegment<byte> _body;

    public FrameReader(DataFiles files, FileKind kind, int number)
    {
        Path = files.PathOf(kind, number);
        _file = files.Disk.OpenToRead(Path);
        try
        {
            Header = FileHeader.Read(_file, kind, number, Path);
        }
        catch
        {
            _file.Dispose();
            throw;
        }
    }

    public string Path { get; }
    public FileHeader Header { get; }

    /// <summary>Where the last frame that was read starts, and where it ends.</summary>
    public long FrameStart { get; private set; } = FileHeader.Size;
    public long Offset { get; private set; } = FileHeader.Size;
    public long BytesLeft => _file.Length - Offset;

    /// <summary>The body of the frame that <see cref="Next"/> just returned.</summary>
    public ReadOnlySpan<byte> Body => _body;

    /// <summary>Null at the end of the file, and where there is no whole, sound frame.</summary>
    public Frame? Next()
    {
        if (Frame.ReadHead(Peek(Offset, Frame.Size), Offset) is Frame frame
            && frame.Matches(_body = Peek(Offset + Frame.Size, frame.Length)))
        {
            (FrameStart, Offset) = (Offset, Offset + Frame.Size + frame.Length);
            return frame;
        }

        // What was read may be the middle of a write, so the next attempt looks again.
        _windowLength = 0;
        return null;
    }

    /// <summary>Decodes the frame that <see cref="Next"/> just returned.</summary>
    public void Unpack(Frame frame, RecordBuffer into)
    {
        Background.GiveWay();
        try
        {
            into.Reset(frame.FirstSequence);
            _unpacker.Load(_body).ReadRecords(into);
            if (into.Count != frame.Count) throw new InvalidDataException($"it has {into.Count} records, not {frame.Count}");
            Background.GiveWay();
        }
        catch (Exception unreadable) when (unreadable is InvalidDataException or ArgumentException)
        {
            throw DamageInFrame($"a batch cannot be read, since {unreadable.Message}", unreadable);
        }
    }

    /// <summary>Whether a frame was begun anywhere past the place where reading has stopped.</summary>
    public bool HasLaterFrame()
    {
        long lastStart = _file.Length - Frame.Size;
        for (long start = Offset + 1; start <= lastStart; start++)
        {
            if (Frame.ReadHead(Peek(start, Frame.Size), start) is not null) return true;
        }

        return false;
    }

    public DataFolderException Damage(string fault) => DataFiles.Damage(Header.Kind, Path, Offset, fault);

    public DataFolderException DamageInFrame(string fault, Exception? cause = null) =>
        DataFiles.Damage(Header.Kind, Path, FrameStart, fault, cause);

    public void Dispose() => _file.Dispose();

    /// <summary>Fewer bytes than asked for if the file ends first.</summary>
    private ArraySegment<byte> Peek(long start, int count)
    {
        if (start < _windowStart || start + count > _windowStart + _windowLength)
        {
            int wanted = (int)Math.Clamp(_file.Length - start, 0, Math.Max(count, ReadAhead));
            if (_window.Length < wanted) _window = new byte[Math.Max(wanted, ReadAhead)];
            (_windowStart, _windowLength) = (start, _file.Read(_window.AsSpan(0, wanted), start));
        }

        int skipped = (int)(start - _windowStart);
        return new ArraySegment<byte>(_window, skipped, Math.Min(count, _windowLength - skipped));
    }
}
