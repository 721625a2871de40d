using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;
using Tossup.Venue;

namespace Tossup.Api;

public static class KalshiApi
{
    internal const string RestRoot = "/trade-api/v2";

    /// <summary>Serves Kalshi's API for a venue, in the venue's dialect, under /trade-api.</summary>
    public static void MapKalshiApi(this IEndpointRouteBuilder routes, TradingVenue venue)
    {
        var dialect = RestDialect.Of(venue.Dialect);
        var pipeline = new Pipeline(venue, dialect);
        foreach (Operation operation in Operations.In(dialect))
        {
            routes.MapMethods(RestRoot + operation.Path, [operation.Method], http => pipeline.ServeAsync(operation, http));
        }

        routes.Map(RestRoot + Operations.Unknown.Path, http => pipeline.ServeAsync(Operations.Unknown, http));
    }
}
