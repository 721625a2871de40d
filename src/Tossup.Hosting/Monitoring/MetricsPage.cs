using Microsoft.AspNetCore.Http;
using Tossup.Cluster;
using Tossup.Engine;
using Tossup.Operations;
using Tossup.Venue;

namespace Tossup.Hosting;

/// <summary>
/// /metrics. It needs no token, so it holds only totals, and never names a member or a market. It waits for neither the
/// journal nor a leader, since it matters most when those have stopped.
/// </summary>
internal sealed class MetricsPage(VenueSeat seat, ClusterNode? node)
{
    public const string Path = "/metrics";

    private static readonly Protocol[] WithOrders = [Protocol.Rest, Protocol.Fix];

    private readonly DateTimeOffset _started = seat.Venue.WallClock.GetUtcNow();

    public Task ServeAsync(HttpContext http)
    {
        var page = new Exposition();
        TradingVenue venue = seat.Venue;
        AddTraffic(page, venue.Meters);
        AddStorage(page, venue);
        if (node is not null) AddCluster(page, node.Standing, node.Reign.Leader);
        AddProcess(page);
        http.Response.ContentType = Exposition.ContentType;
        return http.Response.WriteAsync(page.ToString());
    }

    private static void AddTraffic(Exposition page, Meters meters)
    {
        Protocol[] all = Enum.GetValues<Protocol>();
        page.Counter("tossup_orders_total", "New orders accepted.", Each(WithOrders, gateway => gateway.Orders));
        page.Counter(
            "tossup_rejects_total",
            "Requests, or entries of a batch, that were refused.",
            from protocol in all
            from reject in meters[protocol].Rejects.Read()
            select ($"{Label(protocol)},reason=\"{reject.Reason}\"", (double)reject.Count));
        page.Counter("tossup_trades_total", "Trades.", meters.Trades);
        double contracts = (double)meters.Traded.Hundredths / Quantity.HundredthsPerContract;
        page.Counter("tossup_traded_contracts_total", "Contracts traded.", contracts);
        page.Histogram(
            "tossup_reply_seconds",
            "From reading a request to answering it.",
            WithOrders.Select(protocol => (Label(protocol), meters[protocol].Replies)));
        page.Gauge("tossup_connections", "Connections that are open.", Each(all, gateway => gateway.Connections));
        page.Counter("tossup_connections_opened_total", "Connections accepted.", Each(all, gateway => gateway.ConnectionsOpened));

        IEnumerable<(string, double)> Each(Protocol[] protocols, Func<GatewayMeters, double> read) =>
            protocols.Select(protocol => (Label(protocol), read(meters[protocol])));
    }

    private static void AddStorage(Exposition page, TradingVenue venue)
    {
        page.Gauge("tossup_queue_depth", "Records that wait to become durable.", venue.QueueDepth);
        page.Histogram("tossup_flush_seconds", "The time to make one batch of records durable.", [("", venue.Meters.Flushes)]);
        page.Gauge("tossup_journal_sequence", "The number of the latest durable record.", venue.DurableSequence);

        // A leader that has lost its place fails too, but its node opens another venue by itself.
        bool hasFailed = venue.Failure is not (null or VenueUnavailableException);
        page.Gauge("tossup_journal_failed", "1 if trading has stopped here until a restart.", hasFailed ? 1 : 0);
        page.Gauge("tossup_history_lag_records", "Durable records that the history has yet to take.", venue.History.Backlog);
        if (FreeBytesIn(venue.DataFolder) is long free) page.Gauge("tossup_data_free_bytes", "Room for the data folder.", free);
    }

    private static void AddCluster(Exposition page, Standing own, int? leader)
    {
        page.Gauge(
            "tossup_cluster_role",
            "1 for the role that this node has.",
            from role in Enum.GetValues<Role>()
            select ($"role=\"{role.ToString().ToLowerInvariant()}\"", role == own.Role ? 1.0 : 0));
        page.Gauge("tossup_cluster_term", "Raft's term, which rises with each election.", own.Term);
        page.Gauge("tossup_cluster_has_leader", "1 if this node knows of a leader.", leader is null ? 0 : 1);
    }

    private void AddProcess(Exposition page)
    {
        page.Gauge("tossup_start_time_seconds", "When this exchange started, since 1970.", _started.ToUnixTimeSeconds());
        page.Gauge("process_resident_memory_bytes", "The memory that the process holds.", Environment.WorkingSet);
        page.Gauge("process_heap_bytes", "The managed heap after the last collection.", GC.GetGCMemoryInfo().HeapSizeBytes);
        page.Counter("process_cpu_seconds_total", "Processor time used.", Environment.CpuUsage.TotalTime.TotalSeconds);
    }

    private static string Label(Protocol protocol) => $"protocol=\"{protocol.Word()}\"";

    private static long? FreeBytesIn(string? folder)
    {
        try
        {
            return folder is null ? null : new DriveInfo(folder).AvailableFreeSpace;
        }
        catch (Exception unknown) when (unknown is IOException or UnauthorizedAccessException or ArgumentException)
        {
            // A failed disk or a network share must not cost the other figures.
            return null;
        }
    }
}
