using Org.BouncyCastle.Math.EC.Rfc8032;

namespace Tossup.Venue;

internal sealed class Ed25519PublicKey(byte[] point) : PublicKey
{
    public override KeyType Type => KeyType.Ed25519;
    public override string Pem => new PemBlock(PemBlock.PublicKey, [.. Envelope, .. point]).ToString();

    // RFC 8410 leaves no choice in the bytes that come before the key.
    private static ReadOnlySpan<byte> Envelope => [0x30, 0x2A, 0x30, 0x05, 0x06, 0x03, 0x2B, 0x65, 0x70, 0x03, 0x21, 0x00];

    public static Ed25519PublicKey? From(ReadOnlySpan<byte> der)
    {
        if (!der.StartsWith(Envelope) || der.Length != Envelope.Length + Ed25519.PublicKeySize) return null;

        byte[] point = der[Envelope.Length..].ToArray();
        return Ed25519.ValidatePublicKeyFull(point, 0) ? new Ed25519PublicKey(point) : null;
    }

    public override bool Verifies(ReadOnlySpan<byte> message, ReadOnlySpan<byte> signature) =>
        signature.Length == Ed25519.SignatureSize
        && Ed25519.Verify(signature.ToArray(), 0, point, 0, message.ToArray(), 0, message.Length);
}
