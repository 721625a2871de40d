using System.Security.Cryptography;
using Org.BouncyCastle.Math.EC.Rfc8032;

namespace Tossup.Venue;

/// <summary>A client's private key. Any thread may use it.</summary>
public abstract class SigningKey
{
    private SigningKey()
    {
    }

    public abstract KeyType Type { get; }
    public abstract string PrivatePem { get; }
    public abstract string PublicPem { get; }

    public static SigningKey Generate(KeyType type) =>
        type == KeyType.Rsa ? new Rsa(RSA.Create(2048)) : new Edwards(RandomNumberGenerator.GetBytes(Ed25519.SecretKeySize));

    /// <exception cref="FormatException">The text is not an unencrypted RSA or Ed25519 private key.</exception>
    public static SigningKey FromPem(string pem) => PemBlock.Find(pem) switch
    {
        (PemBlock.PrivateKey, byte[] der) when Edwards.From(der) is Edwards key => key,
        (PemBlock.PrivateKey or Rsa.Label, _) when RsaPublicKey.Import(pem) is RSA rsa => new Rsa(rsa),
        _ => throw new FormatException("It is not an unencrypted PEM private key: RSA of 2048 to 8192 bits, or Ed25519."),
    };

    public abstract byte[] Sign(ReadOnlySpan<byte> message);

    private sealed class Rsa(RSA rsa) : SigningKey
    {
        // The form in which Kalshi hands keys out.
        public const string Label = "RSA PRIVATE KEY";

        private readonly Lock _lock = new();

        public override KeyType Type => KeyType.Rsa;
        public override string PrivatePem { get; } = new PemBlock(Label, rsa.ExportRSAPrivateKey()).ToString();
        public override string PublicPem { get; } = new PemBlock(PemBlock.PublicKey, rsa.ExportSubjectPublicKeyInfo()).ToString();

        public override byte[] Sign(ReadOnlySpan<byte> message)
        {
            lock (_lock) return rsa.SignData(message, HashAlgorithmName.SHA256, RSASignaturePadding.Pss);
        }
    }

    private sealed class Edwards(byte[] secret) : SigningKey
    {
        public override KeyType Type => KeyType.Ed25519;
        public override string PrivatePem => new PemBlock(PemBlock.PrivateKey, [.. Envelope, .. secret]).ToString();

        public override string PublicPem
        {
            get
            {
                byte[] point = new byte[Ed25519.PublicKeySize];
                Ed25519.GeneratePublicKey(secret, point);
                return new Ed25519PublicKey(point).Pem;
            }
        }

        // What RFC 8410 puts before a private key that has no attributes.
        private static ReadOnlySpan<byte> Envelope =>
            [0x30, 0x2E, 0x02, 0x01, 0x00, 0x30, 0x05, 0x06, 0x03, 0x2B, 0x65, 0x70, 0x04, 0x22, 0x04, 0x20];

        public static Edwards? From(ReadOnlySpan<byte> der) =>
            der.StartsWith(Envelope) && der.Length == Envelope.Length + Ed25519.SecretKeySize
                ? new(der[Envelope.Length..].ToArray())
                : null;

        public override byte[] Sign(ReadOnlySpan<byte> message)
        {
            byte[] signature = new byte[Ed25519.SignatureSize];
            Ed25519.Sign(secret, 0, message.ToArray(), 0, message.Length, signature, 0);
            return signature;
        }
    }
}
