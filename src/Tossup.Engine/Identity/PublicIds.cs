using System.Buffers.Binary;

namespace Tossup.Engine;

public enum IdKind : byte
{
    Order = 1,
    Trade = 2,
    Member = 3,
    Market = 4,
    OrderGroup = 5,
    Transfer = 6,
    Operation = 7,
    Key = 8,
    Funding = 9,
    Rfq = 12,
    Quote = 13,
}

/// <summary>
/// Turns the exchange's serial numbers into random-looking version 4 UUIDs, and back, without a table.
/// Clients keep these ids, so the mapping can never change. They are not secrets.
/// </summary>
public readonly record struct PublicIds(ulong Salt)
{
    private const int NumberBits = 56;
    private const ulong Low56 = (1UL << NumberBits) - 1;
    private const ulong Low60 = (1UL << 60) - 1;
    private const ulong Low62 = (1UL << 62) - 1;

    public Guid Of(OrderId order) => Of(IdKind.Order, order.Number);
    public Guid Of(TradeId trade) => Of(IdKind.Trade, trade.Number);
    public Guid Of(MemberId member) => Of(IdKind.Member, member.Number);

    public Guid Of(RfqTerms request) => Of(IdKind.Rfq, request.Number);

    public Guid Of(IdKind kind, long number)
    {
        ulong plain = (ulong)kind << NumberBits | (ulong)number;
        ulong check = Mix(plain) & Low62;
        ulong masked = (plain ^ Mix(check)) & Low60;

        Span<byte> bytes = stackalloc byte[16];
        BinaryPrimitives.WriteUInt64BigEndian(bytes, masked >> 12 << 16 | 0x4000 | masked & 0xFFF);
        BinaryPrimitives.WriteUInt64BigEndian(bytes[8..], 1UL << 63 | check);
        return new Guid(bytes, bigEndian: true);
    }

    /// <summary>The order that a UUID stands for, or <see cref="OrderId.Unknown"/>.</summary>
    public OrderId OrderOf(Guid id) => NumberOf(IdKind.Order, id) is long number ? new OrderId(number) : OrderId.Unknown;

    /// <summary>Null if this exchange could not have issued the UUID for that kind of thing.</summary>
    public long? NumberOf(IdKind kind, Guid id)
    {
        Span<byte> bytes = stackalloc byte[16];
        id.TryWriteBytes(bytes, bigEndian: true, out _);
        ulong high = BinaryPrimitives.ReadUInt64BigEndian(bytes);
        ulong check = BinaryPrimitives.ReadUInt64BigEndian(bytes[8..]) & Low62;
        long number = (long)(((high >> 16 << 12 | high & 0xFFF) ^ Mix(check)) & Low56);
        return number > 0 && Of(kind, number) == id ? number : null;
    }

    // The SplitMix64 finalizer, keyed by the salt.
    private ulong Mix(ulong value)
    {
        unchecked
        {
            value += (Salt + 1) * 0x9E3779B97F4A7C15;
            value = (value ^ value >> 30) * 0xBF58476D1CE4E5B9;
            value = (value ^ value >> 27) * 0x94D049BB133111EB;
            return value ^ value >> 31;
        }
    }
}
