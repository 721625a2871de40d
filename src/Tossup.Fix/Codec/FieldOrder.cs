using Tossup.Fix.Dictionary;

namespace Tossup.Fix.Codec;

/// <summary>
/// Follows the fields of one message, to see that they keep the order that FIX demands: header, body and trailer, and in a
/// repeating group its count and then each entry's members in turn.
/// </summary>
internal struct FieldOrder
{
    private static readonly Section[] SectionsBySlot = [.. Fields.All.Select(definition => SectionOf(definition.Tag))];

    private Section _section;
    private FieldFault? _misplaced;
    private bool _hasGroup;

    private enum Section : byte
    {
        Header,
        Body,
        Trailer,
    }

    public void Take(FieldDefinition definition)
    {
        Section section = SectionsBySlot[definition.Slot];
        _hasGroup |= definition.Type == FieldType.NumInGroup;
        if (section >= _section) _section = section;
        else _misplaced ??= new(SessionRejectReason.TagOutOfOrder, definition.Tag, PlaceOf(section));
    }

    /// <param name="message">Has had all its fields taken, and has no other fault.</param>
    public readonly FieldFault? FindFault(FixMessage message, ReadOnlySpan<byte> frame)
    {
        if (_misplaced is not null || !_hasGroup) return _misplaced;

        foreach ((Tag count, Tag[] members) in message.Type!.Groups)
        {
            if (message.Has(count) && FindMisplacedMember(message, frame, count, members) is not Tag.None and var tag)
            {
                string order = string.Join(", ", members.Prepend(count).Select(each => (int)each));
                return new FieldFault(SessionRejectReason.GroupFieldsOutOfOrder, tag, $"in the order {order}");
            }
        }

        return null;
    }

    private static Section SectionOf(Tag tag) =>
        MessageDefinition.IsInHeader(tag) ? Section.Header
        : MessageDefinition.Trailer.Contains(tag) ? Section.Trailer
        : Section.Body;

    private static string PlaceOf(Section section) => section == Section.Header ? "before the body" : "before the trailer";

    private static Tag FindMisplacedMember(FixMessage message, ReadOnlySpan<byte> frame, Tag count, Tag[] members)
    {
        (bool isInGroup, int last) = (false, -1);
        for (var reader = new FixFieldReader(frame); reader.Read();)
        {
            // FIX gives the exchange's own tags no place in an order.
            if (!FixStandard.Defines(reader.Tag)) continue;

            int place = Array.IndexOf(members, reader.Tag);
            if (place < 0)
            {
                isInGroup = reader.Tag == count || (isInGroup && message.Type!.Repeats(Fields.Find(reader.Tag)!));
                continue;
            }

            bool isInTurn = place == 0 || (place > last && (last >= 0 || !message.Has(members[0])));
            if (!isInGroup || !isInTurn) return reader.Tag;
            last = place;
        }

        return Tag.None;
    }
}
