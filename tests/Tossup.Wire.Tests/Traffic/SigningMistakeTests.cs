using System.Security.Cryptography;
using System.Text;
using Tossup.Wire.Tests.Rest;

namespace Tossup.Wire.Tests.Traffic;

public sealed class SigningMistakeTests : TrafficStory
{
    private const string Path = "/portfolio/events/orders";
    private const string Whole = $"/trade-api/v2{Path}";

    private long Now => WallClock.GetUtcNow().ToUnixTimeMilliseconds();

    [Theory, InProcess]
    [InlineData($"POST{Whole}?subaccount=0", "the query string was signed; sign exactly")]
    [InlineData($"POST{Whole}{{}}", "the body was signed; ")]
    [InlineData($"POST{Path}", "/trade-api/v2 was left out")]
    [InlineData($"POST{Path}?subaccount=0", "the query string was signed, and /trade-api/v2 was left out")]
    [InlineData($"post{Whole}", "the method was signed in lower case")]
    [InlineData("something else", "the signature is not this key's, and shows none of the usual mistakes")]
    public Task The_wrong_text_is_named(string text, string why) =>
        IsExplained(Exchange.Key("alice").Signer.Sign(Encoding.UTF8.GetBytes($"{Now}{text}")), why);

    [Fact, InProcess]
    public async Task So_are_the_wrong_padding_key_and_unit()
    {
        byte[] right = Encoding.UTF8.GetBytes($"{Now}POST{Whole}");
        await IsExplained(WithPkcs1(right), "PKCS#1 v1.5 padding");
        await IsExplained(Exchange.Key("bob").Signer.Sign(right), $"another account's key, bob's {Exchange.Key("bob").Id}");
        await IsExplained(Exchange.Key("alice", 1).Signer.Sign(right), "another key of the same account");
        await IsExplained(
            Exchange.Key("alice").Signer.Sign(Encoding.UTF8.GetBytes($"{Now / 1000}POST{Whole}")), "signed in seconds");

        await Send("KALSHI-ACCESS-TIMESTAMP", $"{Now / 1000}").ShouldFail(401, "header_timestamp_expired");
        Assert.Equal("the timestamp is in seconds, and must be in milliseconds", await LastExplanation());
        await Send("KALSHI-ACCESS-TIMESTAMP", $"{Now - 45_000}");
        Assert.StartsWith("the timestamp is 45 s behind", await LastExplanation(), StringComparison.Ordinal);
    }

    [Fact, InProcess]
    public async Task A_flood_of_bad_signatures_is_not_all_looked_into_and_gets_the_same_reply()
    {
        byte[] wrong = Exchange.Key("alice").Signer.Sign(Encoding.UTF8.GetBytes($"{Now}POST{Path}"));
        for (int sent = 0; sent < 20; sent++) await IsExplained(wrong, "left out");

        await IsExplained(wrong, "too many");
    }

    [Fact]
    public async Task A_Logon_and_a_handshake_are_looked_into_too()
    {
        await Connect().LogsOn(LogonFields, WithPkcs1).IsLoggedOut("Invalid signature");
        Assert.Contains("PKCS#1 v1.5", await LastExplanation(), StringComparison.Ordinal);

        await Connect().LogsOn(LogonFields, text => Exchange.Key("alice").Signer.Sign([.. text.Where(each => each != 1)]))
            .IsLoggedOut();
        Assert.StartsWith("the values were joined by nothing", await LastExplanation(), StringComparison.Ordinal);

        await Assert.ThrowsAnyAsync<Exception>(() =>
            NewListener().ConnectAsync(WebSocket.Listener.Sign(Exchange, Exchange.Key("alice"), path: "/ws/v2")));
        Assert.StartsWith("/trade-api was left out", await LastExplanation(), StringComparison.Ordinal);
    }

    private byte[] WithPkcs1(byte[] text)
    {
        using var rsa = RSA.Create();
        rsa.ImportFromPem(File.ReadAllText(Exchange.Key("alice").PrivateKeyFile));
        return rsa.SignData(text, HashAlgorithmName.SHA256, RSASignaturePadding.Pkcs1);
    }

    private async Task IsExplained(byte[] signature, string why)
    {
        await Send("KALSHI-ACCESS-SIGNATURE", Convert.ToBase64String(signature))
            .ShouldFail(401, "authentication_error", "INCORRECT_API_KEY_SIGNATURE");
        Assert.Contains(why, await LastExplanation(), StringComparison.Ordinal);
        Assert.Equal("alice", (await LastRequest()).Account);
    }

    private Task<RestReply> Send(string header, string value) =>
        Exchange.Rest("alice").SendAsync(HttpMethod.Post, $"{Path}?subaccount=0", "{}", request =>
        {
            request.Headers.Remove(header);
            request.Headers.Add(header, value);
        });
}
