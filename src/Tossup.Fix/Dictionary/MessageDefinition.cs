using System.Text;

namespace Tossup.Fix.Dictionary;

/// <summary>One message type of the dictionary, with the fields it must and may carry.</summary>
internal sealed class MessageDefinition
{
    private static readonly Tag[] RequiredHeader = [Tag.SenderCompID, Tag.TargetCompID, Tag.MsgSeqNum, Tag.SendingTime];

    private static readonly Tag[] RestOfEnvelope =
    [
        Tag.BeginString, Tag.BodyLength, Tag.MsgType, Tag.SenderSubID, Tag.SenderLocationID, Tag.TargetSubID,
        Tag.TargetLocationID, Tag.OnBehalfOfCompID, Tag.DeliverToCompID, Tag.PossDupFlag, Tag.PossResend,
        Tag.OrigSendingTime, Tag.LastMsgSeqNumProcessed, Tag.ApplVerID, Tag.CstmApplVerID,
        Tag.SignatureLength, Tag.Signature, Tag.CheckSum,
    ];

    private readonly bool[] _allowed = new bool[Fields.All.Length];

    /// <param name="optional">A repeating group is named by its count field alone.</param>
    public MessageDefinition(string code, string name, Tag[] required, Tag[] optional)
    {
        Code = Encoding.ASCII.GetBytes(code);
        Name = name;
        Required = [.. RequiredHeader, .. required];
        Tag[] allowed = [.. Required, .. RestOfEnvelope, .. optional];
        foreach (FieldDefinition definition in Fields.All)
        {
            _allowed[definition.Slot] = allowed.Contains(definition.Tag) || allowed.Contains(definition.Group);
        }
    }

    /// <summary>The value of MsgType (35).</summary>
    public byte[] Code { get; }

    public string Name { get; }

    public Tag[] Required { get; }

    public bool IsSessionLevel => Code is [(>= (byte)'0' and <= (byte)'5') or (byte)'A'];

    public bool Allows(FieldDefinition definition) => _allowed[definition.Slot];
}
