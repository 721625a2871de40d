using System.Runtime.CompilerServices;
using System.Text;

namespace Tossup.Venue;

/// <summary>Reads what <see cref="Packer"/> wrote. Anything else throws <see cref="InvalidDataException"/>.</summary>
internal sealed class Unpacker
{
    private byte[] _bytes = [];
    private int _position;
    private int _end;

    public bool IsAtEnd => _position == _end;

    /// <inheritdoc cref="Packer.Epoch"/>
    public Timestamp Epoch { get; set; }

    public Unpacker Load(ArraySegment<byte> bytes)
    {
        (_bytes, _position, _end, Epoch) = (bytes.Array!, bytes.Offset, bytes.Offset + bytes.Count, default);
        return this;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Int64()
    {
        // Most numbers take one byte.
        if (_position >= _end || _bytes[_position] >= 0x80) return LongInt64();

        int only = _bytes[_position++];
        return only >> 1 ^ -(only & 1);
    }

    public int Int32() => Int64() is >= int.MinValue and <= int.MaxValue and long value ? (int)value : throw OutOfRange();
    public byte Byte() => Int64() is >= 0 and <= byte.MaxValue and long value ? (byte)value : throw OutOfRange();
    public bool Bool() => Int64() != 0;
    public Money Money() => new(Int64());
    public Price Price() => Engine.Price.TryFromCenticents(Int64(), out Price price) ? price : throw OutOfRange();
    public Quantity Quantity() => new(Int64());
    public ReadOnlySpan<byte> Bytes() => Take(Int32());
    public string Text() => Encoding.UTF8.GetString(Bytes());
    public ClientOrderId ClientId() => ClientOrderId.TryParse(Bytes(), out ClientOrderId id) ? id : throw OutOfRange();
    public Timestamp Time() => Bool() ? new Timestamp(Epoch.UnixMicros + Int64()) : Timestamp.Never;
    public int? OptionalInt32() => Bool() ? Int32() : null;
    public long? OptionalInt64() => Bool() ? Int64() : null;
    public string? OptionalText() => Bool() ? Text() : null;
    public Guid Uuid() => Bool() ? new Guid(Take(16), bigEndian: true) : Guid.Empty;
    public decimal Decimal() => new([Int32(), Int32(), Int32(), Int32()]);

    public T[] List<T>(Func<Unpacker, T> read)
    {
        int count = Int32();
        T[] items = count >= 0 && count <= _end - _position ? new T[count] : throw OutOfRange();
        for (int i = 0; i < count; i++) items[i] = read(this);
        return items;
    }

    private long LongInt64()
    {
        ulong value = 0;
        for (int shift = 0; shift < 64 && _position < _end; shift += 7)
        {
            byte next = _bytes[_position++];
            value |= (ulong)(next & 0x7F) << shift;
            if (next < 0x80) return (long)(value >> 1) ^ -(long)(value & 1);
        }

        throw new InvalidDataException("a number is cut short");
    }

    private ReadOnlySpan<byte> Take(int count)
    {
        if (count < 0 || count > _end - _position) throw new InvalidDataException("a text is cut short");

        _position += count;
        return _bytes.AsSpan(_position - count, count);
    }

    private static InvalidDataException OutOfRange() => new("a value is out of range");
}
