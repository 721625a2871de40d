using System.Diagnostics;
using Microsoft.AspNetCore.Http;
using Tossup.Engine;
using Tossup.Venue;

namespace Tossup.Api;

/// <summary>What every request goes through: signature, permissions, faults, rate limit, handler, reply.</summary>
internal sealed class Pipeline(TradingVenue venue, RestDialect dialect)
{
    public async Task ServeAsync(Operation operation, MessageKind kind, HttpContext http)
    {
        (HttpRequest request, long start) = (http.Request, Stopwatch.GetTimestamp());
        // Only a body that the log can hold is read before the signature, so that a stranger cannot fill the memory.
        (bool hasBody, bool isShort) = (!HttpMethods.IsGet(request.Method), request.ContentLength <= Passage.LongestText);
        Payload early = hasBody && isShort ? await Payload.ReadAsync(request) : default;
        (ApiKey? key, ApiError? refusal) = operation.Scope == KeyScopes.None ? default
            : Signatures.VouchedFor(request) is ApiKey vouched ? (vouched, null)
            : Signatures.Check(request, early.Bytes ?? [], venue);
        if (key is not null) http.Features.Get<IPass>()?.TryAdmit();

        using Payload payload = hasBody && !isShort && key is not null ? await Payload.ReadAsync(request) : early;
        var visit = new Visit(http, venue, dialect, kind, payload.Bytes ?? []);
        if ((refusal ?? Forbids(key, operation)) is ApiError refused)
        {
            visit.Answer(refused);
        }
        else if (await visit.PassFaultsAsync())
        {
            var call = new Call(request, venue, dialect, key, payload) { Caller = visit.Member, Arrears = visit.Arrears };
            await visit.FinishAsync(await AnswerAsync(operation, call, request));
        }

        venue.Meters[Protocol.Rest].Replies.RecordSince(start);
    }

    private static async ValueTask<Reply> AnswerAsync(Operation operation, Call call, HttpRequest request)
    {
        try
        {
            ApiError? unpaid = operation.Scope == KeyScopes.None ? null : operation.Toll.Charge(call, request);
            Reply reply = unpaid ?? await operation.Handler(call);
            if (operation.IsCacheable && call.Dialect.AllowsCaching && reply.Status == StatusCodes.Status200OK)
            {
                request.HttpContext.Response.Headers.CacheControl = "public, max-age=5";
            }

            return reply;
        }
        catch (VenueUnavailableException)
        {
            return ApiError.Unavailable;
        }
    }

    private ApiError? Forbids(ApiKey? key, Operation operation)
    {
        if (key is null) return null;
        if (!key.Allows(operation.Scope))
        {
            string scope = KeyRoutes.Scopes[operation.Scope];
            return new ApiError(403, $"insufficient_scope:_{scope}_required")
            {
                Cause = $"key {key.Terms.PublicId} does not have the scope {scope}",
            };
        }

        return operation.SpansSubaccounts && key.Terms.Subaccount is not null
            ? dialect.ClosedToRestrictedKeys.Because("this endpoint needs a key that is not restricted to one subaccount")
            : null;
    }
}
