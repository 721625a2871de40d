using Microsoft.AspNetCore.Http;
using Tossup.Operations;
using Tossup.Venue;

namespace Tossup.Hosting;

/// <summary>Logs what a venue's operator changes, and whoever tries the control API without the token.</summary>
internal sealed class ControlRecord(OperatorLog log)
{
    public RequestDelegate Before(RequestDelegate next) => http =>
        http.Request.Path.StartsWithSegments(ControlRoutes.Prefix) || http.Request.Headers.ContainsKey(StandIn.Header)
            ? ServeAsync(http, next)
            : next(http);

    private async Task ServeAsync(HttpContext http, RequestDelegate next)
    {
        var call = new ControlTrace();
        http.Features.Set(call);

        // It is gone if the caller has left by the end.
        string? address = http.Connection.RemoteIpAddress?.ToString();
        try
        {
            await next(http);
        }
        finally
        {
            // The console reads several times a second, and that changes nothing.
            if (!call.HasToken) log.RecordIfRoom(Describe(http, call, address));
            else if (!HttpMethods.IsGet(http.Request.Method)) log.Record(Describe(http, call, address));
        }
    }

    private static LogLine Describe(HttpContext http, ControlTrace call, string? address)
    {
        (string method, string path, int status) = (http.Request.Method, http.Request.Path.ToString(), http.Response.StatusCode);
        string? account = http.Request.Headers[StandIn.Header];
        string asked = $"{method} {path} {(account is null ? call.Body : $"as {account}")}".TrimEnd();
        return new LogLine(
            call.HasToken ? Severity.Info : Severity.Warning,
            "control",
            $"control call from {address} got {$"{status} {call.RefusalCode}".TrimEnd()}: {asked}",
            ("method", method),
            ("path", path),
            ("account", account),
            ("body", call.Body),
            ("status", status),
            ("code", call.RefusalCode),
            ("address", address));
    }
}
