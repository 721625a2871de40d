using System.Text;
using Tossup.Engine;
using Tossup.Fix.Dictionary;

namespace Tossup.Fix.Codec;

/// <summary>
/// A received message, checked against the dictionary and indexed by tag. A connection loads one instance again and again,
/// and it points into the connection's buffer, so nothing may keep it.
/// </summary>
internal sealed class FixMessage
{
    // A request for a thousand symbols is the longest that makes sense.
    private const int MaxFields = 4_096;

    private static readonly FieldFault TooManyFields =
        FieldFault.Incorrect(Tag.BodyLength, $"that of at most {MaxFields} fields");

    private readonly Place[] _places = new Place[Fields.All.Length];
    private ArraySegment<byte> _frame;

    /// <summary>Null if the dictionary has no such MsgType.</summary>
    public MessageDefinition? Type { get; private set; }

    /// <summary>The first thing wrong with the message. Where there is none, every field has the format of its type.</summary>
    public FieldFault? Fault { get; private set; }

    /// <summary>The first field that stands where FIX does not allow it. It can be read all the same.</summary>
    public FieldFault? OrderFault { get; private set; }

    /// <summary>Whether FIX defines its MsgType, and the exchange does not serve it.</summary>
    public bool IsOfUnsupportedType => Type is null && FixStandard.DefinesMsgType(this[Tag.MsgType]);

    /// <summary>A field's first value; empty if the field is absent.</summary>
    public ReadOnlySpan<byte> this[Tag tag]
    {
        get
        {
            Place place = _places[Fields.SlotOf(tag)];
            return _frame.AsSpan(place.Start, place.Length);
        }
    }

    public void Load(ArraySegment<byte> frame)
    {
        (_frame, Type, Fault) = (frame, null, null);
        var order = new FieldOrder();
        Array.Clear(_places);

        // Reading goes on past a fault, because the Reject has to quote MsgSeqNum wherever that stands.
        var reader = new FixFieldReader(frame);
        int count = 0;
        for (Tag previous = Tag.None; reader.Read(); count++, previous = reader.Tag)
        {
            if (Index(in reader, ref order) is not { } reason) continue;

            Fault ??= reader.IsStrayText ? new(SessionRejectReason.DelimiterInValue, previous) : new(reason, reader.Tag);
        }

        if (count > MaxFields) Fault = TooManyFields;

        foreach (Tag tag in Type?.Required ?? [])
        {
            if (!Has(tag)) Fault ??= FieldFault.Missing(tag);
        }

        OrderFault = Fault is null ? order.FindFault(this, frame) : null;
    }

    public bool Has(Tag tag) => Count(tag) > 0;

    /// <summary>How often a field occurs. Only members of repeating groups occur more than once.</summary>
    public int Count(Tag tag) => _places[Fields.SlotOf(tag)].Count;

    /// <summary>A Boolean field, or null if it is absent.</summary>
    public bool? Flag(Tag tag) => this[tag] is [byte value] ? value == 'Y' : null;

    /// <summary>A character field, or null if it is absent.</summary>
    public byte? Char(Tag tag) => this[tag] is [byte value] ? value : null;

    /// <summary>An integer field, or null if it is absent, malformed or too large.</summary>
    public long? Integer(Tag tag) => FixNumber.IsInteger(this[tag]) ? Scaled(tag, 0) : null;

    /// <summary>A number as a count of its last decimal place, or null if it is absent, finer than that or too large.</summary>
    public long? Scaled(Tag tag, int decimals) =>
        FixedPoint.Parse(this[tag], decimals, out long units) == NumberStatus.Valid ? units : null;

    public DateTime? Time(Tag tag) => FixTime.TryParse(this[tag], out DateTime time) ? time : null;

    public Guid? Uuid(Tag tag) => FixUuid.TryParse(this[tag], out Guid id) ? id : null;

    public string Text(Tag tag) => Encoding.UTF8.GetString(this[tag]);

    /// <summary>Every value of a member of a repeating group, in order.</summary>
    public List<string> Texts(Tag tag)
    {
        List<string> values = [];
        for (var reader = new FixFieldReader(_frame); reader.Read();)
        {
            if (reader.Tag == tag) values.Add(Encoding.UTF8.GetString(reader.Value));
        }

        return values;
    }

    /// <summary>Whether a field follows the count of a group, with only that group's fields between them.</summary>
    public bool IsInGroup(Tag tag, Tag count)
    {
        Tag[] members = [.. Type!.MembersOf(count).SelectMany(member => Type.MembersOf(member).Append(member))];
        bool isInside = false;
        for (var reader = new FixFieldReader(_frame); reader.Read();)
        {
            isInside = reader.Tag == count || (isInside && members.Contains(reader.Tag));
            if (reader.Tag == tag) return isInside;
        }

        return false;
    }

    private SessionRejectReason? Index(in FixFieldReader reader, ref FieldOrder order)
    {
        if (reader.Tag == Tag.None) return SessionRejectReason.InvalidTagNumber;
        if (Fields.Find(reader.Tag) is not { } definition)
        {
            bool isStandard = FixStandard.Defines(reader.Tag);
            return isStandard ? SessionRejectReason.TagNotDefinedForMessage : SessionRejectReason.UndefinedTag;
        }

        order.Take(definition);
        ref Place place = ref _places[definition.Slot];
        if (place.Count++ == 0) (place.Start, place.Length) = ((ushort)reader.ValueStart, (ushort)reader.Value.Length);
        else if (Type?.Repeats(definition) != true) return SessionRejectReason.TagAppearsMoreThanOnce;

        if (reader.Tag == Tag.MsgType && !reader.Value.IsEmpty && (Type = Messages.Find(reader.Value)) is null)
        {
            return SessionRejectReason.InvalidMsgType;
        }

        return Type?.Allows(definition) == false ? SessionRejectReason.TagNotDefinedForMessage : definition.Check(reader.Value);
    }

    // Sixteen bits reach every byte of the largest frame.
    private record struct Place(ushort Start, ushort Length, ushort Count);
}
