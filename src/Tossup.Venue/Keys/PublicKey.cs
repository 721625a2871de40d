using System.Security.Cryptography;

namespace Tossup.Venue;

public enum KeyType
{
    /// <summary>RSA-PSS over SHA-256.</summary>
    Rsa,
    Ed25519,
}

/// <summary>The half of a key that checks signatures. Any thread may use it.</summary>
public abstract class PublicKey
{
    /// <summary>What <see cref="TryParse"/> takes, for the person whose key it refused.</summary>
    public const string Expected = "a PEM public key: RSA of 2048 to 8192 bits, or Ed25519";

    private protected PublicKey()
    {
    }

    public abstract KeyType Type { get; }

    /// <summary>The key alone, as a PUBLIC KEY block.</summary>
    public abstract string Pem { get; }

    /// <summary>
    /// Null unless the text holds <see cref="Expected"/>. A private key is refused, so that none is ever stored.
    /// </summary>
    public static PublicKey? TryParse(string pem) => PemBlock.Find(pem) switch
    {
        _ when pem.Contains("PRIVATE KEY", StringComparison.Ordinal) => null,
        (PemBlock.PublicKey, byte[] der) => Ed25519PublicKey.From(der) ?? (PublicKey?)RsaPublicKey.From(pem),
        ("RSA PUBLIC KEY", _) => RsaPublicKey.From(pem),
        _ => null,
    };

    public abstract bool Verifies(ReadOnlySpan<byte> message, ReadOnlySpan<byte> signature);

    /// <summary>Whether the key signed this with PKCS#1 v1.5 padding. That explains a refusal, and admits nobody.</summary>
    public virtual bool IsSignedWithPkcs1(ReadOnlySpan<byte> message, ReadOnlySpan<byte> signature) => false;
}

internal readonly record struct PemBlock(string Label, byte[] Der)
{
    public const string PublicKey = "PUBLIC KEY";
    public const string PrivateKey = "PRIVATE KEY";

    public static PemBlock? Find(string text) => PemEncoding.TryFind(text, out PemFields fields)
        ? new PemBlock(text[fields.Label], Convert.FromBase64String(text[fields.Base64Data]))
        : null;

    public override string ToString() => PemEncoding.WriteString(Label, Der) + "\n";
}
