using System.Net.Security;
using System.Security.Authentication;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace Tossup.Cluster;

/// <summary>
/// What the nodes share. Each derives the same private key from it, and they speak TLS only with a peer that proves it has
/// that key. So there is no certificate to hand round or renew, and no handshake of our own.
/// </summary>
public sealed class ClusterSecret : IDisposable
{
    private const int KeyBytes = 32;
    private const int TokenBytes = 24;

    // A stranger can see the public key, and guess at the secret in private. This makes each guess slow.
    private const int Stretching = 200_000;

    private readonly X509Certificate2 _certificate;
    private readonly SslStreamCertificateContext _context;

    public ClusterSecret(ReadOnlySpan<byte> secret)
    {
        byte[] master = Rfc2898DeriveBytes.Pbkdf2(secret, "Tossup cluster"u8, Stretching, HashAlgorithmName.SHA256, KeyBytes);
        ControlToken = Convert.ToHexStringLower(HKDF.Expand(HashAlgorithmName.SHA256, master, TokenBytes, [.. "control"u8]));

        // With its top bit clear, the number is below the order of the curve.
        byte[] scalar = HKDF.Expand(HashAlgorithmName.SHA256, master, KeyBytes, [.. "peers"u8]);
        scalar[0] &= 0x7F;
        using var key = ECDsa.Create(new ECParameters { Curve = ECCurve.NamedCurves.nistP256, D = scalar });
        using X509Certificate2 made = new CertificateRequest("CN=Tossup node", key, HashAlgorithmName.SHA256)
            .CreateSelfSigned(DateTimeOffset.UnixEpoch, DateTimeOffset.UnixEpoch.AddYears(200));

        // Windows cannot shake hands with a key that exists only in memory.
        _certificate = X509CertificateLoader.LoadPkcs12(made.Export(X509ContentType.Pkcs12), password: null);
        _context = SslStreamCertificateContext.Create(_certificate, additionalCertificates: null, offline: true);
    }

    /// <summary>The same on every node, so that a control call is good wherever it is carried out.</summary>
    public string ControlToken { get; }

    // Nothing that a stranger's certificate points to is fetched.
    private static X509ChainPolicy Offline => new()
    {
        DisableCertificateDownloads = true,
        RevocationMode = X509RevocationMode.NoCheck,
        TrustMode = X509ChainTrustMode.CustomRootTrust,
    };

    public void Dispose() => _certificate.Dispose();

    /// <exception cref="AuthenticationException">The other end does not have the secret.</exception>
    internal Task CallAsync(SslStream stream, CancellationToken cancellation) => stream.AuthenticateAsClientAsync(
        new SslClientAuthenticationOptions
        {
            TargetHost = "tossup-node",
            ClientCertificateContext = _context,
            CertificateChainPolicy = Offline,
            RemoteCertificateValidationCallback = HasOurKey,
            AllowTlsResume = false,
        },
        cancellation);

    /// <inheritdoc cref="CallAsync"/>
    internal Task AnswerAsync(SslStream stream, CancellationToken cancellation) => stream.AuthenticateAsServerAsync(
        new SslServerAuthenticationOptions
        {
            ServerCertificateContext = _context,
            ClientCertificateRequired = true,
            CertificateChainPolicy = Offline,
            RemoteCertificateValidationCallback = HasOurKey,
            AllowTlsResume = false,
        },
        cancellation);

    private bool HasOurKey(object sender, X509Certificate? shown, X509Chain? chain, SslPolicyErrors errors) =>
        shown is X509Certificate2 theirs && theirs.PublicKey.ExportSubjectPublicKeyInfo().AsSpan()
            .SequenceEqual(_certificate.PublicKey.ExportSubjectPublicKeyInfo());
}
