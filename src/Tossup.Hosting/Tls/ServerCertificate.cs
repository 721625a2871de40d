using System.Net;
using System.Net.Security;
using System.Security.Authentication;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Https;
using Tossup.Operations;

namespace Tossup.Hosting;

/// <summary>The certificate of every port, and the file in which clients find its public part.</summary>
internal sealed class ServerCertificate : IDisposable
{
    private const string PemOpening = "-----BEGIN ";
    private const int ThumbprintDigits = 16;

    private readonly X509Certificate2 _own;
    private readonly SslStreamCertificateContext _context;

    private ServerCertificate(X509Certificate2 own, X509Certificate2Collection issuers, string publicFile)
    {
        // Windows cannot shake hands with a key that exists only in memory.
        _own = OperatingSystem.IsWindows() ? X509CertificateLoader.LoadPkcs12(own.Export(X509ContentType.Pkcs12), null) : own;
        _context = SslStreamCertificateContext.Create(_own, issuers, offline: true);
        PublicFile = publicFile;
        string pem = string.Concat(issuers.Prepend(own).Select(each => each.ExportCertificatePem() + "\n"));
        PrivateFiles.Write(publicFile, pem, replace: true);
    }

    /// <summary>In PEM: the certificate, and then any issuers that came with it.</summary>
    public string PublicFile { get; }

    /// <summary>Null if the options ask for no TLS.</summary>
    public static ServerCertificate? For(TossupOptions options, string folder)
    {
        if (!options.Tls && options.CertificateFile is null) return null;

        try
        {
            PrivateFiles.CreateFolder(folder);
            return options.CertificateFile is string file ? Given(file, folder) : SelfSigned(options.BindAddress, folder);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new TossupException("home_unusable", $"cannot keep a certificate in {folder}: {error.Message}", error);
        }
    }

    public void Secure(ListenOptions port)
    {
        // As without TLS. Over HTTP/2, a WebSocket would open in another way.
        port.Protocols = HttpProtocols.Http1;
        port.UseHttps(new TlsHandshakeCallbackOptions
        {
            OnConnection = _ => new(new SslServerAuthenticationOptions
            {
                ServerCertificateContext = _context,
                EnabledSslProtocols = SslProtocols.Tls12 | SslProtocols.Tls13,
            }),
        });
    }

    public void Dispose() => _own.Dispose();

    private static ServerCertificate Given(string file, string folder)
    {
        (X509Certificate2 own, X509Certificate2Collection issuers) = Load(file);
        if (!IsCurrent(own))
        {
            throw Unusable(file, $"it is valid only from {own.NotBefore:yyyy-MM-dd} to {own.NotAfter:yyyy-MM-dd}");
        }

        // Exchanges that share a home may have different certificates.
        return new ServerCertificate(own, issuers, Path.Combine(folder, $"{own.Thumbprint[..ThumbprintDigits]}.pem"));
    }

    private static ServerCertificate SelfSigned(IPAddress bound, string folder)
    {
        string name = bound.Equals(IPAddress.Loopback) ? "localhost" : $"{bound}".Replace(':', '-');
        string secret = Path.Combine(folder, $"{name}.key");
        bool isKept = File.Exists(secret);
        if (!isKept || !IsCurrent(Load(secret).Own)) PrivateFiles.Write(secret, SelfSigning.Make(bound), replace: isKept);
        return new ServerCertificate(Load(secret).Own, [], Path.Combine(folder, $"{name}.pem"));
    }

    private static bool IsCurrent(X509Certificate2 certificate) =>
        certificate.NotBefore <= DateTime.Now && DateTime.Now < certificate.NotAfter;

    private static (X509Certificate2 Own, X509Certificate2Collection Issuers) Load(string file)
    {
        try
        {
            byte[] content = File.ReadAllBytes(file);
            string text = Encoding.Latin1.GetString(content);
            X509Certificate2Collection all = [];
            if (text.Contains(PemOpening, StringComparison.Ordinal))
            {
                all.ImportFromPem(text);
                return (X509Certificate2.CreateFromPem(text, text), [.. all.Skip(1).ToArray()]);
            }

            all = X509CertificateLoader.LoadPkcs12Collection(content, password: null, X509KeyStorageFlags.Exportable);
            X509Certificate2 own = all.FirstOrDefault(each => each.HasPrivateKey) ?? throw new CryptographicException();
            all.Remove(own);
            return (own, all);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException || file == "")
        {
            throw Unusable(file, error.Message);
        }
        catch (Exception error) when (error is CryptographicException or ArgumentException)
        {
            throw Unusable(file, "it must hold a certificate and its private key, in PEM or PKCS #12, with no password");
        }
    }

    private static TossupException Unusable(string file, string cause) =>
        new("certificate_unusable", $"cannot use {file} as the certificate: {cause}");
}
