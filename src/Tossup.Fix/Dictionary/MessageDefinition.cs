using System.Runtime.InteropServices;
using System.Text;

namespace Tossup.Fix.Dictionary;

/// <summary>One message type of the dictionary, with the fields it must and may carry.</summary>
internal sealed class MessageDefinition
{
    public static readonly Tag[] RequiredHeader =
        [Tag.BeginString, Tag.BodyLength, Tag.MsgType, Tag.SenderCompID, Tag.TargetCompID, Tag.MsgSeqNum, Tag.SendingTime];

    public static readonly Tag[] OptionalHeader =
    [
        Tag.SenderSubID, Tag.SenderLocationID, Tag.TargetSubID, Tag.TargetLocationID, Tag.OnBehalfOfCompID, Tag.DeliverToCompID,
        Tag.PossDupFlag, Tag.PossResend, Tag.OrigSendingTime, Tag.LastMsgSeqNumProcessed, Tag.ApplVerID, Tag.CstmApplVerID,
    ];

    public static readonly Tag[] Trailer = [Tag.SignatureLength, Tag.Signature, Tag.CheckSum];

    private readonly Dictionary<Tag, Tag[]>? _groups;
    private readonly List<(Tag Count, Tag[] Members)> _allGroups = [];
    private readonly bool[] _allowed = new bool[Fields.All.Length];
    private readonly bool[] _repeats = new bool[Fields.All.Length];

    /// <param name="optional">A repeating group is named by its count field alone.</param>
    /// <param name="groups">The members of each group whose fields are not the same in every message, in order.</param>
    public MessageDefinition(string code, string name, Tag[] required, Tag[] optional, Dictionary<Tag, Tag[]>? groups = null)
    {
        (Code, Name, Body, _groups) = (Encoding.ASCII.GetBytes(code), name, [.. required, .. optional], groups);

        // No frame is read without the first three fields of its header.
        Required = [.. RequiredHeader[3..], .. required];
        Allow([.. RequiredHeader, .. OptionalHeader, .. Body, .. Trailer], repeats: false);
    }

    /// <summary>The value of MsgType (35).</summary>
    public byte[] Code { get; }

    public string Name { get; }

    public Tag[] Required { get; }

    /// <summary>The fields between the header and the trailer, without the members of groups.</summary>
    public Tag[] Body { get; }

    /// <summary>Its repeating groups, with those inside others.</summary>
    public ReadOnlySpan<(Tag Count, Tag[] Members)> Groups => CollectionsMarshal.AsSpan(_allGroups);

    public bool IsSessionLevel => Code is [(>= (byte)'0' and <= (byte)'5') or (byte)'A'];

    public static bool IsInHeader(Tag tag) => RequiredHeader.Contains(tag) || OptionalHeader.Contains(tag);

    public bool Allows(FieldDefinition definition) => _allowed[definition.Slot];

    public bool Repeats(FieldDefinition definition) => _repeats[definition.Slot];

    /// <summary>The fields of each entry of a group, in order. Empty for a field that counts no group.</summary>
    public Tag[] MembersOf(Tag count) => Fields.Find(count)!.Type != FieldType.NumInGroup
        ? []
        : _groups?.GetValueOrDefault(count) ?? [.. Fields.All.Where(each => each.Group == count).Select(each => each.Tag)];

    private void Allow(Tag[] tags, bool repeats)
    {
        foreach (Tag tag in tags)
        {
            (_allowed[Fields.SlotOf(tag)], _repeats[Fields.SlotOf(tag)]) = (true, repeats);
            if (MembersOf(tag) is not [_, ..] members) continue;

            _allGroups.Add((tag, members));
            Allow(members, repeats: true);
        }
    }
}
