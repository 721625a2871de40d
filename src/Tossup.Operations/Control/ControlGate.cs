using System.Net;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using Microsoft.AspNetCore.Http;
using Tossup.Venue;

namespace Tossup.Operations;

/// <summary>Does a call's work, and returns what writes the fields of its reply.</summary>
public delegate Task<Action<Utf8JsonWriter>> ControlCall(HttpRequest request);

/// <summary>What every control call shares: the token, the JSON reply and the form of a refusal.</summary>
public sealed class ControlGate(string token)
{
    private const string Scheme = "Bearer ";

    public static RefusalException Unavailable() =>
        new(
            HttpStatusCode.ServiceUnavailable,
            "service_unavailable",
            "the exchange has stopped, is being reverted, has no leader, or can no longer write its journal");

    public RequestDelegate Guard(ControlCall call) => Open(request =>
    {
        Check(request);
        return call(request);
    });

    /// <summary>Refuses a request that does not have the token.</summary>
    public void Check(HttpRequest request)
    {
        if (Admits(request.Headers.Authorization.ToString()))
        {
            request.HttpContext.Features.Get<IPass>()?.TryAdmit();
            request.HttpContext.Features.Get<ControlTrace>()?.HasToken = true;
            return;
        }

        request.HttpContext.Response.Headers.WWWAuthenticate = Scheme.Trim();
        throw new RefusalException(
            HttpStatusCode.Unauthorized, "unauthorized", "send Authorization: Bearer and the control_token of ready.json");
    }

    public static RequestDelegate Open(ControlCall call) => async context =>
    {
        Action<Utf8JsonWriter> reply;
        try
        {
            reply = await call(context.Request);
        }
        catch (Exception error) when (error is RefusalException or VenueUnavailableException)
        {
            RefusalException refusal = error as RefusalException ?? Unavailable();
            context.Response.StatusCode = (int)refusal.Status;
            context.Features.Get<ControlTrace>()?.RefusalCode = refusal.Code;
            reply = json =>
            {
                json.WriteStartObject("error");
                json.WriteString("code", refusal.Code);
                json.WriteString("message", refusal.Message);
                json.WriteEndObject();
            };
        }

        context.Response.ContentType = "application/json; charset=utf-8";
        context.Response.Headers.XContentTypeOptions = "nosniff";
        await context.Response.WriteAsync(JsonText.OfObject(reply));
    };

    private bool Admits(string authorization) =>
        authorization.StartsWith(Scheme, StringComparison.OrdinalIgnoreCase)
        && CryptographicOperations.FixedTimeEquals(
            Encoding.UTF8.GetBytes(authorization[Scheme.Length..]), Encoding.UTF8.GetBytes(token));
}
