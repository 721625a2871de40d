using System.Net;
using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Tossup.Hosting;
using Tossup.Operations;
using Tossup.Wire.Tests.Rest;
using Tossup.Wire.Tests.Sandbox;

namespace Tossup.Wire.Tests.Guards;

[InProcess]
public sealed class ControlGateTests
{
    private const string Clock = "GET /tossup/v1/clock";

    [Fact]
    public async Task Every_route_that_is_no_control_call_has_a_row_in_the_table_of_access()
    {
        await using TestExchange exchange = await Vera.StartExchangeAsync("classic");
        IEnumerable<string> kalshis =
            Access.PublicRoutes.Concat(Access.PrivateRoutes).Select(row => row.Replace(" ", " /trade-api/v2"));

        Assert.Empty(RoutesOf(exchange).Where(route => !IsControl(route)).Except(kalshis).Except(Access.OtherRoutes));
        Assert.Empty(kalshis.Except(RoutesOf(exchange)));
    }

    [Fact]
    public async Task Every_control_call_needs_the_token_and_refuses_other_sites_even_with_it()
    {
        await using TestExchange exchange = await Vera.StartExchangeAsync("classic");
        (string token, string before) = (exchange.Server.ControlToken, await exchange.HashAsync());
        string[] calls =
        [
            .. RoutesOf(exchange).Where(IsControl)
                .Select(route => Regex.Replace(route, @"\{.*?\}", Trading.Heat).Replace("*", "OPTIONS")),
        ];
        Assert.Contains("POST /tossup/v1/exchange/pause", calls);

        // The console acts as a member with the token too, and routes are found whatever their case.
        calls = [.. calls, "POST /trade-api/v2/portfolio/subaccounts", "POST /TOSSUP/V1/exchange/pause"];
        foreach (string call in calls)
        {
            foreach (string? wrong in new[] { null, "", token[..^1], token + "0", token.ToUpperInvariant() })
            {
                (await SendAsync(exchange, call, wrong)).ShouldBeRefused(401, "unauthorized");
            }

            (await SendAsync(exchange, call, token, host: "rebound.example"))
                .ShouldBeRefused(403, "foreign_host", "--allow-host");
            (await SendAsync(exchange, call, token, origin: "https://other.example")).ShouldBeRefused(403, "foreign_origin");
        }

        Assert.Equal(before, await exchange.HashAsync());
    }

    [Theory]
    [InlineData("", "localhost:9000", "http://localhost:9000", 200)]
    [InlineData("", "tossup.localhost", null, 200)]
    [InlineData("", "[::1]:8227", "http://[::1]:8227", 200)]
    [InlineData("", "localhost:9000", "http://localhost:3000", 403)]
    [InlineData("", "localhost:9000", "null", 403)]
    [InlineData("", "rebound.example", "http://rebound.example", 403)]
    [InlineData("", "notlocalhost", null, 403)]
    [InlineData("", "127.0.0.1.rebound.example", null, 403)]
    [InlineData("named", "venue.example", "https://venue.example", 200)]
    [InlineData("named", "127.0.0.1:8227", "https://venue.example", 200)]
    [InlineData("tls", "venue.example:8227", "https://venue.example:8227", 200)]
    [InlineData("tls", "venue.example:8227", "https://other.example", 403)]
    public async Task The_console_works_under_the_names_that_are_the_exchanges(
        string setup, string host, string? origin, int status)
    {
        await using TestExchange exchange = await StartAsync(
            options => options with { AllowedHosts = setup == "named" ? ["venue.example"] : [], Tls = setup == "tls" });

        Assert.Equal(status, (await SendAsync(exchange, Clock, exchange.Server.ControlToken, host, origin)).Status);
    }

    [Theory]
    [InlineData(null, "venue.example:8227", "http://venue.example:8227", null)]
    [InlineData(null, "venue.example:8227", "http://other.example:8227", "foreign_origin")]
    [InlineData("venue.example", "Venue.example:8227", "http://venue.example:8227", null)]
    [InlineData("venue.example", "rebound.example", "http://rebound.example", "foreign_host")]
    public void Beyond_loopback_any_name_will_do_unless_some_are_given(string? allowed, string host, string origin, string? code)
    {
        HttpRequest request = new DefaultHttpContext().Request;
        (request.Path, request.Headers.Host, request.Headers.Origin) = ("/tossup/v1/clock", host, origin);
        var sites = new SiteCheck(allowed is null ? [] : [allowed], new Exposure(IPAddress.Any, IsEncrypted: false).HasAnyName);

        Assert.Equal(code, sites.Refuse(request)?.Code);
    }

