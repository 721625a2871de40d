using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Primitives;
using Tossup.Engine;
using Tossup.Venue;

namespace Tossup.Operations;

/// <summary>
/// Lets whoever has the control token send a REST request as any account, since a browser has no private key. The request gets
/// an <see cref="ApiKey"/> as a feature, which takes the place of its signature. All else is as for the account's own request.
/// </summary>
public sealed class StandIn(VenueSeat seat, ControlGate gate)
{
    public const string Header = "Tossup-Account";

    private const string KeyRoutes = "/trade-api/v2/api_keys";

    private static readonly KeyTerms Terms = new(PublicId: "console", PublicKey: "");

    public RequestDelegate Before(RequestDelegate next) => http =>
    {
        if (!http.Request.Headers.TryGetValue(Header, out StringValues account)) return next(http);

        try
        {
            gate.Check(http.Request);
            if (!seat.Venue.IsSandbox && !IsAboutPublicKeys(http.Request)) throw SandboxOnly.StandIn.Refuse();

            MemberId member = seat.Venue.Directory.TraderNamed(account.ToString());
            http.Features.Set(new ApiKey(Id: default, member, Terms));
        }
        catch (RefusalException refusal)
        {
            return ControlGate.Open(_ => throw refusal)(http);
        }

        return next(http);
    };

    /// <summary>Even a venue's operator must be able to replace a key that a member has lost or leaked.</summary>
    private static bool IsAboutPublicKeys(HttpRequest request) =>
        request.Path.StartsWithSegments(KeyRoutes, out PathString rest)
        && (!rest.HasValue || HttpMethods.IsDelete(request.Method));
}
