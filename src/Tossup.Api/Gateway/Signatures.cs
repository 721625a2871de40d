using System.Globalization;
using System.Text;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Tossup.Engine;
using Tossup.Venue;

namespace Tossup.Api;

/// <summary>Checks the three KALSHI-ACCESS headers of a request or a WebSocket handshake.</summary>
internal static class Signatures
{
    private const long AllowedSkewMilliseconds = 30_000;
    private const int LongestSignature = 1024;

    /// <summary>The key that signed the request, or else the 401 that says why there is none.</summary>
    public static (ApiKey? Key, ApiError? Refusal) Check(HttpRequest request, TradingVenue venue)
    {
        string keyId = request.Headers["KALSHI-ACCESS-KEY"].ToString();
        string signature = request.Headers["KALSHI-ACCESS-SIGNATURE"].ToString();
        string timestamp = request.Headers["KALSHI-ACCESS-TIMESTAMP"].ToString();
        if (keyId.Length == 0) return BadHeaders("token_authentication_failure");
        if (signature.Length == 0) return BadHeaders("signature_is_missing_from_headers");
        if (timestamp.Length == 0) return BadHeaders("timestamp_is_missing_from_headers");
        if (!long.TryParse(timestamp, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out long signedAt))
        {
            return BadHeaders("header_timestamp_is_invalid");
        }

        long now = venue.WallClock.GetUtcNow().ToUnixTimeMilliseconds();
        if (signedAt < now - AllowedSkewMilliseconds || signedAt > now + AllowedSkewMilliseconds)
        {
            return BadHeaders("header_timestamp_expired");
        }

        if (venue.Directory.FindKey(keyId) is not Credential credential)
        {
            return NotAuthenticated(Guid.TryParseExact(keyId, "D", out _) ? "NOT_FOUND" : "INVALID_PARAMETER");
        }

        return Verifies(credential, request, timestamp, signature)
            ? (credential.Key, null)
            : NotAuthenticated("INCORRECT_API_KEY_SIGNATURE");
    }

    private static bool Verifies(Credential credential, HttpRequest request, string timestamp, string base64)
    {
        Span<byte> signature = stackalloc byte[LongestSignature];
        if (!Convert.TryFromBase64String(base64, signature, out int length)) return false;

        // Clients sign the path either as they send it or before they escape it.
        string target = request.HttpContext.Features.GetRequiredFeature<IHttpRequestFeature>().RawTarget;
        ReadOnlySpan<char> sent = target.AsSpan(0, target.IndexOf('?') is >= 0 and int query ? query : target.Length);
        ReadOnlySpan<char> unescaped = request.Path.Value;
        signature = signature[..length];
        if (credential.Verifies(SignedText(timestamp, request.Method, sent), signature)) return true;
        return !unescaped.SequenceEqual(sent) && credential.Verifies(SignedText(timestamp, request.Method, unescaped), signature);
    }

    private static byte[] SignedText(string timestamp, string method, ReadOnlySpan<char> path) =>
        Encoding.UTF8.GetBytes(string.Concat(timestamp, method, path));

    private static (ApiKey?, ApiError) BadHeaders(string code) => (null, new ApiError(401, code));

    private static (ApiKey?, ApiError) NotAuthenticated(string reason) =>
        (null, new ApiError(401, "authentication_error", reason) { Message = "We could not authenticate your request" });
}
