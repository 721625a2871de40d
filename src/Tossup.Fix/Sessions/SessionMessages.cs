using Tossup.Fix.Codec;
using Tossup.Fix.Dictionary;

namespace Tossup.Fix.Sessions;

/// <summary>The messages that every kind of session sends.</summary>
internal static class SessionMessages
{
    public static void WriteLogon(this Outbox outbox, long heartBtInt)
    {
        using Outbox.Lease lease = outbox.Open();
        lease.Writer.Begin(Messages.Logon).AddLogonFields(heartBtInt).End();
    }

    /// <summary>The fields that a Logon and its answer have in common.</summary>
    public static FixWriter AddLogonFields(this FixWriter writer, long heartBtInt) => writer
        .Add(Tag.EncryptMethod, (long)EncryptMethod.None)
        .Add(Tag.HeartBtInt, heartBtInt)
        .Add(Tag.ResetSeqNumFlag, true)
        .Add(Tag.DefaultApplVerID, (long)ApplVerID.Fix50Sp2);

    public static void WriteLogout(this Outbox outbox, string text)
    {
        using Outbox.Lease lease = outbox.Open();
        FixWriter writer = lease.Writer.Begin(Messages.Logout);
        if (text.Length > 0) writer.Add(Tag.Text, text);
        writer.End();
    }

    public static void WriteHeartbeat(this Outbox outbox, ReadOnlySpan<byte> testReqId)
    {
        using Outbox.Lease lease = outbox.Open();
        lease.Writer.Begin(Messages.Heartbeat).AddIfAny(Tag.TestReqID, testReqId).End();
    }

    public static void WriteTestRequest(this Outbox outbox)
    {
        using Outbox.Lease lease = outbox.Open();
        lease.Writer.Begin(Messages.TestRequest).Add(Tag.TestReqID, "TEST"u8).End();
    }

    public static void WriteReject(this Outbox outbox, FixMessage message, long seqNum, FieldFault fault)
    {
        using Outbox.Lease lease = outbox.Open();
        FixWriter writer = lease.Writer.Begin(Messages.Reject).Add(Tag.RefSeqNum, seqNum).Add(Tag.Text, fault.Text);
        if (fault.Tag != Tag.None) writer.Add(Tag.RefTagID, (long)fault.Tag);
        writer.AddIfAny(Tag.RefMsgType, message[Tag.MsgType]).Add(Tag.SessionRejectReason, (long)fault.Reason).End();
    }

    /// <summary>Begins a BusinessMessageReject. The caller may add BusinessRejectRefID, and ends it.</summary>
    public static FixWriter BeginBusinessReject(
        this FixWriter writer, MessageDefinition refType, long refSeqNum, BusinessRejectReason reason, string text) => writer
        .Begin(Messages.BusinessMessageReject)
        .Add(Tag.RefSeqNum, refSeqNum)
        .Add(Tag.Text, text)
        .Add(Tag.RefMsgType, refType.Code)
        .Add(Tag.BusinessRejectReason, (long)reason);
}
