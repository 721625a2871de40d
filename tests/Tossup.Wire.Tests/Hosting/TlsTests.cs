using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Net.WebSockets;
using System.Security.Authentication;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using System.Text.Json;
using Tossup.Hosting;

namespace Tossup.Wire.Tests.Hosting;

public sealed class TlsTests : IDisposable
{
    private readonly TemporaryFolder _files = new();

    public void Dispose() => _files.Dispose();

    [Theory]
    [InlineData(SslProtocols.Tls12)]
    [InlineData(SslProtocols.Tls13)]
    public async Task Every_port_passes_ordinary_validation_against_the_file_that_ready_json_names(SslProtocols version)
    {
        await using TestExchange exchange = await StartAsync();
        JsonElement ready = JsonElement.Parse(File.ReadAllText(Path.Combine(exchange.Home, "ready.json")));
        string file = ready.GetProperty("certificate").GetString()!;

        Assert.DoesNotContain("PRIVATE", File.ReadAllText(file), StringComparison.Ordinal);
        Assert.Equal(("https", "wss"), (exchange.Server.RestAddress.Scheme, exchange.Server.WebSocketAddress.Scheme));
        foreach (int port in exchange.Server.FixPorts.Values.Append(exchange.Server.RestAddress.Port))
        {
            using var socket = new TcpClient();
            await socket.ConnectAsync(IPAddress.Loopback, port).WaitAsync(TestExchange.Deadline);
            await using var stream = new SslStream(socket.GetStream());
            await stream.AuthenticateAsClientAsync(Trusting(file, version)).WaitAsync(TestExchange.Deadline);
            Assert.Equal(version, stream.SslProtocol);
        }

        await Assert.ThrowsAsync<HttpRequestException>(
            () => exchange.Http.GetAsync($"http://127.0.0.1:{exchange.Server.RestAddress.Port}/healthz"));
    }

    [Fact]
    public async Task A_WebSocket_opens_over_it()
    {
        await using TestExchange exchange = await StartAsync();
        using var http = new HttpMessageInvoker(
            new SocketsHttpHandler { UseProxy = false, SslOptions = Trusting(exchange.Server.CertificateFile!) });
        using var socket = new ClientWebSocket();
        (TestKey key, string now) = (exchange.Key("alice"), $"{DateTimeOffset.UtcNow.ToUnixTimeMilliseconds()}");
        byte[] signed = Encoding.UTF8.GetBytes($"{now}GET{exchange.Server.WebSocketAddress.AbsolutePath}");
        socket.Options.SetRequestHeader("KALSHI-ACCESS-KEY", key.Id);
        socket.Options.SetRequestHeader("KALSHI-ACCESS-TIMESTAMP", now);
        socket.Options.SetRequestHeader("KALSHI-ACCESS-SIGNATURE", Convert.ToBase64String(key.Signer.Sign(signed)));

        await socket.ConnectAsync(exchange.Server.WebSocketAddress, http, default).WaitAsync(TestExchange.Deadline);

        Assert.Equal(WebSocketState.Open, socket.State);
    }

