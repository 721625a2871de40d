using System.Diagnostics.CodeAnalysis;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;

namespace Tossup.Api;

/// <summary>The opening handshake of RFC 6455. ASP.NET's own hides the stream, which we must write frames to.</summary>
internal static class Handshake
{
    private const string Version = "13";
    private const string AcceptSuffix = "258EAFA5-E914-47DA-95CA-C5AB0DC85B11";
    private const int NonceLength = 16;

    /// <summary>Why a request cannot become a WebSocket, if there is a reason.</summary>
    public static ApiError? Check(HttpContext http)
    {
        IHeaderDictionary headers = http.Request.Headers;
        if (!HttpMethods.IsGet(http.Request.Method)
            || http.Features.Get<IHttpUpgradeFeature>() is not { IsUpgradableRequest: true }
            || !"websocket".Equals(headers.Upgrade, StringComparison.OrdinalIgnoreCase))
        {
            return Malformed("this address takes only a GET that upgrades to a WebSocket");
        }

        if (headers.SecWebSocketVersion != Version)
        {
            http.Response.Headers.SecWebSocketVersion = Version;
            return Malformed($"Sec-WebSocket-Version must be {Version}");
        }

        return Convert.TryFromBase64String(headers.SecWebSocketKey.ToString(), stackalloc byte[NonceLength], out int length)
            && length == NonceLength ? null : Malformed($"Sec-WebSocket-Key must be {NonceLength} bytes in base64");
    }

    [SuppressMessage("Security", "CA5350", Justification = "The protocol prescribes SHA-1, and it protects nothing.")]
    public static Task<Stream> AcceptAsync(HttpContext http)
    {
        byte[] proof = SHA1.HashData(Encoding.ASCII.GetBytes(http.Request.Headers.SecWebSocketKey + AcceptSuffix));
        http.Response.Headers.Upgrade = "websocket";
        http.Response.Headers.SecWebSocketAccept = Convert.ToBase64String(proof);
        return http.Features.GetRequiredFeature<IHttpUpgradeFeature>().UpgradeAsync();
    }

    private static ApiError Malformed(string cause) => ApiError.BadRequest.Because(cause);
}
