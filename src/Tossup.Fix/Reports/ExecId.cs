using System.Buffers.Text;
using Tossup.Fix.Codec;
using Tossup.Fix.Dictionary;

namespace Tossup.Fix.Reports;

/// <summary>Where an event stands in the journal: its command's sequence number, and its index in that command.</summary>
internal readonly record struct ExecId(long Clock, int Event, int Shard = 0)
{
    private const int MaxLength = 48;

    /// <summary>For pending reports, and for the refusals of an exchange that can store nothing.</summary>
    public static ExecId None => new(-1, -1);

    /// <summary>Reads two or three whole numbers, separated by semicolons.</summary>
    public static bool TryParse(ReadOnlySpan<byte> text, out ExecId id)
    {
        id = default;
        Span<long> parts = stackalloc long[3];
        int count = 0;
        foreach (Range part in text.Split((byte)';'))
        {
            if (count == parts.Length || !FixNumber.IsDigits(text[part])) return false;

            // A number too large to hold is simply later than any event.
            parts[count++] = long.TryParse(text[part], out long number) ? number : long.MaxValue;
        }

        id = new ExecId(parts[0], int.CreateSaturating(parts[1]), int.CreateSaturating(parts[2]));
        return count >= 2;
    }

    public bool IsBefore(ExecId other) => Clock < other.Clock || (Clock == other.Clock && Event < other.Event);

    public void WriteTo(FixWriter writer, Tag tag)
    {
        Span<byte> text = stackalloc byte[MaxLength];
        ReadOnlySpan<long> parts = [Clock, Event, Shard];
        int length = 0;
        foreach (long part in Shard == 0 ? parts[..^1] : parts)
        {
            Utf8Formatter.TryFormat(part, text[length..], out int digits);
            length += digits;
            text[length++] = (byte)';';
        }

        writer.Add(tag, text[..(length - 1)]);
    }
}
