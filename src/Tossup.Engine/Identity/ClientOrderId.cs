using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;

namespace Tossup.Engine;

/// <summary>A client's name for its order: up to 64 printable ASCII characters, held inline. The default is no name.</summary>
public readonly struct ClientOrderId : IEquatable<ClientOrderId>
{
    public const int MaxLength = 64;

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

    /// <summary>Seeded per process, so that no client can choose colliding ids. Nothing is ever ordered by it.</summary>
    public override int GetHashCode()
    {
        var hash = new HashCode();
        foreach (int word in MemoryMarshal.Cast<byte, int>(Padded))
        {
            if (word == 0) break;
            hash.Add(word);
        }

        return hash.ToHashCode();
    }

    public override string ToString() => Encoding.ASCII.GetString(Ascii);

    [InlineArray(MaxLength)]
    private struct Characters
    {
        private byte _first;
    }
}
