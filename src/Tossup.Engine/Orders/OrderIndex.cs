namespace Tossup.Engine;

/// <summary>What an index finds orders by.</summary>
internal interface IOrderKey : ISlotPart<IndexEntry>
{
    int Hash { get; }

    bool Names(Order order);
}

internal readonly struct IdKey(OrderId id) : IOrderKey
{
    // Ids are consecutive, so as their own hash they never collide among recent orders, and walk the buckets in order.
    public int Hash => unchecked((int)id.Number);

    public static ref IndexEntry Of(ref OrderSlot slot) => ref slot.ById;

    public bool Names(Order order) => order.State.Id == id;
}

internal readonly ref struct ClientIdKey : IOrderKey
{
    private readonly AccountId _account;
    private readonly ref readonly ClientOrderId _id;

    public ClientIdKey(AccountId account, ref readonly ClientOrderId id)
    {
        _account = account;
        _id = ref id;
    }

    public int Hash => _id.HashWith(_account.Number);

    public static ref IndexEntry Of(ref OrderSlot slot) => ref slot.ByClientId;

    public bool Names(Order order) => order.State.Account == _account && order.State.ClientId == _id;
}

/// <summary>A client id in any of a member's accounts on one shard. Several orders may have the same.</summary>
internal readonly ref struct MemberClientIdKey : IOrderKey
{
    private readonly MemberId _member;
    private readonly int _shard;
    private readonly ref readonly ClientOrderId _id;

    public MemberClientIdKey(Account anyAccount, ref readonly ClientOrderId id)
    {
        (_member, _shard) = (anyAccount.Name.Member, anyAccount.Name.Shard);
        _id = ref id;
    }

    public int Hash => _id.HashWith(unchecked((_member.Number * (Limits.HighestShard + 1)) + _shard));

    public static ref IndexEntry Of(ref OrderSlot slot) => ref slot.ByMemberClientId;

    public bool Names(Order order) =>
        order.Account.Name.Member == _member && order.Account.Name.Shard == _shard && order.State.ClientId == _id;
}

/// <summary>
/// A hash table chained through the orders' slots. A Dictionary would cost four times the memory, and to forget an order
/// would have to read it, when it is the one that has been out of the cache the longest.
/// </summary>
internal sealed class OrderIndex<TKey>(OrderSlots slots)
    where TKey : IOrderKey, allows ref struct
{
    private const int LargeTable = 1 << 18;

    private int[] _buckets = new int[256];
    private int _count;

    // Each order passed on the way is a cache miss, so a table is kept sparse for as long as that costs little memory.
    private int Capacity => _buckets.Length < LargeTable ? _buckets.Length / 4 : _buckets.Length * 3 / 2;

    public Order? Find(TKey key) => _count == 0 ? null : Find(key, HashOf(key));

    /// <summary>Returns the order that had the key until now, if there was one.</summary>
    public Order? Put(TKey key, int slot)
    {
        int hash = HashOf(key);
        Order? displaced = Find(key, hash);
        if (displaced is not null) Remove(displaced.Slot);
        Add(slot, hash);
        return displaced;
    }

    /// <summary>Adds an order beside any others that have the key.</summary>
    public void Add(TKey key, int slot) => Add(slot, HashOf(key));

    /// <summary>Does nothing if the slot's order is not in the index.</summary>
    public void Remove(int slot)
    {
        ref IndexEntry entry = ref EntryOf(slot);
        if (entry.Hash == 0) return;

        ref int link = ref BucketOf(entry.Hash);
        while (link != slot) link = ref EntryOf(link).Next;
        (link, entry) = (entry.Next, default);
        _count--;
    }

    /// <summary>Starts fetching what removing an order with this hash will need.</summary>
    public void Expect(int hash) => CacheHint.Prefetch(in BucketOf(hash));

    private static int HashOf(TKey key) => key.Hash | int.MinValue;

    private Order? Find(TKey key, int hash)
    {
        for (int number = BucketOf(hash); number != 0;)
        {
            ref OrderSlot slot = ref slots[number];
            if (TKey.Of(ref slot).Hash == hash && key.Names(slot.Order!)) return slot.Order;

            number = TKey.Of(ref slot).Next;
        }

        return null;
    }

    private void Add(int slot, int hash)
    {
        if (++_count > Capacity) Grow();
        Link(slot, hash);
    }

    private void Link(int slot, int hash)
    {
        ref int bucket = ref BucketOf(hash);
        EntryOf(slot) = new IndexEntry { Hash = hash, Next = bucket };
        bucket = slot;
    }

    private void Grow()
    {
        int[] chains = _buckets;
        _buckets = new int[2 * chains.Length];
        foreach (int first in chains)
        {
            for (int slot = first; slot != 0;)
            {
                IndexEntry entry = EntryOf(slot);
                Link(slot, entry.Hash);
                slot = entry.Next;
            }
        }
    }

    private ref int BucketOf(int hash) => ref _buckets[hash & (_buckets.Length - 1)];

    private ref IndexEntry EntryOf(int slot) => ref TKey.Of(ref slots[slot]);
}
