using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;

namespace Tossup.Operations;

/// <summary>Where each part of the exchange adds its control calls, behind the token.</summary>
public sealed class ControlRoutes(IEndpointRouteBuilder routes, ControlGate gate)
{
    public const string Prefix = "/tossup/v1";

    public void Get(string path, ControlCall call) => routes.MapGet(Prefix + path, gate.Guard(call));
    public void Post(string path, ControlCall call) => routes.MapPost(Prefix + path, gate.Guard(call));
    public void Put(string path, ControlCall call) => routes.MapPut(Prefix + path, gate.Guard(call));
    public void Delete(string path, ControlCall call) => routes.MapDelete(Prefix + path, gate.Guard(call));

    /// <summary>A read at the root that needs no token.</summary>
    public void Open(string path, ControlCall call) => routes.MapGet(path, ControlGate.Open(call));

    public void MapUnknown() => routes.Map(Prefix + "/{**unknown}", gate.Guard(request => throw RefusalException.NotFound(
        "not_found", $"there is no control call {Wording.Quote($"{request.Method} {request.Path}")}")));
}
