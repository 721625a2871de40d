using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;

namespace Tossup.Engine;

/// <summary>A client's name for its order: up to 64 printable ASCII characters, held inline. The default is no name.</summary>
public readonly struct ClientOrderId : IEquatable<ClientOrderId>
{
    public const int MaxLength = 64;

    private static readonly uint[] HashKey =
        [.. Enumerable.Range(0, MaxLength / sizeof(uint)).Select(word => unchecked((uint)HashCode.Combine(word)))];

    // Padded with zeros, which no id contains.
    private readonly Characters _characters;

    private ClientOrderId(ReadOnlySpan<byte> ascii) => ascii.CopyTo(_characters);

    public bool IsEmpty => _characters[0] == 0;

    [UnscopedRef]
    public ReadOnlySpan<byte> Ascii => Padded.IndexOf((byte)0) is >= 0 and int length ? Padded[..length] : Padded;

    [UnscopedRef]
    private ReadOnlySpan<byte> Padded => _characters;

    public static bool TryParse(ReadOnlySpan<byte> utf8, out ClientOrderId id)
    {
        bool valid = utf8.Length <= MaxLength && !utf8.ContainsAnyExceptInRange((byte)' ', (byte)'~');
        id = valid ? new ClientOrderId(utf8) : default;
        return valid;
    }

    public static bool TryParse(string text, out ClientOrderId id) => TryParse(Encoding.UTF8.GetBytes(text), out id);

    public static bool operator ==(in ClientOrderId left, in ClientOrderId right) => left.Padded.SequenceEqual(right.Padded);
    public static bool operator !=(in ClientOrderId left, in ClientOrderId right) => !(left == right);

    public bool Equals(ClientOrderId other) => this == other;
    public override bool Equals(object? obj) => obj is ClientOrderId other && this == other;

    public override int GetHashCode() => HashWith(0);

    public override string ToString() => Encoding.ASCII.GetString(Ascii);

    /// <summary>
    /// The NH hash of UMAC, which takes one multiplication for eight characters. It is keyed per process, so that no
    /// client can choose colliding ids. Nothing is ever ordered by it.
    /// </summary>
    internal int HashWith(int number)
    {
        ReadOnlySpan<uint> words = MemoryMarshal.Cast<byte, uint>(Padded);
        ReadOnlySpan<uint> key = HashKey.AsSpan(0, words.Length);
        unchecked
        {
            ulong sum = (ulong)number;
            for (int i = 1; i < words.Length; i += 2) sum += (ulong)(words[i - 1] + key[i - 1]) * (words[i] + key[i]);
            return (int)((sum ^ sum >> 32) * 0x9E3779B97F4A7C15 >> 32);
        }
    }

    [InlineArray(MaxLength)]
    private struct Characters
    {
        private byte _first;
    }
}
