using System.Runtime.InteropServices;

namespace Tossup.Engine;

/// <summary>Values as they would be partway through a plan. Clearing costs what was used, not the most ever held.</summary>
internal sealed class Overlay<TKey, TValue>
    where TKey : class
    where TValue : struct
{
    private readonly Dictionary<TKey, TValue> _values = new(ReferenceEqualityComparer.Instance);
    private readonly List<TKey> _keys = [];

    /// <summary>The value to read and change. The caller fills in a new one. Valid until the next call.</summary>
    public ref TValue For(TKey key, out bool isNew)
    {
        ref TValue value = ref CollectionsMarshal.GetValueRefOrAddDefault(_values, key, out bool exists);
        isNew = !exists;
        if (isNew) _keys.Add(key);
        return ref value;
    }

    public void Clear()
    {
        foreach (TKey key in _keys) _values.Remove(key);
        _keys.Clear();
    }
}
