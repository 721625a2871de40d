using System.Text;
using Tossup.Engine;
using Tossup.Venue;

namespace Tossup.Operations;

/// <summary>Which entries to read. What is null lets all through.</summary>
/// <param name="After">Takes the oldest entries after this id, where otherwise the newest are taken.</param>
public sealed record LogFilter(long? After, int Limit, string? Account, Protocol? Protocol, Guid? Order)
{
    public const int UsualLimit = 1_000;

    public bool RefusedOnly { get; init; }
    public bool IncludesReverted { get; init; }
}

/// <summary>
/// The latest traffic, as raw bytes in a ring. Adding copies them and allocates nothing. Wording them and taking out their
/// secrets are left to a read, which few entries ever get.
/// </summary>
public sealed class RequestLog(Secrets secrets)
{
    public const int MaxEntries = 10_000;
    private const int MaxBytes = 4 << 20;

    private readonly Lock _lock = new();
    private readonly byte[] _bytes = GC.AllocateUninitializedArray<byte>(MaxBytes);
    private readonly Slot[] _slots = new Slot[MaxEntries];
    private long _lastId;
    private long _written;
    private long _lastForgotten;

    public long LastId => Volatile.Read(ref _lastId);

    public void Add(in Passage passage, string account, Timestamp now, bool isReverted)
    {
        ReadOnlySpan<byte> request = Cut(passage.Request);
        ReadOnlySpan<byte> reply = Cut(passage.Reply);
        Blame? blame = passage.Complaints is null && passage.Strike is null ? null : Blame.For(passage, secrets);
        lock (_lock)
        {
            // An entry is never split, so one that would cross the end starts again at the front.
            int room = MaxBytes - (int)(_written % MaxBytes);
            if (room < request.Length + reply.Length) _written += room;

            Span<byte> target = _bytes.AsSpan((int)(_written % MaxBytes));
            request.CopyTo(target);
            reply.CopyTo(target[request.Length..]);
            SlotOf(++_lastId) = new Slot(now, passage.Kind, account, blame, _written, request.Length, reply.Length)
            {
                IsReverted = isReverted,
            };
            _written += request.Length + reply.Length;
            if (blame is not null) ForgetOverwritten();
        }
    }

    public void MarkRevertedAfter(long id)
    {
        lock (_lock)
        {
            for (long next = Math.Max(id, _lastId - MaxEntries) + 1; next <= _lastId; next++) SlotOf(next).IsReverted = true;
        }
    }

    /// <summary>Oldest first. The id is the one to read on after, which a filter may have moved past the last entry.</summary>
    public (IReadOnlyList<LogEntry> Entries, long ReadTo) Read(LogFilter filter)
    {
        (List<LogEntry> found, long readTo) = Find(filter);
        return (found.ConvertAll(raw => raw with { RawRequest = Strip(raw.RawRequest), RawReply = Strip(raw.RawReply) }), readTo);
    }

    private static ReadOnlySpan<byte> Cut(ReadOnlySpan<byte> text) => text[..Math.Min(text.Length, Passage.LongestText)];

    private byte[] Strip(byte[] text) => secrets.Strip(text, Passage.LongestText).ToArray();

    private (List<LogEntry> Entries, long ReadTo) Find(LogFilter filter)
    {
        byte[] order = Encoding.ASCII.GetBytes($"{filter.Order}");
        List<LogEntry> entries = [];
        lock (_lock)
        {
            long first = Math.Max(Math.Min(filter.After ?? 0, _lastId), Math.Max(0, _lastId - MaxEntries)) + 1;
            (long id, int step) = filter.After is null ? (_lastId, -1) : (first, 1);
            for (; id >= first && id <= _lastId && entries.Count < filter.Limit; id += step)
            {
                Slot slot = SlotOf(id);
                if (IsOverwritten(slot) || !slot.Passes(filter)) continue;

                Span<byte> text = _bytes.AsSpan((int)(slot.Start % MaxBytes), slot.RequestLength + slot.ReplyLength);
                if (text.IndexOf(order) < 0 && slot.Blame?.Concerns(filter.Order) != true) continue;

                entries.Add(new LogEntry(id, slot.Time, slot.Kind, slot.Account, slot.Blame, slot.IsReverted)
                {
                    RawRequest = text[..slot.RequestLength].ToArray(),
                    RawReply = text[slot.RequestLength..].ToArray(),
                });
            }

            if (step < 0) entries.Reverse();
            return (entries, step < 0 ? _lastId : id - 1);
        }
    }

    // Large entries leave the ring long before their slots are reused, and their blame may be larger still.
    private void ForgetOverwritten()
    {
        _lastForgotten = Math.Max(_lastForgotten, _lastId - MaxEntries);
        while (IsOverwritten(SlotOf(_lastForgotten + 1))) SlotOf(++_lastForgotten).Blame = null;
    }

    private bool IsOverwritten(in Slot slot) => slot.Start < _written - MaxBytes;

    private ref Slot SlotOf(long id) => ref _slots[id % MaxEntries];

    /// <param name="Start">Counts all the bytes ever written, so it shows whether this entry's have been overwritten.</param>
    private record struct Slot(
        Timestamp Time, MessageKind Kind, string Account, Blame? Blame, long Start, int RequestLength, int ReplyLength)
    {
        public bool IsReverted { get; set; }

        public readonly bool Passes(LogFilter filter) =>
            (filter.Account ?? Account) == Account
            && (filter.Protocol ?? Kind.Protocol) == Kind.Protocol
            && (filter.IncludesReverted || !IsReverted)
            && (!filter.RefusedOnly || Blame?.Complaints.Count > 0);
    }
}
