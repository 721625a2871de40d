using System.Runtime.InteropServices;

namespace Tossup.Api;

/// <summary>A dictionary of sets, in which no set is empty.</summary>
internal static class SetIndex
{
    public static void Include<TKey, T>(this Dictionary<TKey, HashSet<T>> index, TKey key, T item)
        where TKey : notnull => (CollectionsMarshal.GetValueRefOrAddDefault(index, key, out _) ??= []).Add(item);

    public static void Exclude<TKey, T>(this Dictionary<TKey, HashSet<T>> index, TKey key, T item)
        where TKey : notnull
    {
        if (index.TryGetValue(key, out HashSet<T>? set) && set.Remove(item) && set.Count == 0) index.Remove(key);
    }
}
