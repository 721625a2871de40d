using System.Text;
using Tossup.Fix.Dictionary;

namespace Tossup.Fix.Client;

/// <summary>A field as a person writes or reads it.</summary>
public readonly record struct FixField(int Number, string Value)
{
    /// <summary>The tag's name, or null if the dictionary does not have it.</summary>
    public string? Name => Fields.Find(Tag)?.Tag.ToString();

    /// <summary>The value's name, or null if it has none.</summary>
    public string? ValueName => Tag switch
    {
        Tag.MsgType or Tag.RefMsgType => Messages.Find(Encoding.UTF8.GetBytes(Value))?.Name,
        Tag.RefTagID => int.TryParse(Value, out int number) ? new FixField(number, "").Name : null,
        _ => Fields.Find(Tag)?.NameOf(Encoding.UTF8.GetBytes(Value)),
    };

    /// <summary>Whether the session fills this field in: the version, length, addresses, number, time and checksum.</summary>
    public bool IsEnvelope => Tag is Tag.BeginString or Tag.BodyLength or Tag.MsgSeqNum or Tag.SenderCompID
        or Tag.TargetCompID or Tag.SendingTime or Tag.CheckSum;

    internal Tag Tag => (Tag)Number;
}
