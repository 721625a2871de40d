using System.Buffers;
using System.Buffers.Text;
using Tossup.Fix.Codec;
using Tossup.Fix.Dictionary;
using Tossup.Venue;

namespace Tossup.Fix.Sessions;

internal static class LogonSignature
{
    /// <summary>The bytes that the key signs: five fields of the Logon's header, exactly as they are sent.</summary>
    public static byte[] TextOf(
        ReadOnlySpan<byte> sendingTime, ReadOnlySpan<byte> seqNum, ReadOnlySpan<byte> sender, ReadOnlySpan<byte> target) =>
        [.. sendingTime, FixFrame.Soh, (byte)'A', FixFrame.Soh, .. seqNum, FixFrame.Soh, .. sender, FixFrame.Soh, .. target];

    /// <summary>The text that refuses a Logon which this key has not signed, or null.</summary>
    public static string? Refuse(FixMessage logon, Credential credential)
    {
        if (!logon.Has(Tag.RawData)) return "Missing signature: RawData<96> is required";

        byte[] signature = logon[Tag.RawData].ToArray();
        if (Base64.DecodeFromUtf8InPlace(signature, out int length) != OperationStatus.Done)
        {
            return "Invalid signature: RawData<96> must be base64";
        }

        byte[] text = TextOf(logon[Tag.SendingTime], logon[Tag.MsgSeqNum], logon[Tag.SenderCompID], logon[Tag.TargetCompID]);
        return credential.Verifies(text, signature.AsSpan(0, length))
            ? null
            : "Invalid signature: sign the values of 52, 35, 34, 49 and 56, exactly as sent and joined by SOH";
    }
}
