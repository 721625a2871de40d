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
    private const string KeyHeader = "KALSHI-ACCESS-KEY";
    private const string SignatureHeader = "KALSHI-ACCESS-SIGNATURE";
    private const string TimestampHeader = "KALSHI-ACCESS-TIMESTAMP";
    private const string WrongSignature = "INCORRECT_API_KEY_SIGNATURE";

    /// <summary>The key that signed the request, or else the 401 that says why there is none.</summary>
    /// <param name="body">It is not signed, but signing it is a usual mistake.</param>
    public static (ApiKey? Key, ApiError? Refusal) Check(HttpRequest request, byte[] body, TradingVenue venue)
    {
        string keyId = request.Headers[KeyHeader].ToString();
        string base64 = request.Headers[SignatureHeader].ToString();
        string timestamp = request.Headers[TimestampHeader].ToString();
        if (keyId.Length == 0) return Missing("token_authentication_failure", KeyHeader);
        if (base64.Length == 0) return Missing("signature_is_missing_from_headers", SignatureHeader);
        if (timestamp.Length == 0) return Missing("timestamp_is_missing_from_headers", TimestampHeader);
        if (!long.TryParse(timestamp, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out long signedAt))
        {
            return BadHeaders("header_timestamp_is_invalid", $"{TimestampHeader} must be whole milliseconds since 1970");
        }

        long now = venue.WallClock.GetUtcNow().ToUnixTimeMilliseconds();
        if (signedAt < now - AllowedSkewMilliseconds || signedAt > now + AllowedSkewMilliseconds)
        {
            return BadHeaders("header_timestamp_expired", SigningMistakes.OfTimestamp(signedAt, now));
        }

        if (venue.Directory.FindKey(keyId) is not Credential credential)
        {
            // What is not an id may be a secret in the wrong header, so it is not repeated.
            return Guid.TryParseExact(keyId, "D", out _)
                ? NotAuthenticated("NOT_FOUND", $"there is no key {keyId}, or it was deleted; ready.json lists the keys")
                : NotAuthenticated("INVALID_PARAMETER", $"{KeyHeader} must be the id of a key, as in ready.json");
        }

        Span<byte> signature = stackalloc byte[LongestSignature];
        if (!Convert.TryFromBase64String(base64, signature, out int length))
        {
            return NotAuthenticated(WrongSignature, $"{SignatureHeader} must be in standard base64, with its padding");
        }

        signature = signature[..length];
        return Verifies(credential, request, timestamp, signature)
            ? (credential.Key, null)
            : NotAuthenticated(
                WrongSignature, SigningMistakes.OfSignature(request, body, timestamp, signature.ToArray(), credential, venue));
    }

    /// <summary>The key that the host has put in place of a signature, for an operator who acts as a member.</summary>
    public static ApiKey? VouchedFor(HttpRequest request) => request.HttpContext.Features.Get<ApiKey>();

    /// <summary>The key that the request names. It proves nothing.</summary>
    public static Credential? Claimed(HttpRequest request, TradingVenue venue) =>
        venue.Directory.FindKey(request.Headers[KeyHeader].ToString());

    /// <summary>The path and the query, as they were sent.</summary>
    public static string TargetOf(HttpRequest request) =>
        request.HttpContext.Features.GetRequiredFeature<IHttpRequestFeature>().RawTarget;

    public static string PathOf(HttpRequest request) =>
        TargetOf(request) is var target && target.IndexOf('?') is >= 0 and int query ? target[..query] : target;

    private static bool Verifies(Credential credential, HttpRequest request, string timestamp, ReadOnlySpan<byte> signature)
    {
        // Clients sign the path either as they send it or before they escape it.
        (string sent, string? unescaped) = (PathOf(request), request.Path.Value);
        if (credential.Verifies(SignedText(timestamp, request.Method, sent), signature)) return true;
        return unescaped != sent && credential.Verifies(SignedText(timestamp, request.Method, unescaped), signature);
    }

    private static byte[] SignedText(string timestamp, string method, string? path) =>
        Encoding.UTF8.GetBytes(timestamp + method + path);

    private static (ApiKey?, ApiError) Missing(string code, string header) => BadHeaders(code, $"there is no {header} header");

    private static (ApiKey?, ApiError) BadHeaders(string code, string cause) => (null, new ApiError(401, code) { Cause = cause });

    private static (ApiKey?, ApiError) NotAuthenticated(string reason, string cause) =>
        (null, new ApiError(401, "authentication_error", reason)
        {
            Message = "We could not authenticate your request",
            Cause = cause,
        });
}
