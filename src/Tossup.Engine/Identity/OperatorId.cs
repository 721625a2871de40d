using System.Diagnostics.CodeAnalysis;
using System.Runtime.InteropServices;
using System.Text;

namespace Tossup.Engine;

/// <summary>
/// Who at a member placed an order: up to 16 printable ASCII characters. The default is nobody. No rule looks at it and few
/// orders have one, so it is kept beside <see cref="OrderState"/>, whose size decides the engine's speed.
/// </summary>
public readonly record struct OperatorId
{
    public const int MaxLength = 16;

    // Padded with zeros, which no id contains.
    private readonly Words _characters;

    private OperatorId(ReadOnlySpan<byte> ascii) => ascii.CopyTo(MemoryMarshal.AsBytes(new Span<Words>(ref _characters)));

    public bool IsEmpty => _characters.First == 0;

    [UnscopedRef]
    public ReadOnlySpan<byte> Ascii => MemoryMarshal.AsBytes(new ReadOnlySpan<Words>(in _characters)).TrimEnd((byte)0);

    public static bool TryParse(ReadOnlySpan<byte> utf8, out OperatorId id)
    {
        bool valid = utf8.Length <= MaxLength && !utf8.ContainsAnyExceptInRange((byte)' ', (byte)'~');
        id = valid ? new OperatorId(utf8) : default;
        return valid;
    }

    public override string ToString() => Encoding.ASCII.GetString(Ascii);

    private readonly record struct Words(long First, long Second);
}
