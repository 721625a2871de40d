using System.Text;
using Tossup.Fix.Codec;
using Tossup.Fix.Dictionary;

namespace Tossup.Fix.Sessions;

/// <summary>What a session without retransmission demands of its Logon, and of the header of every message.</summary>
internal static class HeaderRules
{
    private const int MinHeartBtInt = 3;
    private const int MaxHeartBtInt = 24 * 60 * 60;
    private static readonly TimeSpan MaxSkew = TimeSpan.FromSeconds(30);

    /// <summary>The text that refuses a connection's first message, or null.</summary>
    public static string? RefuseLogon(FixMessage logon, string service, DateTime now)
    {
        if (logon.Type != Messages.Logon) return "The first message must be Logon (35=A)";
        if (RefuseVersion(logon) is { } refusal) return refusal;
        if ((logon.Fault ?? CheckSendingTime(logon, now)) is { } fault)
        {
            // A Logout has no RefTagID to name an undefined tag in.
            return fault.Reason == SessionRejectReason.UndefinedTag ? $"{fault.Text}: {fault.Tag:D}" : fault.Text;
        }

        if (!Ascii.Equals(logon[Tag.TargetCompID], service)) return $"TargetCompID<56> must be {service} on this port";
        if (logon.Has(Tag.SenderSubID)) return "SenderSubID<50> is not allowed on Logon: send it on each order";
        if (logon.Flag(Tag.ResetSeqNumFlag) != true) return $"ResetSeqNumFlag<141> must be Y on {service}";
        if (logon.Integer(Tag.HeartBtInt) is not (>= MinHeartBtInt and <= MaxHeartBtInt)) return "Invalid HeartBtInt";
        return RefuseSeqNum(logon, expected: 1);
    }

    public static string? RefuseVersion(FixMessage message) =>
        message[Tag.BeginString].SequenceEqual(FixFrame.Version) ? null : "BeginString<8> must be FIXT.1.1";

    public static string? RefuseSeqNum(FixMessage message, long expected) => message.Integer(Tag.MsgSeqNum) switch
    {
        null => "MsgSeqNum<34> is missing or is not a number",
        long seqNum when seqNum == expected => null,
        long seqNum => $"MsgSeqNum too {(seqNum < expected ? "low" : "high")}, expecting {expected} but received {seqNum}",
    };

    public static FieldFault? CheckCompId(FixMessage message, Tag tag, byte[] expected) =>
        !message.Has(tag) || message[tag].SequenceEqual(expected)
            ? null
            : new FieldFault(SessionRejectReason.CompIDProblem, tag, "the same as on Logon");

    public static FieldFault? CheckSendingTime(FixMessage message, DateTime now) =>
        (message.Time(Tag.SendingTime) - now)?.Duration() <= MaxSkew
            ? null
            : new FieldFault(SessionRejectReason.SendingTimeAccuracy, Tag.SendingTime, "within 30 seconds of the server's time");
}
