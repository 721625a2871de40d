using System.Text;
using Tossup.Fix.Codec;
using Tossup.Fix.Dictionary;

namespace Tossup.Fix.Sessions;

/// <summary>The names that the two sides took on Logon.</summary>
internal sealed record CompIds(byte[] Client, byte[] Ours);

/// <summary>What every kind of session demands of its Logon, and of the header of each message.</summary>
internal static class HeaderRules
{
    public const string NoSeqNum = "MsgSeqNum<34> is missing or is not a number";

    private const int MinHeartBtInt = 3;
    private const int MaxHeartBtInt = 24 * 60 * 60;
    private static readonly TimeSpan MaxSkew = TimeSpan.FromSeconds(30);

    /// <summary>The text that refuses a connection's first message, or null.</summary>
    public static string? RefuseLogon(FixMessage logon, string service, DateTime now, Leniency leniency)
    {
        if (logon.Type != Messages.Logon) return "The first message must be Logon (35=A)";
        if (RefuseVersion(logon) is { } refusal) return refusal;
        if ((logon.Fault ?? leniency.CheckOrder(logon) ?? CheckSendingTime(logon, now)) is { } fault)
        {
            // A Logout has no RefTagID to name an undefined tag in.
            return fault.Reason == SessionRejectReason.UndefinedTag ? $"{fault.Text}: {fault.Tag:D}" : fault.Text;
        }

        if (!Ascii.Equals(logon[Tag.TargetCompID], service)) return $"TargetCompID<56> must be {service} on this port";
        if (logon.Has(Tag.SenderSubID)) return "SenderSubID<50> is not allowed on Logon: send it on each order";
        return logon.Integer(Tag.HeartBtInt) is >= MinHeartBtInt and <= MaxHeartBtInt ? null : "Invalid HeartBtInt";
    }

    public static string? RefuseVersion(FixMessage message) =>
        message[Tag.BeginString].SequenceEqual(FixFrame.Version) ? null : "BeginString<8> must be FIXT.1.1";

    public static string? RefuseSeqNum(FixMessage message, long expected) => message.Integer(Tag.MsgSeqNum) switch
    {
        null => NoSeqNum,
        long seqNum when seqNum == expected => null,
        long seqNum => $"MsgSeqNum too {(seqNum < expected ? "low" : "high")}, expecting {expected} but received {seqNum}",
    };

    /// <summary>A client cannot expect a number beyond that of the Logon's answer.</summary>
    public static string? RefuseNextExpected(FixMessage logon, long highest) =>
        !logon.Has(Tag.NextExpectedMsgSeqNum)
        || (logon.Integer(Tag.NextExpectedMsgSeqNum) is >= 1 and long next && next <= highest)
            ? null
            : $"NextExpectedMsgSeqNum<789> must be from 1 to {highest}, the number of the exchange's next message";

    /// <summary>The first thing wrong with a message after the Logon, apart from its version and its number.</summary>
    public static FieldFault? Check(FixMessage message, CompIds names, DateTime receivedAt, Leniency leniency) =>
        CheckCompId(message, Tag.SenderCompID, names.Client)
        ?? CheckCompId(message, Tag.TargetCompID, names.Ours)
        ?? (message.IsOfUnsupportedType ? null : message.Fault)
        ?? leniency.CheckOrder(message)
        ?? CheckSendingTime(message, receivedAt)
        ?? CheckPossDup(message);

    public static FieldFault? CheckPossDup(FixMessage message)
    {
        // A gap fill repeats nothing, and not every engine gives it a first time.
        if (message.Flag(Tag.PossDupFlag) != true || message.Type == Messages.SequenceReset) return null;
        if (!message.Has(Tag.OrigSendingTime)) return FieldFault.Missing(Tag.OrigSendingTime);

        return message.Time(Tag.OrigSendingTime) > message.Time(Tag.SendingTime)
            ? new FieldFault(SessionRejectReason.SendingTimeAccuracy, Tag.OrigSendingTime, "no later than SendingTime<52>")
            : null;
    }

    /// <summary>Whether FIX has a Logout follow the Reject.</summary>
    public static bool EndsSession(FieldFault fault, Leniency leniency) => fault.Reason switch
    {
        SessionRejectReason.CompIDProblem => true,
        SessionRejectReason.SendingTimeAccuracy =>
            fault.Tag == Tag.OrigSendingTime || leniency.Refuses(Leniency.StaleSendingTime),
        _ => false,
    };

    private static FieldFault? CheckCompId(FixMessage message, Tag tag, byte[] expected) =>
        message[tag].IsEmpty || message[tag].SequenceEqual(expected)
            ? null
            : new FieldFault(SessionRejectReason.CompIDProblem, tag, "the same as on Logon");

    private static FieldFault? CheckSendingTime(FixMessage message, DateTime now) =>
        (message.Time(Tag.SendingTime) - now)?.Duration() <= MaxSkew
            ? null
            : new FieldFault(SessionRejectReason.SendingTimeAccuracy, Tag.SendingTime, "within 30 seconds of the server's time");
}
