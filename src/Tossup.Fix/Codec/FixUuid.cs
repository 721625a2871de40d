using System.Buffers.Text;

namespace Tossup.Fix.Codec;

internal static class FixUuid
{
    public const int Length = 36;

    public static bool TryParse(ReadOnlySpan<byte> text, out Guid id) =>
        Utf8Parser.TryParse(text, out id, out int consumed, 'D') && consumed == text.Length;
}