    // These open no port, since a test must not let other machines in.
    [Theory]
    [InlineData("127.0.0.1", false, null)]
    [InlineData("::1", false, null)]
    [InlineData("0.0.0.0", false, "other machines can reach 0.0.0.0, and nothing is encrypted without --tls")]
    [InlineData("::", false, "other machines can reach ::, and nothing is encrypted without --tls")]
    [InlineData("192.0.2.1", true, "other machines can reach 192.0.2.1")]
    public void Binding_beyond_loopback_warns(string address, bool isEncrypted, string? warning) =>
        Assert.Equal(warning, new Exposure(IPAddress.Parse(address), isEncrypted).Warning);

    [Fact]
    public async Task In_a_cluster_the_node_that_the_client_reached_judges_the_name()
    {
        using var folder = new TemporaryFolder();
        string secret = folder.Save("secret", "a secret that the three nodes share, and nobody else");
        if (!OperatingSystem.IsWindows()) File.SetUnixFileMode(secret, UnixFileMode.UserRead);
        string[] addresses = [.. Enumerable.Range(0, 3).Select(_ => $"127.0.0.1:{FreePort()}")];
        TestExchange[] nodes = await Task.WhenAll(addresses.Select((address, index) => StartAsync(options => options with
        {
            DataFolder = folder[$"{index}"],
            ClusterNodes = addresses,
            ClusterNode = address,
            ClusterSecretFile = secret,
            AllowedHosts = [$"node{index}.example"],
        })));
        try
        {
            foreach ((int index, TestExchange node) in nodes.Index())
            {
                (string own, string next) = ($"node{index}.example", $"node{(index + 1) % 3}.example");
                string token = node.Server.ControlToken;
                using var deadline = new CancellationTokenSource(TestExchange.Deadline);
                RestReply reply;
                do reply = await SendAsync(node, Clock, token, own, $"http://{own}").WaitAsync(deadline.Token);
                while (reply.Status == 503 && !deadline.IsCancellationRequested);
                Assert.Equal(200, reply.Status);
                (await SendAsync(node, Clock, token, next)).ShouldBeRefused(403, "foreign_host");
                string shown = string.Concat(node.Notices) + (await node.ControlAsync("GET /cluster")).Text;
                Assert.DoesNotContain("three nodes share", shown);
            }
        }
        finally
        {
            await Task.WhenAll(nodes.Select(node => node.DisposeAsync().AsTask()));
        }
    }

    private static bool IsControl(string route) => route.Contains(" /tossup/v1/");

    private static IEnumerable<string> RoutesOf(TestExchange exchange) =>
        from route in exchange.Server.Running.Routes.DataSources.SelectMany(source => source.Endpoints).OfType<RouteEndpoint>()
        from method in route.Metadata.GetMetadata<HttpMethodMetadata>()?.HttpMethods ?? ["*"]
        select $"{method} {route.RoutePattern.RawText}";

    private static int FreePort()
    {
        using System.Net.Sockets.Socket socket = Listeners.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        return ((IPEndPoint)socket.LocalEndPoint!).Port;
    }

    private static Task<TestExchange> StartAsync(Func<TossupOptions, TossupOptions> alter) =>
        TestExchange.StartAsync("""{ "markets": [{ "ticker": "A" }], "accounts": [] }""", alter: alter);

    private static async Task<RestReply> SendAsync(
        TestExchange exchange, string call, string? token, string? host = null, string? origin = null)
    {
        string[] words = call.Split(' ');
        using var request = new HttpRequestMessage(new HttpMethod(words[0]), new Uri(exchange.Server.ControlAddress, words[1]));
        request.Headers.Host = host;
        if (token is not null) request.Headers.TryAddWithoutValidation("Authorization", $"Bearer {token}");
        if (origin is not null) request.Headers.Add("Origin", origin);
        if (call.Contains("/trade-api/")) request.Headers.Add("Tossup-Account", "vera");
        if (exchange.Server.CertificateFile is not string file) return await RestReply.ToAsync(request, words[1], exchange.Http);

        using var pinned = System.Security.Cryptography.X509Certificates.X509CertificateLoader.LoadCertificateFromFile(file);
        using var secure = new HttpClient(new SocketsHttpHandler
        {
            UseProxy = false,
            SslOptions = { RemoteCertificateValidationCallback = (_, shown, _, _) => pinned.Equals(shown) },
        });
        return await RestReply.ToAsync(request, words[1], secure).WaitAsync(TestExchange.Deadline);
    }
}