    [Theory]
    [InlineData("1000000", "rest", "-a", "alice", "GET", "/portfolio/balance")]
    [InlineData("35=UOH", "fix", "-a", "alice", "35=UOG|20131=1|20132=5")]
    [InlineData("2026-11-02", "clock")]
    [InlineData("50 requests answered", "bench", "--requests", "50")]
    public async Task A_command_trusts_the_pinned_certificate_and_no_other(string answer, params string[] command)
    {
        await using TestExchange exchange = await StartAsync();
        CommandResult trusted = await CommandLine.RunAsync([.. command, "--home", exchange.Home]);
        Assert.Equal((0, ""), (trusted.ExitCode, trusted.Error));
        Assert.Contains(answer, trusted.Output, StringComparison.Ordinal);

        string pinned = exchange.Server.CertificateFile!, own = File.ReadAllText(pinned);
        File.WriteAllText(pinned, SelfSigning.Make(IPAddress.Loopback));
        CommandResult refused = await CommandLine.RunAsync([.. command, "--home", exchange.Home]);
        File.WriteAllText(pinned, own);
        Assert.Equal(1, refused.ExitCode);
        Assert.Contains("does not have the certificate", refused.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_self_signed_certificate_is_kept_until_it_expires()
    {
        string first = await CertificateOfARun();
        Assert.Equal(first, await CertificateOfARun());

        File.WriteAllText(Path.Combine(_files["home"], "tls", "localhost.key"), Pem(Issue(daysLeft: -1)));
        Assert.True(X509Certificate2.CreateFromPem(await CertificateOfARun()).NotAfter > DateTime.Now);

        async Task<string> CertificateOfARun()
        {
            await using TestExchange exchange =
                await StartAsync(options => options with { Tls = true, HomeFolder = _files["home"] });
            string variables = (await CommandLine.RunAsync("env", "--home", exchange.Home)).Output;
            Assert.Matches("TOSSUP_CERT_FILE.*localhost.pem", variables);
            return File.ReadAllText(exchange.Server.CertificateFile!);
        }
    }

    [Theory]
    [InlineData("pem")]
    [InlineData("pfx")]
    public async Task A_given_certificate_is_served_and_pinned_whatever_host_it_names(string format)
    {
        using X509Certificate2 given = Issue(daysLeft: 1);
        if (format == "pem") File.WriteAllText(_files[format], Pem(given));
        else File.WriteAllBytes(_files[format], given.Export(X509ContentType.Pkcs12));

        await using TestExchange exchange = await StartAsync(options => options with { CertificateFile = _files[format] });

        Assert.Equal(given.ExportCertificatePem() + "\n", File.ReadAllText(exchange.Server.CertificateFile!));
        Assert.Equal(0, (await CommandLine.RunAsync("audit", "--home", exchange.Home)).ExitCode);
    }

    [Theory]
    [InlineData("missing", "Could not find")]
    [InlineData("junk", "must hold a certificate and its private key")]
    [InlineData("keyless", "must hold a certificate and its private key")]
    [InlineData("expired", "valid only from")]
    public async Task A_file_that_cannot_serve_stops_the_start_in_one_line(string file, string cause)
    {
        File.WriteAllText(_files["junk"], "hello");
        File.WriteAllText(_files["keyless"], Issue(daysLeft: 1).ExportCertificatePem());
        File.WriteAllText(_files["expired"], Pem(Issue(daysLeft: -1)));

        CommandResult result = await CommandLine.RunAsync(
            "serve", "--port", "0", "--fix-port", "0", "--home", _files["home"], "--cert", _files[file]);

        Assert.Equal(1, result.ExitCode);
        Assert.Matches($"^tossup: cannot use .*{file} as the certificate: .*{cause}.*\n$", result.Error);
    }

    private static Task<TestExchange> StartAsync(Func<TossupOptions, TossupOptions>? alter = null) =>
        TestExchange.StartAsync(alter: alter ?? (options => options with { Tls = true }));

    private static SslClientAuthenticationOptions Trusting(string file, SslProtocols version = SslProtocols.None) => new()
    {
        TargetHost = "127.0.0.1",
        EnabledSslProtocols = version,
        CertificateChainPolicy = new()
        {
            TrustMode = X509ChainTrustMode.CustomRootTrust,
            CustomTrustStore = { X509CertificateLoader.LoadCertificateFromFile(file) },
            RevocationMode = X509RevocationMode.NoCheck,
        },
    };

    private static X509Certificate2 Issue(int daysLeft) =>
        new CertificateRequest("CN=exchange.example", ECDsa.Create(ECCurve.NamedCurves.nistP256), HashAlgorithmName.SHA256)
            .CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-9), DateTimeOffset.UtcNow.AddDays(daysLeft));

    private static string Pem(X509Certificate2 certificate) =>
        $"{certificate.ExportCertificatePem()}\n{certificate.GetECDsaPrivateKey()!.ExportPkcs8PrivateKeyPem()}\n";
}
