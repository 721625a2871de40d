using System.Net;
using System.Text;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;

namespace Tossup.Operations;

/// <summary>Reads control requests. Any content type will do, so that a plain `curl -d` works.</summary>
public static class ControlRequests
{
    private const int MaxBodyBytes = 64 << 10;

    public static string Route(this HttpRequest request, string name) => (string)request.RouteValues[name]!;

    /// <summary>The body, which may have only these keys. No body is an empty object.</summary>
    public static async Task<Fields> ReadFieldsAsync(this HttpRequest request, params string[] keys)
    {
        byte[] body = await request.ReadBytesAsync(MaxBodyBytes);
        if (body.Length > 0) request.HttpContext.Features.Get<ControlTrace>()?.Body = Encoding.UTF8.GetString(body);
        return Parse(body.Length > 0 ? body : "{}"u8.ToArray(), "the body").Only(keys);
    }

    /// <summary>The query's parameters as if they were a body's fields. One with no value is left out.</summary>
    public static Fields ReadQuery(this HttpRequest request, params string[] keys)
    {
        string asJson = JsonText.OfObject(json =>
        {
            foreach (string key in request.Query.Keys)
            {
                foreach (string? value in request.Query[key]) json.WriteString(key, value is "" ? null : value);
            }
        });
        return Parse(Encoding.UTF8.GetBytes(asJson), "the query").Only(keys);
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

    private static Fields Parse(byte[] json, string name) =>
        new JsonSource(json, (_, cause) => RefusalException.InvalidRequest(cause)).Parse(name) is [JsonInput only]
            ? new Fields(only, name)
            : throw RefusalException.InvalidRequest($"{name} must be one JSON object");
}
