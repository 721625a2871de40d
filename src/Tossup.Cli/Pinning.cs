using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Tossup.Hosting;
using Tossup.Operations;

namespace Tossup.Cli;

/// <summary>How our own clients know an exchange: by the very certificate that its ready.json names, whoever issued it.</summary>
internal static class Pinning
{
    /// <summary>Null if the exchange has no TLS.</summary>
    public static SslClientAuthenticationOptions? PinnedTls(this ReadyFile server)
    {
        if (server.CertificateChain() is not [X509Certificate2 pinned, ..]) return null;

        return new SslClientAuthenticationOptions
        {
            TargetHost = server.FixHost,
            RemoteCertificateValidationCallback = (_, shown, _, _) => pinned.RawData.SequenceEqual(shown?.GetRawCertData() ?? []),

            // No issuer is needed, so none is fetched.
            CertificateChainPolicy = new() { DisableCertificateDownloads = true, RevocationMode = X509RevocationMode.NoCheck },
        };
    }

    /// <summary>The exchange's certificate and then its issuers. Empty if it has no TLS.</summary>
    public static X509Certificate2[] CertificateChain(this ReadyFile server)
    {
        if (server.CertificateFile is not string file) return [];

        try
        {
            X509Certificate2Collection chain = [];
            chain.ImportFromPemFile(file);
            return chain.Count > 0 ? [.. chain] : throw new CryptographicException("it holds no certificate");
        }
        catch (Exception error) when (error is CryptographicException or IOException or UnauthorizedAccessException)
        {
            throw new TossupException("certificate_unusable", $"cannot read the certificate {file}: {error.Message}", error);
        }
    }

    public static TossupException NotTheExchange(this ReadyFile server, Exception cause) => new(
        "certificate_mismatch", $"the server that answers does not have the certificate {server.CertificateFile}", cause);
}
