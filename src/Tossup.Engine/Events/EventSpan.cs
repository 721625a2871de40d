namespace Tossup.Engine;

/// <summary>Consecutive events of an <see cref="EventBuffer"/>, valid until it is cleared.</summary>
public readonly struct EventSpan
{
    private readonly EventBuffer _buffer;
    private readonly int _start;

    internal EventSpan(EventBuffer buffer, int start, int count) => (_buffer, _start, Count) = (buffer, start, count);

    public int Count { get; }

    public Event this[int index] =>
        index >= 0 && index < Count ? _buffer.At(_start + index) : throw new ArgumentOutOfRangeException(nameof(index));

    public Enumerator GetEnumerator() => new(this);

    public struct Enumerator(EventSpan events)
    {
        private int _index = -1;

        public readonly Event Current => events[_index];

        public bool MoveNext() => ++_index < events.Count;
    }
}
