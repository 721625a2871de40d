using System.Buffers.Text;
using System.Text;
using Tossup.Fix.Client;
using Tossup.Fix.Codec;
using Tossup.Fix.Dictionary;

namespace Tossup.Fix.Traffic;

/// <summary>A message of our own on its way out. It is well formed, so a field is found by a plain search.</summary>
internal readonly ref struct Outgoing
{
    /// <summary>Takes the first message of several.</summary>
    public Outgoing(ReadOnlySpan<byte> messages)
    {
        int lengthAt = FixWriter.Opening.Length;
        _ = Utf8Parser.TryParse(messages[lengthAt..], out int bodyLength, out int digits);
        Bytes = messages[..(lengthAt + digits + 1 + bodyLength + FixFrame.TrailerLength)];
        Type = Messages.Find(ValueOf(Bytes, "\u000135="u8));
    }

    public ReadOnlySpan<byte> Bytes { get; }
    public MessageDefinition? Type { get; }

    public ReadOnlySpan<byte> OrderID => ValueOf(Bytes, "\u000137="u8);
    public ReadOnlySpan<byte> RefSeqNum => Type == Messages.ExecutionReport ? [] : ValueOf(Bytes, "\u000145="u8);

    /// <summary>Its Text, or the name of its reason where it carries only a code.</summary>
    public string Text => Type == Messages.EventResendReject
        ? $"{Tag.EventResendRejectReason} is {new FixField((int)Tag.EventResendRejectReason, TextOf("\u000121004="u8)).ValueName}"
        : TextOf("\u000158="u8);

    /// <summary>Null unless it is an execution report.</summary>
    public ExecType? ExecType => Type == Messages.ExecutionReport ? (ExecType)ValueOf(Bytes, "\u0001150="u8)[0] : null;

    /// <summary>Whether it says no, in any way but an execution report.</summary>
    public bool IsReject => Messages.IsReject(Type)
        || (QuoteMessages.RequestAnsweredBy(Type) is not null && Has("\u000158="u8))
        || (Type == Messages.OrderMassCancelReport && Has("\u0001532="u8))
        || (Type == Messages.Logout && Text is not ("" or Sessions.FixSession.ShuttingDown));

    public static ReadOnlySpan<byte> ClOrdIDOf(ReadOnlySpan<byte> message) => ValueOf(message, "\u000111="u8);

    public static ReadOnlySpan<byte> SeqNumOf(ReadOnlySpan<byte> message) => ValueOf(message, "\u000134="u8).TrimStart((byte)'0');

    /// <summary>For a message that carries no id of its request.</summary>
    public bool IsUsualAnswerTo(MessageDefinition? request) =>
        (Type == Messages.Logon && request == Messages.Logon)
        || (request is not null && QuoteMessages.RequestAnsweredBy(Type) == request)
        || (Type == Messages.OrderGroupResponse && request == Messages.OrderGroupRequest)
        || (request == Messages.MarketDataRequest && Type == Messages.MarketDataSnapshotFullRefresh)
        || (Type == Messages.MarketDataRequestReject
            && (request == Messages.MarketDataRequest || request == Messages.SecurityStatusRequest))
        || (Type == Messages.Heartbeat && request == Messages.TestRequest && Has("\u0001112="u8));

    private string TextOf(ReadOnlySpan<byte> opening) => Encoding.UTF8.GetString(ValueOf(Bytes, opening));

    private bool Has(ReadOnlySpan<byte> opening) => Bytes.IndexOf(opening) >= 0;

    private static ReadOnlySpan<byte> ValueOf(ReadOnlySpan<byte> message, ReadOnlySpan<byte> opening)
    {
        if (message.IndexOf(opening) is not (>= 0 and int at)) return [];

        ReadOnlySpan<byte> rest = message[(at + opening.Length)..];
        return rest[..rest.IndexOf(FixFrame.Soh)];
    }
}
