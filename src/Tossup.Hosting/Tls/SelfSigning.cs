using System.Net;
using System.Net.NetworkInformation;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace Tossup.Hosting;

/// <summary>Makes a certificate for this machine. It is no authority, so trusting it trusts nothing else.</summary>
internal static class SelfSigning
{
    private const string ServerAuthentication = "1.3.6.1.5.5.7.3.1";

    // Apple's systems refuse a certificate that lasts more than 825 days.
    private static readonly TimeSpan Life = TimeSpan.FromDays(820);

    /// <summary>The certificate and its private key, in PEM.</summary>
    public static string Make(IPAddress bound)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);

        // A trust store finds a certificate by its name, so two of ours must not share one.
        string subject = $"CN=localhost, O=Tossup {RandomNumberGenerator.GetHexString(8, lowercase: true)}";
        var request = new CertificateRequest(subject, key, HashAlgorithmName.SHA256);
        var keyId = new X509SubjectKeyIdentifierExtension(request.PublicKey, critical: false);
        request.CertificateExtensions.Add(keyId);
        request.CertificateExtensions.Add(X509AuthorityKeyIdentifierExtension.CreateFromSubjectKeyIdentifier(keyId));
        request.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForEndEntity(critical: true));
        request.CertificateExtensions.Add(new X509EnhancedKeyUsageExtension([new Oid(ServerAuthentication)], critical: false));
        request.CertificateExtensions.Add(NamesOf(bound));

        DateTimeOffset yesterday = DateTimeOffset.UtcNow.AddDays(-1);
        using X509Certificate2 certificate = request.CreateSelfSigned(yesterday, yesterday + Life);
        return $"{certificate.ExportCertificatePem()}\n{key.ExportPkcs8PrivateKeyPem()}\n";
    }

    private static X509Extension NamesOf(IPAddress bound)
    {
        IEnumerable<IPAddress> reachable = bound.Equals(IPAddress.Any) || bound.Equals(IPAddress.IPv6Any)
            ? NetworkInterface.GetAllNetworkInterfaces()
                .SelectMany(card => card.GetIPProperties().UnicastAddresses)
                .Select(unicast => unicast.Address)
            : [bound];
        var names = new SubjectAlternativeNameBuilder();
        names.AddDnsName("localhost");
        foreach (IPAddress address in reachable.Union([IPAddress.Loopback, IPAddress.IPv6Loopback])) names.AddIpAddress(address);
        return names.Build();
    }
}
