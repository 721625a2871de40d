using System.Text;
using Tossup.Engine;
using Tossup.Fix.Codec;

namespace Tossup.Fix.Dictionary;

internal enum FieldType
{
    String,
    Char,
    Boolean,
    Int,
    SeqNum,
    Length,
    NumInGroup,
    Price,
    Qty,
    Amt,
    UtcTimestamp,
    UtcDateOnly,
    UtcTimeOnly,
    LocalMktDate,
    Uuid,
    Data,
}

/// <summary>One field of the dictionary: its type, and the names of its values if it is enumerated.</summary>
internal sealed record FieldDefinition(Tag Tag, FieldType Type)
{
    public (string Code, string Name)[] Values { get; init; } = [];

    /// <summary>Whether a value outside <see cref="Values"/> is malformed. If not, the gateway decides what it means.</summary>
    public bool IsClosed { get; init; }

    /// <summary>For a member of a repeating group, the field that counts the group's entries.</summary>
    public Tag Group { get; init; }

    /// <summary>The field's place in <see cref="Fields.All"/>. Tags are too sparse to index an array by.</summary>
    public int Slot { get; init; }

    public string? NameOf(ReadOnlySpan<byte> value)
    {
        foreach ((string code, string name) in Values)
        {
            if (Ascii.Equals(value, code)) return name;
        }

        return null;
    }

    /// <summary>What is wrong with a value, or null if nothing is.</summary>
    public SessionRejectReason? Check(ReadOnlySpan<byte> value)
    {
        if (value.IsEmpty) return SessionRejectReason.TagWithoutValue;
        if (!HasFormat(value)) return SessionRejectReason.IncorrectDataFormat;
        return IsClosed && NameOf(value) is null ? SessionRejectReason.IncorrectValue : null;
    }

    private bool HasFormat(ReadOnlySpan<byte> value) => Type switch
    {
        FieldType.Char => value.Length == 1,
        FieldType.Boolean => value is [(byte)'Y' or (byte)'N'],
        FieldType.Int => FixNumber.IsInteger(value),
        FieldType.SeqNum or FieldType.Length or FieldType.NumInGroup => FixNumber.IsDigits(value),
        FieldType.Price or FieldType.Qty or FieldType.Amt => FixedPoint.Parse(value, 0, out _) != NumberStatus.NotANumber,
        FieldType.UtcTimestamp => FixTime.TryParse(value, out _),
        FieldType.Uuid => FixUuid.TryParse(value, out _),
        _ => true,
    };
}
