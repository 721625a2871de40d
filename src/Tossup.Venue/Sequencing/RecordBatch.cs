using System.Buffers;

namespace Tossup.Venue;

/// <summary>What one command or timer did. Records are numbered from 1, with no gap, across restarts.</summary>
public readonly ref struct JournalRecord(long sequence, Timestamp time, ReadOnlySpan<byte> note, EventSpan events)
{
    public long Sequence { get; } = sequence;
    public Timestamp Time { get; } = time;

    /// <summary>Whatever the gateway that sent the command wanted stored with it.</summary>
    public ReadOnlySpan<byte> Note { get; } = note;
    public EventSpan Events { get; } = events;
}

/// <summary>Consecutive records, valid only for the call that they are given to.</summary>
public readonly struct RecordBatch
{
    private readonly RecordBuffer _buffer;
    private readonly int _start;

    internal RecordBatch(RecordBuffer buffer, int start, int count) => (_buffer, _start, Count) = (buffer, start, count);

    public int Count { get; }

    public JournalRecord this[int index] =>
        index >= 0 && index < Count ? _buffer[_start + index] : throw new ArgumentOutOfRangeException(nameof(index));

    /// <summary>The records that share a buffer with these and come before them, and then this many of these.</summary>
    internal RecordBatch FromStartOfBuffer(int through) => new(_buffer, 0, _start + through);

    public Enumerator GetEnumerator() => new(this);

    public struct Enumerator(RecordBatch batch)
    {
        private int _index = -1;

        public readonly JournalRecord Current => batch[_index];

        public bool MoveNext() => ++_index < batch.Count;
    }
}

/// <summary>A reusable home for the records that are written, flushed and published together.</summary>
internal sealed class RecordBuffer
{
    private readonly List<Entry> _entries = [];
    private readonly ArrayBufferWriter<byte> _notes = new();
    private int _sealedEvents;

    public long FirstSequence { get; private set; }
    public long LastSequence => FirstSequence + Count - 1;
    public int Count => _entries.Count;
    public RecordBatch All => new(this, 0, Count);

    /// <summary>Add a record's events here, and then <see cref="Seal"/> it.</summary>
    public EventBuffer Events { get; } = new();
    public bool HasUnsealedEvents => Events.Count > _sealedEvents;

    /// <summary>Actions to run once this many of the records have been published.</summary>
    public List<(int After, Action Run)> Interludes { get; } = [];

    public JournalRecord this[int index]
    {
        get
        {
            Entry entry = _entries[index];
            return new JournalRecord(FirstSequence + index, entry.Time, _notes.WrittenSpan[entry.Note], entry.Events);
        }
    }

    public EventSpan Seal(Timestamp time, ReadOnlySpan<byte> note)
    {
        int noteStart = _notes.WrittenCount;
        _notes.Write(note);
        EventSpan events = Events.From(_sealedEvents);
        _entries.Add(new Entry(time, noteStart.._notes.WrittenCount, events));
        _sealedEvents = Events.Count;
        return events;
    }

    public void Reset(long firstSequence)
    {
        _entries.Clear();
        _notes.ResetWrittenCount();
        Events.Clear();
        Interludes.Clear();
        (FirstSequence, _sealedEvents) = (firstSequence, 0);
    }

    private readonly record struct Entry(Timestamp Time, Range Note, EventSpan Events);
}
