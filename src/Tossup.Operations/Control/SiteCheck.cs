using System.Net;
using Microsoft.AspNetCore.Http;

namespace Tossup.Operations;

/// <summary>
/// Keeps other sites' pages from the operator's calls. Such a page gives itself away by its Origin or, if it has pointed
/// its own name at this machine, by its Host.
/// </summary>
/// <param name="allowed">Names that the operator has vouched for.</param>
/// <param name="mayHaveAnyName">Whether clients may know the exchange by a name that it has not been told.</param>
public sealed class SiteCheck(IReadOnlyList<string> allowed, bool mayHaveAnyName)
{
    /// <summary>Null unless the request is for the operator alone, and comes from another site.</summary>
    public RefusalException? Refuse(HttpRequest request)
    {
        if (!request.Path.StartsWithSegments(ControlRoutes.Prefix) && !request.Headers.ContainsKey(StandIn.Header)) return null;

        (string host, string origin) = (request.Headers.Host.ToString(), request.Headers.Origin.ToString());
        if (!IsOurs(new HostString(host).Host))
        {
            return Forbidden("foreign_host", $"this exchange is not known as {Wording.Quote(host)}");
        }

        bool isOwnPage = origin.Split("://") is ["http" or "https", string site]
            && (site.Equals(host, StringComparison.OrdinalIgnoreCase) || IsAllowed(new HostString(site).Host));
        return isOwnPage || origin == ""
            ? null
            : Forbidden("foreign_origin", $"a page from {Wording.Quote(origin)} may not control this exchange");
    }

    private static RefusalException Forbidden(string code, string cause) =>
        new(HttpStatusCode.Forbidden, code, $"{cause}; if the name is yours, start it with --allow-host");

    // Nobody else can point an address, or a name under localhost, at this machine.
    private bool IsOurs(string name) =>
        IPAddress.TryParse(name, out _)
        || $".{name}".EndsWith(".localhost", StringComparison.OrdinalIgnoreCase)
        || (allowed.Count == 0 ? mayHaveAnyName : IsAllowed(name));

    private bool IsAllowed(string name) => allowed.Contains(name, StringComparer.OrdinalIgnoreCase);
}
