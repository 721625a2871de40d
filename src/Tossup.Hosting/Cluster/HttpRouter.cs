using Microsoft.AspNetCore.Http;
using Tossup.Api;
using Tossup.Cluster;
using Tossup.Operations;
using Tossup.Venue;

namespace Tossup.Hosting;

/// <summary>Decides which node answers an HTTP request: this one for market data and feeds, and else the leader.</summary>
internal sealed class HttpRouter(ClusterNode node, VenueSeat seat) : IDisposable
{
    private static readonly RequestDelegate Refuse = ControlGate.Open(_ => throw ControlGate.Unavailable());

    private readonly HttpRelay _relay = new(node);

    public RequestDelegate Before(RequestDelegate here) => http => http.Request.Path switch
    {
        { Value: "/healthz" } when node.Reign.Leader is null => Refuse(http),
        { Value: ControlRoutes.Prefix + "/cluster" or ControlRoutes.Prefix + "/audit" } => here(http),
        var path when path.StartsWithSegments("/trade-api/ws") => OpenFeedAsync(http, here),
        _ when KalshiApi.IsPublicRead(http) => ReadMarketDataAsync(http, here),
        var path when path.StartsWithSegments("/trade-api") || path.StartsWithSegments(ControlRoutes.Prefix) =>
            AskLeaderAsync(http, here),
        _ => here(http),
    };

    public void Dispose() => _relay.Dispose();

    /// <summary>Its key may have been made a moment ago, on another node.</summary>
    private async Task OpenFeedAsync(HttpContext http, RequestDelegate here)
    {
        await node.SynchronizeAsync();
        await here(http);
    }

    /// <summary>With no leader to ask, the last that was committed is better than nothing.</summary>
    private async Task ReadMarketDataAsync(HttpContext http, RequestDelegate here)
    {
        bool isCurrent = await node.SynchronizeAsync();
        if (!isCurrent && await TryRelayAsync(http, node.Reign)) return;

        bool hasExchange = seat.Venue.Directory.MemberCount > 0;
        await (hasExchange ? here(http) : AskLeaderAsync(http, here));
    }

    private async Task AskLeaderAsync(HttpContext http, RequestDelegate here)
    {
        var search = new LeaderSearch(node);
        while (await search.NextAsync() is Reign reign)
        {
            if (await TryRelayAsync(http, reign)) return;

            // A write finds out by itself that the lead is lost, since no majority takes it. A read has to ask.
            if (reign.Leader == node.Options.Self && (!HttpMethods.IsGet(http.Request.Method) || await node.SynchronizeAsync()))
            {
                await here(http);
                return;
            }
        }

        await Refuse(http);
    }

    /// <summary>False if the request has not left this node.</summary>
    private async Task<bool> TryRelayAsync(HttpContext http, Reign reign)
    {
        bool isRelayed = http.Features.Get<Relayed>() is not null;
        if (isRelayed || reign.Leader is not int leader || leader == node.Options.Self) return false;

        RelayOutcome outcome = await _relay.SendAsync(http, leader, reign.Ended);
        if (outcome == RelayOutcome.InDoubt) await Refuse(http);
        // The leader has checked the signature or the token.
        bool isProven = outcome == RelayOutcome.Answered && http.Response.StatusCode < StatusCodes.Status300MultipleChoices;
        if (isProven && !KalshiApi.IsPublicRead(http)) http.Features.Get<IPass>()?.TryAdmit();
        return outcome != RelayOutcome.NotSent;
    }
}
