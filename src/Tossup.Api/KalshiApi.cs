using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;
using Tossup.Venue;

namespace Tossup.Api;

public static class KalshiApi
{
    internal const string RestRoot = "/trade-api/v2";

    /// <summary>Serves Kalshi's API for a seat's venue, in its dialect, under /trade-api.</summary>
    public static void MapKalshiApi(this IEndpointRouteBuilder routes, VenueSeat seat)
    {
        var dialect = RestDialect.Of(seat.Venue.Dialect);
        Attached<Pipeline> pipeline = seat.Attach(venue => new Pipeline(venue, dialect));
        foreach (Operation operation in Operations.In(dialect))
        {
            routes.MapMethods(RestRoot + operation.Path, [operation.Method], http => pipeline.Current.ServeAsync(operation, http));
        }

        routes.Map(RestRoot + Operations.Unknown.Path, http => pipeline.Current.ServeAsync(Operations.Unknown, http));
        SocketGateway.Map(routes, seat);
    }
}
