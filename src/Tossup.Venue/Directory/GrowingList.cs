namespace Tossup.Venue;

/// <summary>A list that one thread appends to while others read the items that they have been told of.</summary>
internal sealed class GrowingList<T>
{
    private volatile T[] _items = new T[16];
    private int _count;

    public int Count => Volatile.Read(ref _count);

    public T this[int index] => index < Count ? _items[index] : throw new ArgumentOutOfRangeException(nameof(index));

    /// <summary>A reader gets the old item or the new one, provided that <typeparamref name="T"/> is a class.</summary>
    public void Replace(int index, T item) => _items[index] = item;

    public void Add(T item)
    {
        T[] items = _items;
        if (_count == items.Length) Array.Resize(ref items, _count * 2);
        items[_count] = item;
        _items = items;
        Volatile.Write(ref _count, _count + 1);
    }
}
