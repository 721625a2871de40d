using Microsoft.AspNetCore.Builder;
using Tossup.Api;
using Tossup.Cluster;
using Tossup.Fix.Client;
using Tossup.Operations;
using Tossup.WebConsole;

namespace Tossup.Hosting;

/// <summary>Everything that is served over HTTP, and what a request passes on its way there.</summary>
internal static class HttpPipeline
{
    public static void Build(Listeners listeners, Foundation foundation, Services services, Exposure exposure, Shutdown shutdown)
    {
        var gate = new ControlGate(foundation.Home.ControlToken);

        // A request meets these in this order.
        RefuseOtherSites(listeners, new SiteCheck(foundation.Options.AllowedHosts, exposure.HasAnyName));
        if (foundation.Node is not null)
        {
            var router = new HttpRouter(foundation.Node, foundation.Seat);
            shutdown.Add(router.Dispose);
            listeners.Use(router.Before);
        }

        if (foundation.Options.Venue) listeners.Use(new ControlRecord(foundation.Log).Before);
        listeners.Use(new StandIn(foundation.Seat, gate).Before);

        listeners.Routes.MapKalshiApi(foundation.Seat);
        listeners.Routes.MapGet(MetricsPage.Path, new MetricsPage(foundation.Seat, foundation.Node).ServeAsync);
        listeners.Routes.MapConsole();
        MapControl(new ControlRoutes(listeners.Routes, gate), foundation, services);
    }

    private static void MapControl(ControlRoutes control, Foundation foundation, Services services)
    {
        new ControlApi(foundation.Seat, services.Desk, services.Scenarios).Map(control);
        new RequestLogRoutes(services.Traffic.Log, NamesOf).Map(control);
        new ViewRoutes(foundation.Seat, () => services.Announcer.Ready).Map(control);
        control.Get("/cluster", request => ClusterStatus.AnswerAsync(foundation.Node, request));
        services.Mode.Map(control);
    }

    // The node that the client reached has judged a relayed request, by the names that it goes by itself.
    private static void RefuseOtherSites(Listeners listeners, SiteCheck sites) =>
        listeners.Use(next => http => sites.Refuse(http.Request) is { } refusal && http.Features.Get<Relayed>() is null
            ? ControlGate.Open(_ => throw refusal)(http)
            : next(http));

    private static (string?, string?) NamesOf(int tag, string value) =>
        (new FixField(tag, value).Name, new FixField(tag, value).ValueName);
}
