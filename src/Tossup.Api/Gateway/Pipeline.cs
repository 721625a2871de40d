using Microsoft.AspNetCore.Http;
using Tossup.Engine;
using Tossup.Venue;

namespace Tossup.Api;

/// <summary>What every request goes through: signature, permissions, body, rate limit, handler, reply.</summary>
internal sealed class Pipeline(TradingVenue venue, RestDialect dialect)
{
    private static readonly ApiError Unavailable = new(503, "service_unavailable");
    private static readonly ApiError TooManyRequests = new(429, "too_many_requests");

    public async Task ServeAsync(Operation operation, HttpContext http)
    {
        Reply reply;
        try
        {
            reply = await AnswerAsync(operation, http.Request);
        }
        catch (VenueUnavailableException)
        {
            reply = Unavailable;
        }

        reply.SendTo(http.Response, dialect, venue.Directory);
    }

    private async ValueTask<Reply> AnswerAsync(Operation operation, HttpRequest request)
    {
        if (operation.Scope == KeyScopes.None)
        {
            return await operation.Handler(new Call(request, venue, dialect, key: null, default));
        }

        (ApiKey? key, ApiError? refusal) = Signatures.Check(request, venue);
        if ((refusal ?? Forbids(key!, operation)) is ApiError refused) return refused;

        using Payload payload = HttpMethods.IsGet(request.Method) ? default : await Payload.ReadAsync(request);
        var call = new Call(request, venue, dialect, key, payload);
        return operation.Toll.TryCharge(call, request) ? await operation.Handler(call) : TooManyRequests;
    }

    private static ApiError? Forbids(ApiKey key, Operation operation)
    {
        if (!key.Allows(operation.Scope))
        {
            return new ApiError(403, $"insufficient_scope:_{KeyRoutes.Scopes[operation.Scope]}_required");
        }
        return operation.SpansSubaccounts && key.Terms.Subaccount is not null
            ? Refusals.For(Rejection.SubaccountNotPermitted)
                .Because("this endpoint needs a key that is not restricted to one subaccount")
            : null;
    }
}
