using System.Buffers;
using System.Buffers.Text;
using Tossup.Fix.Codec;
using Tossup.Fix.Dictionary;
using Tossup.Fix.Traffic;
using Tossup.Venue;

namespace Tossup.Fix.Sessions;

internal static class LogonSignature
{
    /// <summary>The bytes that the key signs: five fields of the Logon's header, exactly as they are sent.</summary>
    public static byte[] TextOf(
        ReadOnlySpan<byte> sendingTime, ReadOnlySpan<byte> seqNum, ReadOnlySpan<byte> sender, ReadOnlySpan<byte> target) =>
        [.. sendingTime, FixFrame.Soh, (byte)'A', FixFrame.Soh, .. seqNum, FixFrame.Soh, .. sender, FixFrame.Soh, .. target];

    /// <summary>The text that refuses a Logon which this key has not signed, or null.</summary>
    public static string? Refuse(FixMessage logon, Credential credential, SignatureSleuth sleuth, Transcript transcript)
    {
        if (!logon.Has(Tag.RawData)) return "Missing signature: RawData<96> is required";

        byte[] signature = logon[Tag.RawData].ToArray();
        if (Base64.DecodeFromUtf8InPlace(signature, out int length) != OperationStatus.Done)
        {
            return "Invalid signature: RawData<96> must be base64";
        }

        byte[] text = TextOf(logon[Tag.SendingTime], logon[Tag.MsgSeqNum], logon[Tag.SenderCompID], logon[Tag.TargetCompID]);
        if (credential.Verifies(text, signature.AsSpan(0, length))) return null;

        const string advice = "sign the values of 52, 35, 34, 49 and 56, exactly as sent and joined by SOH";
        transcript.Explain(sleuth.Explain(credential, signature[..length], text, advice, WrongTexts(text)));
        return $"Invalid signature: {advice}";
    }

    private static IEnumerable<(string Mistake, byte[] Signed)> WrongTexts(byte[] right)
    {
        yield return ("the values were joined by |", [.. right.Select(each => each == FixFrame.Soh ? (byte)'|' : each)]);
        yield return ("the values were joined by nothing", [.. right.Where(each => each != FixFrame.Soh)]);
        yield return ("an SOH was signed after the last value", [.. right, FixFrame.Soh]);
        if (right.AsSpan().IndexOfAny((byte)'.', FixFrame.Soh) is int dot && right[dot] == '.')
        {
            yield return ("the time was signed in whole seconds", [.. right[..dot], .. right[right.IndexOf(FixFrame.Soh)..]]);
        }
    }
}
