using System.Collections.Concurrent;
using System.Security.Cryptography;
using Org.BouncyCastle.Crypto.Digests;
using Org.BouncyCastle.Crypto.Engines;
using Org.BouncyCastle.Crypto.Generators;
using Org.BouncyCastle.Crypto.Parameters;
using Org.BouncyCastle.Crypto.Signers;
using Org.BouncyCastle.Math;

namespace Tossup.Venue;

/// <summary>
/// Checks RSA-PSS signatures of any salt length. .NET's RSA is several times faster, but takes only a salt as long as the
/// digest, and many bots sign with the longest that fits.
/// </summary>
internal sealed class RsaPublicKey : PublicKey
{
    private const int DigestLength = SHA256.HashSizeInBytes;

    private readonly RSAParameters _parameters;
    private readonly Lazy<RsaKeyParameters> _portable;

    // An RSA object is not documented to be safe for two threads at once.
    private readonly ConcurrentBag<RSA> _idle = [];

    // A client keeps to one salt length, so the one that last worked is tried first.
    private int _saltLength = DigestLength;

    private RsaPublicKey(RSA rsa)
    {
        _parameters = rsa.ExportParameters(includePrivateParameters: false);
        _portable = new(() =>
            new(isPrivate: false, new BigInteger(1, _parameters.Modulus), new BigInteger(1, _parameters.Exponent)));
        Pem = new PemBlock(PemBlock.PublicKey, rsa.ExportSubjectPublicKeyInfo()).ToString();
        _idle.Add(rsa);
    }

    public override KeyType Type => KeyType.Rsa;
    public override string Pem { get; }

    public static RsaPublicKey? From(string pem) => Import(pem) is RSA rsa ? new RsaPublicKey(rsa) : null;

    /// <summary>Null unless the text is one RSA key, public or private, of a size that we take.</summary>
    public static RSA? Import(string pem)
    {
        var rsa = RSA.Create();
        try
        {
            rsa.ImportFromPem(pem);
            if (rsa.KeySize is >= 2048 and <= 8192) return rsa;
        }
        catch (Exception malformed) when (malformed is ArgumentException or CryptographicException)
        {
            // The caller says what it expected.
        }

        rsa.Dispose();
        return null;
    }

    public override bool Verifies(ReadOnlySpan<byte> message, ReadOnlySpan<byte> signature)
    {
        if (signature.Length != _parameters.Modulus!.Length) return false;

        try
        {
            int usual = _saltLength;
            if (Verifies(message, signature, usual)) return true;

            int actual = SaltLengthOf(signature);
            if (actual < 0 || actual == usual || !Verifies(message, signature, actual)) return false;

            _saltLength = actual;
            return true;
        }
        catch (Exception invalid)
            when (invalid is ArgumentException or CryptographicException or Org.BouncyCastle.Crypto.CryptoException)
        {
            // The signature is not below the modulus, or the modulus is not one that a key can have.
            return false;
        }
    }

    public override bool IsSignedWithPkcs1(ReadOnlySpan<byte> message, ReadOnlySpan<byte> signature)
    {
        try
        {
            return Verifies(message, signature, RSASignaturePadding.Pkcs1);
        }
        catch (CryptographicException)
        {
            return false;
        }
    }

    private bool Verifies(ReadOnlySpan<byte> message, ReadOnlySpan<byte> signature, RSASignaturePadding padding)
    {
        RSA rsa = _idle.TryTake(out RSA? idle) ? idle : RSA.Create(_parameters);
        bool verified = rsa.VerifyData(message, signature, HashAlgorithmName.SHA256, padding);
        _idle.Add(rsa);
        return verified;
    }

    private bool Verifies(ReadOnlySpan<byte> message, ReadOnlySpan<byte> signature, int saltLength)
    {
        if (saltLength == DigestLength) return Verifies(message, signature, RSASignaturePadding.Pss);

        var verifier = new PssSigner(new RsaEngine(), new Sha256Digest(), saltLength);
        verifier.Init(forSigning: false, _portable.Value);
        verifier.BlockUpdate(message);
        return verifier.VerifySignature(signature.ToArray());
    }

    /// <summary>
    /// Unmasks the padding of RFC 8017, 9.1.2, to see where the salt starts. It proves nothing. Negative if there is none.
    /// </summary>
    private int SaltLengthOf(ReadOnlySpan<byte> signature)
    {
        RsaKeyParameters key = _portable.Value;
        int bits = key.Modulus.BitLength - 1;
        byte[] opened = new BigInteger(1, signature).ModPow(key.Exponent, key.Modulus).ToByteArrayUnsigned();
        byte[] encoded = new byte[(bits + 7) / 8];
        if (opened.Length > encoded.Length) return -1;

        opened.CopyTo(encoded, encoded.Length - opened.Length);
        byte[] block = new byte[encoded.Length - DigestLength - 1];
        var mask = new Mgf1BytesGenerator(new Sha256Digest());
        mask.Init(new MgfParameters(encoded, block.Length, DigestLength));
        mask.GenerateBytes(block);
        for (int i = 0; i < block.Length; i++) block[i] ^= encoded[i];
        block[0] &= (byte)(0xFF >> (8 * encoded.Length - bits));
        return block.AsSpan().TrimStart((byte)0) is [1, .. var salt] ? salt.Length : -1;
    }
}
