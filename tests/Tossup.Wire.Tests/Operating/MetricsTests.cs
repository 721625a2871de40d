using System.Diagnostics;
using System.Text.RegularExpressions;
using Tossup.Venue;
using Tossup.Wire.Tests.Fix;
using Tossup.Wire.Tests.Rest;
using static Tossup.Wire.Tests.Rest.Trading;

namespace Tossup.Wire.Tests.Operating;

public sealed class MetricsTests : FixStory
{
    [Fact]
    public async Task Orders_count_on_their_protocol_and_a_trade_counts_once_and_a_reset_takes_nothing_back()
    {
        await Exchange.Server.SetBookAsync(Heat, yes: [(0.10m, 5)], no: []);
        await Exchange.ShouldMeasure(("orders_total{protocol=rest}", 0), ("orders_total{protocol=fix}", 0), ("trades_total", 0));

        await Exchange.Rest("alice").PostAsync($"{V2}/batched", Batch(Order(), Order())).ShouldBe(201);
        await (await LogOn("bob")).Sells("a", 12.5m, at: 40).Buys("b", 1, at: 5).CancelsBuy("b", "c").HearsAll();
        await Exchange.Server.ResetAsync();

        await Exchange.ShouldMeasure(
            ("orders_total{protocol=rest}", 2),
            ("orders_total{protocol=fix}", 2),
            ("trades_total", 2),
            ("traded_contracts_total", 12.5));
    }

    [Fact]
    public async Task Rejects_count_by_a_reason_that_is_never_a_clients_text()
    {
        string dear = Order(""" "count": "900000" """);
        await Exchange.Rest("alice").PostAsync($"{V2}/batched", Batch(dear, Order(), dear));
        await Exchange.Anonymous.GetAsync("/markets/MYWORDS").ShouldBe(404);
        await (await LogOn("bob")).Buys("a", 900_000, at: 40).Sends("35=MYWORDS").HearsAll();
        await (await LogOn("alice")).Sends("35=5|58=MYWORDS").IsLoggedOut();
        FixTrader stranger = Connect();
        stranger.SenderCompID = "MYWORDS";
        await stranger.LogsOn(LogonFields).HangsUp();

        await Exchange.ShouldMeasure(
            ("rejects_total{protocol=rest,reason=insufficient_balance}", 2),
            ("rejects_total{protocol=rest,reason=not_found}", 1),
            ("rejects_total{protocol=fix,reason=insufficient_balance}", 1),
            ("rejects_total{protocol=fix,reason=invalid_message}", 1),
            ("rejects_total{protocol=fix,reason=logon_refused}", 1),
            ("orders_total{protocol=rest}", 1),
            ("orders_total{protocol=fix}", 0));
        Assert.DoesNotMatch("(?i)mywords|alice|bob|highny", await Exchange.MetricsTextAsync());
    }

    [Fact]
    public async Task Replies_flushes_and_connections_are_counted_and_the_queues_drain()
    {
        FixTrader bob = await LogOn("bob");
        Dictionary<string, double> before = await Exchange.MetricsAsync();

        (await bob.Buys("a", 1, at: 5).HearsNext()).ShouldHave("150=0");
        await Exchange.Rest("alice").Bids(1, at: 0.05m);

        await Exchange.ShouldMeasure(
            ("reply_seconds_count{protocol=rest}", 1),
            ("reply_seconds_count{protocol=fix}", 2),
            ("reply_seconds_bucket{protocol=fix,le=+Inf}", 2),
            ("flush_seconds_count", before["flush_seconds_count"] + 2),
            ("journal_sequence", before["journal_sequence"] + 2),
            ("connections{protocol=fix}", 1),
            ("queue_depth", 0),
            ("history_lag_records", 0),
            ("journal_failed", 0));
        bob.Dispose();
        await Exchange.ShouldMeasure(("connections{protocol=fix}", 0), ("connections_opened_total{protocol=fix}", 1));
    }

    [Fact]
    [InProcess]
    public async Task Records_that_wait_are_the_queue_and_a_failed_journal_still_shows_its_figures()
    {
        Exchange.Venue.Note("x"u8);
        Exchange.Venue.Note("x"u8);
        await Exchange.ShouldMeasure(("queue_depth", 2));

        using (var replica = new Replica(Exchange.Server.Running.Seat)) replica.Fail(new IOException("The disk is gone."));

        await Exchange.ShouldMeasure(("journal_failed", 1));
    }

    [Fact]
    public async Task The_manual_describes_every_metric()
    {
        string manual = await File.ReadAllTextAsync(Checkout.PathOf("docs/venue.md"));

        MatchCollection families = Regex.Matches(await Exchange.MetricsTextAsync(), @"# TYPE (\w+)");

        Assert.NotEmpty(families);
        Assert.All(families, family => Assert.Contains($"`{family.Groups[1]}`", manual));
    }

    [Fact]
    [InProcess]
    public void A_duration_counts_in_each_bucket_that_holds_it_and_allocates_nothing()
    {
        var times = new Histogram();
        long minuteAgo = Stopwatch.GetTimestamp() - (60 * Stopwatch.Frequency);
        times.RecordSince(minuteAgo);

        long before = GC.GetAllocatedBytesForCurrentThread();
        times.RecordSince(minuteAgo, times: 2);
        long allocated = GC.GetAllocatedBytesForCurrentThread() - before;

        // It has yet to begin, so it is shorter than any bound however slow this machine is.
        times.RecordSince(Stopwatch.GetTimestamp() + (3600 * Stopwatch.Frequency));

        Assert.Equal(0, allocated);
        Assert.All(times.Cumulative(), bucket => Assert.Equal(bucket.Bound is null ? 4 : 1, bucket.Count));
    }
}
