using System.Runtime.CompilerServices;
using System.Text;

namespace Tossup.Venue;

/// <summary>
/// Writes values in their stored form, which <see cref="Unpacker"/> reads: mostly integers of seven bits a byte.
/// </summary>
internal sealed class Packer
{
    public const int LongestInteger = 10;

    private byte[] _bytes = new byte[1024];

    public int Length { get; private set; }
    public Span<byte> Written => _bytes.AsSpan(0, Length);
    public ReadOnlyMemory<byte> WrittenMemory => _bytes.AsMemory(0, Length);

    /// <summary>Times are stored as distances from this one, since most are close to it.</summary>
    public Timestamp Epoch { get; set; }

    public Packer Clear()
    {
        (Length, Epoch) = (0, default);
        return this;
    }

    /// <summary>Appends bytes for the caller to fill in.</summary>
    public Span<byte> Reserve(int count)
    {
        MakeRoom(count);
        Length += count;
        return _bytes.AsSpan(Length - count, count);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Packer Put(long value)
    {
        // The sign moves to the lowest bit, which keeps small negative numbers short. Most then take one byte.
        ulong bits = (ulong)(value << 1 ^ value >> 63);
        (byte[] bytes, int length) = (_bytes, Length);
        if (bits >= 0x80 || (uint)length >= (uint)bytes.Length) return PutLong(bits);

        bytes[length] = (byte)bits;
        Length = length + 1;
        return this;
    }

    public Packer Put(bool value) => Put(value ? 1 : 0);
    public Packer Put(Money amount) => Put(amount.Micros);
    public Packer Put(Price price) => Put(price.Centicents);
    public Packer Put(Quantity quantity) => Put(quantity.Hundredths);
    public Packer Put(string text) => Put(Encoding.UTF8.GetBytes(text));
    public Packer Put(in ClientOrderId id) => Put(id.Ascii);
    public Packer Put(Timestamp time) => time == Timestamp.Never ? Put(false) : Put(true).Put(time.UnixMicros - Epoch.UnixMicros);
    public Packer PutOptional(long? value) => value is long present ? Put(true).Put(present) : Put(false);
    public Packer PutOptional(string? text) => text is null ? Put(false) : Put(true).Put(text);

    public Packer Put(ReadOnlySpan<byte> bytes)
    {
        bytes.CopyTo(Put(bytes.Length).Reserve(bytes.Length));
        return this;
    }

    public Packer Put(Guid id)
    {
        Put(id != Guid.Empty);
        if (id != Guid.Empty) id.TryWriteBytes(Reserve(16), bigEndian: true, out _);
        return this;
    }

    public Packer Put(decimal value)
    {
        foreach (int word in decimal.GetBits(value)) Put(word);
        return this;
    }

    public Packer Put<T>(IReadOnlyCollection<T> items, Func<Packer, T, Packer> put)
    {
        Put(items.Count);
        foreach (T item in items) put(this, item);
        return this;
    }

    private Packer PutLong(ulong bits)
    {
        MakeRoom(LongestInteger);
        (byte[] bytes, int length) = (_bytes, Length);
        for (; bits >= 0x80; bits >>= 7) bytes[length++] = (byte)(bits | 0x80);
        bytes[length] = (byte)bits;
        Length = length + 1;
        return this;
    }

    private void MakeRoom(int count)
    {
        if (_bytes.Length - Length < count) Array.Resize(ref _bytes, (int)Math.Min(Array.MaxLength, 2L * Length + count));
    }
}
