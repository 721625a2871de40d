using System.Buffers;
using System.IO.Pipelines;
using System.Net.Security;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Connections.Features;
using Tossup.Cluster;
using Tossup.Fix;
using Tossup.Venue;

namespace Tossup.Hosting;

/// <summary>
/// Decides which node a FIX session runs on: this one for market data, and else the leader. A follower only carries the
/// bytes, so the leader sees a client leave when its node dies, and cancels on disconnect as it would for its own.
/// </summary>
internal sealed class FixRouter(ClusterNode node, Attached<FixGateway> gateway)
{
    // A deposed leader's last words are the rejects of what it could not commit, and a Logout.
    private static readonly TimeSpan ForLastWords = TimeSpan.FromMilliseconds(500);

    public async Task ServeAsync(ConnectionContext client, FixService service)
    {
        var search = new LeaderSearch(node);
        while (service != FixService.KalshiMD && await search.NextAsync() is { Leader: int leader })
        {
            if (leader == node.Options.Self || client.Features.Get<Relayed>() is not null) break;
            if (await node.RelayAsync(leader, service.ToString(), client.ConnectionClosed) is not SslStream relay) continue;

            await using (relay) await CarryAsync(client, relay, leader);
            return;
        }

        // With no leader in reach, this node's own gateway tells the client so.
        await gateway.Current.ServeAsync(client, service);
    }

    private async Task CarryAsync(ConnectionContext client, SslStream relay, int leader)
    {
        using var over = CancellationTokenSource.CreateLinkedTokenSource(
            client.Features.Get<IConnectionLifetimeNotificationFeature>()?.ConnectionClosedRequested ?? default);
        Task asking = AskAsync(client.Transport.Input, relay, over.Token);
        Task answering = AnswerAsync(client, relay, over.Token);
        Task deposed = AwaitDeposalAsync(leader, over.Token);
        await Task.WhenAny(answering, deposed);
        await over.CancelAsync();
        await Task.WhenAll(asking, answering, deposed).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    /// <summary>However the client's side ends, the leader is told, and answers by closing its own.</summary>
    private static async Task AskAsync(PipeReader client, SslStream relay, CancellationToken over)
    {
        await client.CopyToAsync(relay, over).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (!over.IsCancellationRequested) await relay.ShutdownAsync().WaitAsync(over);
    }

    /// <summary>The leader first speaks to accept a Logon or to hang up, so a client that hears from it may stay.</summary>
    private static async Task AnswerAsync(ConnectionContext client, SslStream relay, CancellationToken over)
    {
        byte[] first = new byte[1];
        int count = await relay.ReadAsync(first, over);
        client.Features.Get<IPass>()?.TryAdmit();
        client.Transport.Output.Write(first.AsSpan(0, count));
        await relay.CopyToAsync(client.Transport.Output, over);
    }

    private async Task AwaitDeposalAsync(int leader, CancellationToken over)
    {
        do
        {
            if (node.Reign is var reign && reign.Leader == leader) await reign.Ended.WaitAsync(over);
            await Task.Delay(ForLastWords, over);
        }
        while (node.Reign.Leader == leader);
    }
}
