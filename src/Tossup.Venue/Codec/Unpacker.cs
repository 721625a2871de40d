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
    public ReadOnlySpan<byte> Rest => _bytes.AsSpan(_position.._end);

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
    public ArraySegment<byte> Bytes() => Take(Int32());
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
        ReadOnlySpan<byte> rest = _bytes.AsSpan(_position, Math.Min(_end - _position, Packer.LongestInteger));
        ulong value = 0;
        for (int i = 0; i < rest.Length; i++)
        {
            value |= (ulong)(rest[i] & 0x7F) << 7 * i;
            if (rest[i] >= 0x80) continue;

            _position += i + 1;
            return (long)(value >> 1) ^ -(long)(value & 1);
        }

        throw new InvalidDataException("a number is cut short");
    }

    private ArraySegment<byte> Take(int count)
    {
        if (count < 0 || count > _end - _position) throw new InvalidDataException("a text is cut short");

        _position += count;
        return new ArraySegment<byte>(_bytes, _position - count, count);
    }

    private static InvalidDataException OutOfRange() => new("a value is out of range");
}
