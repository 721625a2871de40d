using System.Globalization;
using System.Text;
using Microsoft.Extensions.Time.Testing;
using Org.BouncyCastle.Crypto;
using Org.BouncyCastle.Crypto.Digests;
using Org.BouncyCastle.Crypto.Engines;
using Org.BouncyCastle.Crypto.Signers;
using Org.BouncyCastle.OpenSsl;

namespace Tossup.Wire.Tests.Rest;

public sealed class SigningTests
{
    private const string Balance = "/portfolio/balance";
    private const string Signed = $"GET/trade-api/v2{Balance}";

    private readonly FakeTimeProvider _wall = new(TestExchange.Start.AddYears(1));

    private string Now => _wall.GetUtcNow().ToUnixTimeMilliseconds().ToString(CultureInfo.InvariantCulture);

    [Fact]
    public async Task Each_fault_in_the_headers_has_its_own_401()
    {
        await using TestExchange exchange = await TestExchange.StartAsync();
        RestClient alice = exchange.Rest("alice");

        await exchange.Anonymous.GetAsync(Balance).ShouldFail(401, "token_authentication_failure");
        await With(alice, "SIGNATURE", null).ShouldFail(401, "signature_is_missing_from_headers");
        await With(alice, "TIMESTAMP", null).ShouldFail(401, "timestamp_is_missing_from_headers");
        await With(alice, "TIMESTAMP", "noon").ShouldFail(401, "header_timestamp_is_invalid");
        await With(alice, "TIMESTAMP", $"{long.MinValue}").ShouldFail(401, "header_timestamp_expired");
        await With(alice, "KEY", "alice").ShouldFail(401, "authentication_error", "INVALID_PARAMETER");
        await With(alice, "KEY", $"{Guid.Empty}").ShouldFail(401, "authentication_error", "NOT_FOUND");
        await With(alice, "KEY", exchange.Key("bob").Id).ShouldFail(401, "authentication_error", "INCORRECT_API_KEY_SIGNATURE");
        await With(alice, "SIGNATURE", "not base64!").ShouldFail(401, "authentication_error", "INCORRECT_API_KEY_SIGNATURE");
    }

    [Fact, InProcess]
    public async Task A_signature_holds_for_thirty_seconds_of_wall_time_either_way()
    {
        await using TestExchange exchange = await TestExchange.StartAsync(wallClock: _wall);
        await exchange.Server.AdvanceClockAsync(TimeSpan.FromDays(1));

        await SignedAt(-30_000).ShouldBe(200);
        await SignedAt(30_000).ShouldBe(200);
        await SignedAt(-30_001).ShouldFail(401, "header_timestamp_expired");
        await SignedAt(30_001).ShouldFail(401, "header_timestamp_expired");

        Task<RestReply> SignedAt(int skew)
        {
            string timestamp = $"{_wall.GetUtcNow().ToUnixTimeMilliseconds() + skew}";
            return Sends(
                exchange, Balance, timestamp, exchange.Key("alice").Signer.Sign(Encoding.UTF8.GetBytes(timestamp + Signed)));
        }
    }

    [Theory, InProcess]
    [InlineData(Signed, 200)]
    [InlineData($"{Signed}?subaccount=1", 401)]
    [InlineData($"GET{Balance}", 401)]
    [InlineData($"POST/trade-api/v2{Balance}", 401)]
    public async Task The_signature_covers_the_method_and_the_whole_path_without_its_query(string text, int status)
    {
        await using TestExchange exchange = await TestExchange.StartAsync(wallClock: _wall);
        byte[] signature = exchange.Key("alice").Signer.Sign(Encoding.UTF8.GetBytes(Now + text));

        await Sends(exchange, $"{Balance}?subaccount=1", Now, signature).ShouldBe(status);
    }

    [Theory, InProcess]
    [InlineData("a%20b")]
    [InlineData("a b")]
    public async Task A_path_may_be_signed_before_or_after_it_is_escaped(string id)
    {
        await using TestExchange exchange = await TestExchange.StartAsync(wallClock: _wall);
        byte[] signature =
            exchange.Key("alice").Signer.Sign(Encoding.UTF8.GetBytes($"{Now}GET/trade-api/v2/portfolio/orders/{id}"));

        await Sends(exchange, "/portfolio/orders/a%20b", Now, signature).ShouldFail(404, "not_found");
    }

    [Fact, InProcess]
    public async Task An_RSA_signature_with_the_longest_salt_and_an_Ed25519_one_both_verify()
    {
        await using TestExchange exchange = await TestExchange.StartAsync(wallClock: _wall);
        using var pem = new PemReader(new StringReader(exchange.Key("alice").Signer.PrivatePem));
        var signer = new PssSigner(new RsaEngine(), new Sha256Digest(), saltLen: 256 - 32 - 2);
        signer.Init(forSigning: true, ((AsymmetricCipherKeyPair)pem.ReadObject()).Private);
        signer.BlockUpdate(Encoding.UTF8.GetBytes(Now + Signed));

        await Sends(exchange, Balance, Now, signer.GenerateSignature()).ShouldBe(200);
        await exchange.Rest("alice", key: 2).GetAsync(Balance).ShouldBe(200);
    }

    private static Task<RestReply> With(RestClient client, string header, string? value) =>
        client.SendAsync(HttpMethod.Get, Balance, alter: request =>
        {
            request.Headers.Remove($"KALSHI-ACCESS-{header}");
            if (value is not null) request.Headers.Add($"KALSHI-ACCESS-{header}", value);
        });

    private static Task<RestReply> Sends(TestExchange exchange, string path, string timestamp, byte[] signature) =>
        exchange.Anonymous.SendAsync(HttpMethod.Get, path, alter: request =>
        {
            request.Headers.Add("KALSHI-ACCESS-KEY", exchange.Key("alice").Id);
            request.Headers.Add("KALSHI-ACCESS-TIMESTAMP", timestamp);
            request.Headers.Add("KALSHI-ACCESS-SIGNATURE", Convert.ToBase64String(signature));
        });
}
