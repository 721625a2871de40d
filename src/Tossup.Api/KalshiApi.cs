using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Tossup.Venue;

namespace Tossup.Api;

public static class KalshiApi
{
    internal const string RestRoot = "/trade-api/v2";

    /// <summary>Every operation, command and frame that a fault can be aimed at.</summary>
    public static IEnumerable<MessageKind> MessageKinds(Dialect dialect) =>
        RestOperations.In(RestDialect.Of(dialect)).Select(operation => operation.Kind).Concat(SocketKinds.ByName.Values);

    /// <summary>Whether replies have the integer cents and counts that Kalshi has retired.</summary>
    public static bool SendsCentFields(Dialect dialect) => RestDialect.Of(dialect).SendsRetiredFields;

    /// <summary>Whether a request that has been routed reads market data, which needs no key and changes nothing.</summary>
    public static bool IsPublicRead(HttpContext http) =>
        http.GetEndpoint()?.Metadata.GetMetadata<Operation>() is { Method: "GET", Scope: Engine.KeyScopes.None };

    /// <summary>Serves Kalshi's API for a seat's venue, in its dialect, under /trade-api.</summary>
    public static void MapKalshiApi(this IEndpointRouteBuilder routes, VenueSeat seat)
    {
        var dialect = RestDialect.Of(seat.Venue.Dialect);
        Attached<Pipeline> pipeline = seat.Attach(venue => new Pipeline(venue, dialect));
        foreach (Operation operation in RestOperations.In(dialect))
        {
            routes.MapMethods(RestRoot + operation.Path, [operation.Method], Serve(operation, operation.Kind))
                .WithMetadata(operation);
        }

        var unknown = new MessageKind(Protocol.Rest, "unknown route", FaultKinds.None);
        routes.Map(RestRoot + RestOperations.Unknown.Path, Serve(RestOperations.Unknown, unknown));
        SocketGateway.Map(routes, seat);

        RequestDelegate Serve(Operation operation, MessageKind kind) =>
            http => pipeline.Current.ServeAsync(operation, kind, http);
    }
}
