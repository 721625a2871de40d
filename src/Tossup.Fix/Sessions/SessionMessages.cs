using Tossup.Fix.Codec;
using Tossup.Fix.Dictionary;

namespace Tossup.Fix.Sessions;

/// <summary>The messages that every kind of session sends. Each that takes a lease ends it.</summary>
internal static class SessionMessages
{
    /// <param name="nextExpected">Null for a client that did not say which number it expects.</param>
    public static void WriteLogon(this Lease lease, long heartBtInt, bool resets, long? nextExpected)
    {
        using (lease)
        {
            FixWriter writer = lease.Writer.Begin(Messages.Logon).AddLogonFields(heartBtInt, resets);
            if (nextExpected is long seqNum) writer.Add(Tag.NextExpectedMsgSeqNum, seqNum);
            writer.End();
        }
    }

    /// <summary>The fields that a Logon and its answer have in common.</summary>
    public static FixWriter AddLogonFields(this FixWriter writer, long heartBtInt, bool resets) => writer
        .Add(Tag.EncryptMethod, (long)EncryptMethod.None)
        .Add(Tag.HeartBtInt, heartBtInt)
        .AddIfAny(Tag.ResetSeqNumFlag, resets ? "Y"u8 : [])
        .Add(Tag.DefaultApplVerID, (long)ApplVerID.Fix50Sp2);

    public static void WriteLogout(this Lease lease, string text)
    {
        using (lease)
        {
            FixWriter writer = lease.Writer.Begin(Messages.Logout);
            if (text.Length > 0) writer.Add(Tag.Text, text);
            writer.End();
        }
    }

    public static void WriteHeartbeat(this Lease lease, ReadOnlySpan<byte> testReqId)
    {
        using (lease) lease.Writer.Begin(Messages.Heartbeat).AddIfAny(Tag.TestReqID, testReqId).End();
    }

    public static void WriteTestRequest(this Lease lease)
    {
        using (lease) lease.Writer.Begin(Messages.TestRequest).Add(Tag.TestReqID, "TEST"u8).End();
    }

    /// <summary>Asks for every message from this one on.</summary>
    public static void WriteResendRequest(this Lease lease, long first)
    {
        using (lease) lease.Writer.Begin(Messages.ResendRequest).Add(Tag.BeginSeqNo, first).Add(Tag.EndSeqNo, 0).End();
    }

    /// <summary>For a message that has no answer.</summary>
    public static void WriteNothing(this Lease lease) => lease.Dispose();

    public static void WriteReject(this Lease lease, FixMessage message, long seqNum, FieldFault fault)
    {
        using (lease)
        {
            FixWriter writer = lease.Writer.Begin(Messages.Reject).Add(Tag.RefSeqNum, seqNum).Add(Tag.Text, fault.Text);
            if (fault.Tag != Tag.None) writer.Add(Tag.RefTagID, (long)fault.Tag);
            writer.AddIfAny(Tag.RefMsgType, message[Tag.MsgType]).Add(Tag.SessionRejectReason, (long)fault.Reason).End();
        }
    }

    public static void WriteBusinessReject(this Lease lease, FixMessage message, BusinessRejectReason reason, string text)
    {
        using (lease)
        {
            lease.Writer.BeginBusinessReject(message[Tag.MsgType], message.Integer(Tag.MsgSeqNum)!.Value, reason, text)
                .AddIfAny(Tag.BusinessRejectRefID, message[Tag.ClOrdID])
                .End();
        }
    }

    /// <summary>Begins a BusinessMessageReject. The caller may add BusinessRejectRefID, and ends it.</summary>
    public static FixWriter BeginBusinessReject(
        this FixWriter writer, ReadOnlySpan<byte> refType, long refSeqNum, BusinessRejectReason reason, string text) => writer
        .Begin(Messages.BusinessMessageReject)
        .Add(Tag.RefSeqNum, refSeqNum)
        .Add(Tag.Text, text)
        .Add(Tag.RefMsgType, refType)
        .Add(Tag.BusinessRejectReason, (long)reason);
}
