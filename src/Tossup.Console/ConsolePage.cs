using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

// Not Tossup.Console, which would hide System.Console from every other project.
namespace Tossup.WebConsole;

/// <summary>Serves the embedded page. It holds nothing private: all that it shows comes from calls that need the token.</summary>
public static class ConsolePage
{
    private const string Script = "console.js";

    private const string Policy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
        + "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'";

    private static readonly Dictionary<string, string> Assets = new()
    {
        [Script] = "text/javascript",
        ["console.css"] = "text/css",
        ["icon.svg"] = "image/svg+xml",
        ["licenses.txt"] = "text/plain",
    };

    public static void MapConsole(this IEndpointRouteBuilder routes)
    {
        string[] embedded = typeof(ConsolePage).Assembly.GetManifestResourceNames();
        routes.MapGet("/", Serve(embedded.Contains(Script) ? "index.html" : "unbuilt.html", "text/html"));
        foreach (string name in embedded.Where(Assets.ContainsKey)) routes.MapGet($"/{name}", Serve(name, Assets[name]));
    }

    private static RequestDelegate Serve(string name, string type) => async http =>
    {
        await using Stream file = typeof(ConsolePage).Assembly.GetManifestResourceStream(name)!;
        IHeaderDictionary headers = http.Response.Headers;
        headers.ContentType = $"{type}; charset=utf-8";
        headers.ContentLength = file.Length;
        headers.ContentSecurityPolicy = Policy;
        headers.XContentTypeOptions = "nosniff";
        headers.CacheControl = "no-cache";
        headers["Referrer-Policy"] = "no-referrer";
        await file.CopyToAsync(http.Response.Body);
    };
}
