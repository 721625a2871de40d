using System.Net;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;

namespace Tossup.Sandbox;

/// <summary>Reads control requests. Any content type will do, so that a plain `curl -d` works.</summary>
internal static class ControlRequests
{
    private const int MaxBodyBytes = 64 << 10;

    public static string Route(this HttpRequest request, string name) => (string)request.RouteValues[name]!;

    /// <summary>The body, which may have only these keys. No body is an empty object.</summary>
    public static async Task<Fields> ReadFieldsAsync(this HttpRequest request, params string[] keys)
    {
        byte[] body = await request.ReadBytesAsync(MaxBodyBytes);
        var source = new JsonSource(
            body.Length > 0 ? body : "{}"u8.ToArray(), (_, cause) => RefusalException.InvalidRequest(cause));
        return source.Parse("the body") is [JsonInput only]
            ? new Fields(only, "the body").Only(keys)
            : throw RefusalException.InvalidRequest("the body must be one JSON object");
    }

    public static async Task<byte[]> ReadBytesAsync(this HttpRequest request, int limit)
    {
        request.HttpContext.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = limit;
        using var body = new MemoryStream();
        try
        {
            await request.Body.CopyToAsync(body, request.HttpContext.RequestAborted);
            return body.ToArray();
        }
        catch (BadHttpRequestException error)
        {
            throw new RefusalException((HttpStatusCode)error.StatusCode, "invalid_request", error.Message);
        }
    }
}
