using System.IO.Hashing;
using Tossup.Engine;
using Tossup.Fix.Reports;

namespace Tossup.Fix.Recovery;

/// <summary>
/// The ClOrdIDs of each key's latest requests, so that one sent again with PossResend (97) does not run twice. An id is kept
/// as a 64-bit hash. Nearly every request adds one and few look for one, so they are a plain list. Any thread may use it.
/// </summary>
internal sealed class RequestIds
{
    /// <summary>How many of a key's ids are kept at the least.</summary>
    public const int Remembered = 100_000;

    private readonly Lock _lock = new();
    private readonly Dictionary<int, Pages> _byKey = [];

    public long Count
    {
        get
        {
            lock (_lock) return _byKey.Values.Sum(pages => (long)pages.Count);
        }
    }

    public void Add(in Request request)
    {
        if (request.Kind.HasOwnClOrdID()) Add(request.Key, XxHash3.HashToUInt64(request.ClOrdID));
    }

    public void Add(KeyId key, ulong hash)
    {
        lock (_lock)
        {
            if (!_byKey.TryGetValue(key.Number, out Pages? pages)) _byKey[key.Number] = pages = new Pages();
            pages.Add(hash);
        }
    }

    public bool Contains(KeyId key, ReadOnlySpan<byte> clOrdId)
    {
        ReadOnlyMemory<ulong>[] pages;
        lock (_lock) pages = _byKey.GetValueOrDefault(key.Number)?.View() ?? [];

        ulong hash = XxHash3.HashToUInt64(clOrdId);
        return Array.Exists(pages, page => page.Span.Contains(hash));
    }

    public void Forget(KeyId key)
    {
        lock (_lock) _byKey.Remove(key.Number);
    }

    /// <summary>Each key's hashes as they are now, oldest first.</summary>
    public (KeyId Key, ReadOnlyMemory<ulong>[] Pages)[] View()
    {
        lock (_lock) return [.. _byKey.Select(each => (new KeyId(each.Key), each.Value.View()))];
    }

    /// <summary>A hash is never moved or overwritten, so a view needs no copy and no lock.</summary>
    private sealed class Pages
    {
        private const int SmallestPage = 16, LargestPage = 8192;

        private readonly Queue<ulong[]> _full = new();
        private ulong[] _last = new ulong[SmallestPage];
        private int _inLast;

        public int Count { get; private set; }

        public void Add(ulong hash)
        {
            if (_inLast == _last.Length)
            {
                _full.Enqueue(_last);
                while (Count - _full.Peek().Length >= Remembered) Count -= _full.Dequeue().Length;
                (_last, _inLast) = (new ulong[Math.Min(Count, LargestPage)], 0);
            }

            _last[_inLast++] = hash;
            Count++;
        }

        public ReadOnlyMemory<ulong>[] View() => [.. _full, _last.AsMemory(0, _inLast)];
    }
}
