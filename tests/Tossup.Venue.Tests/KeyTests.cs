using System.Security.Cryptography;
using Org.BouncyCastle.Crypto.Digests;
using Org.BouncyCastle.Crypto.Engines;
using Org.BouncyCastle.Crypto.Signers;
using Org.BouncyCastle.Security;

namespace Tossup.Venue.Tests;

public class KeyTests
{
    private static readonly byte[] Message = "1703123456789GET/trade-api/v2/portfolio/balance"u8.ToArray();

    [Theory]
    [InlineData(KeyType.Rsa)]
    [InlineData(KeyType.Ed25519)]
    public void A_key_read_back_from_its_file_signs_what_only_its_public_half_accepts(KeyType type)
    {
        var generated = SigningKey.Generate(type);
        byte[] signature = SigningKey.FromPem(generated.PrivatePem).Sign(Message);
        PublicKey key = PublicKey.TryParse(generated.PublicPem)!;

        Assert.Equal((type, generated.PublicPem), (key.Type, key.Pem));
        Assert.True(key.Verifies(Message, signature));
        Assert.False(key.Verifies(Message.AsSpan(1), signature));
        Assert.False(key.Verifies(Message, signature.AsSpan(1)));
        Assert.False(key.Verifies(Message, SigningKey.Generate(type).Sign(Message)));
        Assert.False(key.Verifies(Message, [.. signature.Select(_ => byte.MaxValue)]));
        Assert.False(key.Verifies(Message, new byte[signature.Length]));
    }

    [Fact]
    public void One_RSA_key_takes_every_salt_length_in_any_order()
    {
        using var rsa = RSA.Create(2048);
        PublicKey key = PublicKey.TryParse(rsa.ExportRSAPublicKeyPem())!;
        foreach (int saltLength in new[] { 222, 222, 32, 0, 20, 222, 32 })
        {
            var signer = new PssSigner(new RsaEngine(), new Sha256Digest(), saltLength);
            signer.Init(forSigning: true, PrivateKeyFactory.CreateKey(rsa.ExportPkcs8PrivateKey()));
            signer.BlockUpdate(Message);
            byte[] signature = signer.GenerateSignature();

            Assert.False(key.Verifies(Message.AsSpan(1), signature));
            Assert.True(key.Verifies(Message, signature), $"salt of {saltLength}");
        }

        Assert.False(key.Verifies(Message, rsa.SignData(Message, HashAlgorithmName.SHA256, RSASignaturePadding.Pkcs1)));
    }

    [Fact]
    public void Private_weak_and_foreign_keys_are_not_public_keys()
    {
        using var weak = RSA.Create(1024);
        using var curve = ECDsa.Create();
        var sound = SigningKey.Generate(KeyType.Ed25519);
        string[] refused =
        [
            "", "key", weak.ExportSubjectPublicKeyInfoPem(), curve.ExportSubjectPublicKeyInfoPem(),
            sound.PublicPem + sound.PrivatePem,
        ];

        Assert.All(refused, pem => Assert.Null(PublicKey.TryParse(pem)));
        Assert.Throws<FormatException>(() => SigningKey.FromPem(sound.PublicPem));
    }
}
