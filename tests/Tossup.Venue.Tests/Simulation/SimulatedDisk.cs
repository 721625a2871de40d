namespace Tossup.Venue.Tests.Simulation;

internal enum Fault
{
    /// <summary>The process dies, and the system's cache lives on.</summary>
    Kill,
    PowerCut,
    /// <summary>As on Linux: the data stays readable, but no later flush stores it.</summary>
    FailedFlush,
    FullDisk,
}

/// <summary>A disk that keeps apart what a reader sees and what would survive, and fails where its seed says.</summary>
internal sealed class SimulatedDisk(Random random, bool honoursFlushes) : IDisk
{
    private const int SectorSize = 64;

    private Dictionary<string, Inode> _names = [];
    private Dictionary<string, Inode> _storedNames = [];
    private int _stepsLeft = int.MaxValue;
    private Fault _fault;
    private bool _isDead;
    private bool _isFull;

    /// <summary>The step that the planned fault hit, if it has, such as "flush .journal".</summary>
    public string? Struck { get; private set; }

    public void Plan(Fault fault, int afterSteps) => (_fault, _stepsLeft, Struck) = (fault, afterSteps, null);

    /// <summary>Starts the next process, after a power cut or not.</summary>
    public void Restart(bool lostPower)
    {
        (_isDead, _isFull, _stepsLeft) = (false, false, int.MaxValue);
        if (!lostPower) return;

        // Each change of a name that was not flushed is kept or lost on its own.
        Dictionary<string, Inode> survivors = [];
        foreach (string name in _names.Keys.Union(_storedNames.Keys).Order(StringComparer.Ordinal))
        {
            if ((random.Next(2) == 0 ? _names : _storedNames).TryGetValue(name, out Inode? inode))
            {
                survivors[name] = inode.AfterPowerCut(random);
            }
        }

        (_names, _storedNames) = (survivors, new(survivors));
    }

    public IEnumerable<string> FilesIn(string folder) => [.. Alive()._names.Keys];

    public bool Exists(string path) => Alive()._names.ContainsKey(path);

    public IFile OpenToRead(string path) =>
        new Handle(this, Alive()._names.GetValueOrDefault(path) ?? throw new FileNotFoundException(path), path);

    public IFile OpenToWrite(string path)
    {
        Step("open", path);
        _names.TryAdd(path, new Inode());
        return new Handle(this, _names[path], path);
    }

    public void Rename(string from, string to)
    {
        Step("rename", from);
        _names[to] = _names[from];
        _names.Remove(from);
    }

    public void Delete(string path)
    {
        Step("delete", path);
        _names.Remove(path);
    }

    public void FlushFolder(string folder)
    {
        if (Step("flush", folder, Fault.FailedFlush)) throw new IOException("Input/output error");
        if (honoursFlushes) _storedNames = new(_names);
    }

    private bool HonoursFlushes => honoursFlushes;

    private SimulatedDisk Alive() => _isDead ? throw new IOException("The process has died.") : this;

    /// <summary>Counts a step, dies if it is time to, and says whether the step should fail in its own way.</summary>
    private bool Step(string action, string path, Fault? failsBy = null)
    {
        Alive();
        bool isFatal = _fault is Fault.Kill or Fault.PowerCut;
        if (Struck is not null || --_stepsLeft > 0 || (!isFatal && _fault != failsBy))
        {
            return _isFull && failsBy == Fault.FullDisk;
        }

        string extension = Path.GetFileName(path).TrimStart("0123456789".ToCharArray());
        (Struck, _isDead, _isFull) = ($"{action} {extension}", isFatal, _fault == Fault.FullDisk);
        Alive();
        return true;
    }

    private int Below(int count) => random.Next(count);

    private sealed class Inode
    {
        public byte[] Cached = [];
        public byte[] Stored = [];
        public HashSet<int> DirtySectors { get; } = [];

        public void Store(Func<int, bool> reachesDisk, int length)
        {
            Array.Resize(ref Stored, length);
            foreach (int start in DirtySectors.Order().Where(reachesDisk).Select(sector => sector * SectorSize))
            {
                int count = Math.Min(SectorSize, Math.Min(length, Cached.Length) - start);
                if (count > 0) Array.Copy(Cached, start, Stored, start, count);
            }

            DirtySectors.Clear();
        }

        /// <summary>
        /// Any of the unflushed sectors may have been stored, in any order, and the length may be anything between.
        /// </summary>
        public Inode AfterPowerCut(Random random)
        {
            var survivor = new Inode { Cached = Cached, Stored = [.. Stored] };
            survivor.DirtySectors.UnionWith(DirtySectors);
            (int shorter, int longer) = (Math.Min(Stored.Length, Cached.Length), Math.Max(Stored.Length, Cached.Length));
            double luck = random.GetItems([0, 0.5, 0.9, 1], 1)[0];
            survivor.Store(
                _ => random.NextDouble() < luck,
                random.GetItems([shorter, longer, random.Next(shorter, longer + 1)], 1)[0]);
            survivor.Cached = [.. survivor.Stored];
            return survivor;
        }
    }

    private sealed class Handle(SimulatedDisk disk, Inode inode, string path) : IFile
    {
        public long Length => inode.Cached.Length;

        public int Read(Span<byte> into, long offset)
        {
            disk.Alive();
            ReadOnlySpan<byte> rest = inode.Cached.AsSpan((int)Math.Min(offset, Length));
            rest[..Math.Min(rest.Length, into.Length)].CopyTo(into);
            return Math.Min(rest.Length, into.Length);
        }

        public void Write(ReadOnlySpan<byte> bytes, long offset)
        {
            bool isFull = disk.Step("write", path, Fault.FullDisk) && offset + bytes.Length > Length;
            if (isFull) bytes = bytes[..disk.Below(bytes.Length)];
            if (offset + bytes.Length > Length) Array.Resize(ref inode.Cached, (int)offset + bytes.Length);
            bytes.CopyTo(inode.Cached.AsSpan((int)offset));
            for (long at = offset; at < offset + bytes.Length; at += SectorSize - at % SectorSize)
            {
                inode.DirtySectors.Add((int)(at / SectorSize));
            }
            if (isFull) throw new IOException("No space left on device");
        }

        public void Truncate(long length)
        {
            disk.Step("truncate", path);
            Array.Resize(ref inode.Cached, (int)length);
        }

        public void Flush()
        {
            if (disk.Step("flush", path, Fault.FailedFlush))
            {
                // The process may not live to do anything about it.
                inode.Store(_ => disk.Below(2) == 0, inode.Cached.Length);
                disk._isDead = disk.Below(2) == 0;
                throw new IOException("Input/output error");
            }

            if (disk.HonoursFlushes) inode.Store(_ => true, inode.Cached.Length);
        }

        public void Dispose()
        {
        }
    }
}
