using System.Collections.Concurrent;
using System.Net.Sockets;
using System.Text.Json;
using Tossup.Fix;
using Tossup.Venue;
using Tossup.Wire.Tests.Fix;
using static Tossup.Wire.Tests.Cluster.ClusterStory;
using static Tossup.Wire.Tests.Cluster.ServedCluster;

namespace Tossup.Wire.Tests.Cluster;

/// <summary>A maker and a taker trade over FIX, and a bot over REST. Each tries the next node when it is let down.</summary>
[Collection(nameof(ClusterStory))]
[Slow]
public sealed class FailoverTests : IDisposable
{
    private const int Kills = 4;
    private const int InFlight = 16;

    // Enough for the leader to be filling one batch while it replicates another.
    private const int Burst = 400;

    private readonly ServedCluster _cluster = new();
    private readonly CancellationTokenSource _enough = new();
    private readonly ConcurrentQueue<FixReply> _makerHeard = [];
    private readonly ConcurrentQueue<FixReply> _takerHeard = [];
    private readonly ConcurrentQueue<JsonElement> _botHeard = [];
    private Task _load = Task.CompletedTask;

    public void Dispose()
    {
        _enough.Cancel();
        _cluster.Dispose();
        _enough.Dispose();
    }

    [Fact]
    public async Task Kills_a_pause_and_a_partition_under_load_lose_nothing_and_repeat_nothing()
    {
        await _cluster.StartAsync();
        _load = Task.WhenAll(
            Task.Run(() => TradeOverFixAsync("maker", side: 1, _makerHeard)),
            Task.Run(() => TradeOverFixAsync("taker", side: 2, _takerHeard)),
            Task.Run(SellOverRestAsync));
        for (int kill = 0; kill < Kills; kill++)
        {
            int killed = await BusyLeaderAsync();
            _cluster[killed].Kill();
            await BusyLeaderAsync(Others(killed));
            await _cluster.StartAsync(killed);
        }

        int paused = await BusyLeaderAsync();
        _cluster[paused].Signal("STOP");
        await _cluster.LeaderAsync(Others(paused));
        _cluster[paused].Signal("CONT");

        int isolated = await BusyLeaderAsync();
        _cluster.Isolate(isolated);
        CommandResult unheard = await _cluster[isolated].BotSellsAsync("unheard");
        await BusyLeaderAsync(Others(isolated));
        _cluster.Mend();

        await BusyLeaderAsync();
        await _enough.CancelAsync();
        await _load.WaitAsync(TestExchange.Deadline);
        await _cluster.AgreeAsync();
        Assert.Contains("503", unheard.Error, StringComparison.Ordinal);
        Assert.All(All, EveryAcknowledgedOrderIsStoredOnce);
        await DropCopyHasEveryReportAsync();
    }

    private static string Cell(JsonElement row, string column) => row.GetProperty(column).GetString()!;

    private static bool IsAcknowledgement(FixReply reply) => reply[35] == "8" && reply[150] != "8";

    /// <summary>Returns once every client has had more orders acknowledged.</summary>
    private async Task<int> BusyLeaderAsync(params int[] among)
    {
        (int maker, int taker, int bot) = (_makerHeard.Count, _takerHeard.Count, _botHeard.Count);
        await UntilAsync(
            () => _load.IsCompleted
                || (_makerHeard.Count > maker + 100 && _takerHeard.Count > taker + 100 && _botHeard.Count > bot),
            "trading goes on");
        if (_load.IsCompleted) await _load;
        return await _cluster.LeaderAsync(among);
    }

    private async Task TradeOverFixAsync(string account, int side, ConcurrentQueue<FixReply> heard)
    {
        TestKey key = _cluster[0].Key(account);
        for (int life = side; !_enough.IsCancellationRequested; life++)
        {
            try
            {
                int port = _cluster[life % All.Length].Port(FixService.KalshiNR);
                using var trader = new FixTrader(key, port, FixService.KalshiNR, TimeProvider.System);
                if ((await trader.LogsOn("98=0|108=3|141=Y|1137=9|21011=Y").HearsNext())[35] != "A") continue;

                for (int round = 0; !_enough.IsCancellationRequested; round++)
                {
                    IEnumerable<string> orders = Enumerable.Range(0, round % 8 == 1 ? Burst : InFlight).Select(
                        number => trader.Order($"{account}{life}.{round}.{number}", side, 0.01m, 40, side == 2 ? "59=3" : ""));
                    trader.SendsBytes([.. orders.SelectMany(order => trader.Frame(order))]);

                    // Whatever comes before the connection ends counts, not only a whole round.
                    trader.Sends("35=1|112=round");
                    while (await trader.HearsNext() is var reply && reply[112] != "round")
                    {
                        if (IsAcknowledgement(reply)) heard.Enqueue(reply);
                        else if (reply[35] == "8") reply.ShouldHave("58=EXCHANGE_UNAVAILABLE");
                    }
                }
            }
            catch (Exception letDown) when (letDown is IOException or SocketException)
            {
                // Its node, or the leader behind it, has gone.
            }
        }
    }

    private async Task SellOverRestAsync()
    {
        for (int number = 0; !_enough.IsCancellationRequested; number++)
        {
            CommandResult result = await _cluster[number % All.Length].BotSellsAsync($"bot{number}");
            if (result.ExitCode == 0) _botHeard.Enqueue(JsonElement.Parse(result.Output).GetProperty("order"));
            else Assert.Matches("503|does not answer|there is no", result.Error);
        }
    }

    private void EveryAcknowledgedOrderIsStoredOnce(int node)
    {
        Assert.Empty(DataFolder.Verify(_cluster[node].Data).Audit.Violations);

        // Either throws if an order or a fill is there twice.
        var orders = _cluster[node].Export(ExportTable.Orders).ToDictionary(row => Cell(row, "client_order_id"));
        var fills = _cluster[node].Export(ExportTable.Fills).ToDictionary(row => (Cell(row, "trade_id"), Cell(row, "order_id")));

        Assert.DoesNotContain("unheard", orders.Keys);
        Assert.All(_botHeard, order =>
            Assert.Equal(Cell(order, "order_id"), Cell(orders[Cell(order, "client_order_id")], "order_id")));
        Assert.All(_makerHeard.Concat(_takerHeard), report =>
        {
            Assert.Equal(report[37], Cell(orders[report[11]], "order_id"));
            if (report[150] == "F") Assert.Equal(report[32], Cell(fills[(report[880], report[37])], "quantity"));
        });
    }

    private async Task DropCopyHasEveryReportAsync()
    {
        string[] stored = [];
        await UntilAsync(async () => (stored = await TryReadDropCopyAsync()) is not [], "the drop copy is read to its end");
        string[] heard = [.. _makerHeard.Select(report => report[17])];

        // The drop copy's ExecIDs rise, which its client checks. So the maker's did too, from one leader to the next.
        Assert.Equal(heard, stored.Intersect(heard));
        TestContext.Current.SendDiagnosticMessage(
            $"{heard.Length} of {stored.Length} maker's reports heard, {_takerHeard.Count} taker's, {_botHeard.Count} on REST");
    }

    /// <summary>Nothing if the session is cut short: on a busy machine a node can lose sight of its leader at any time.</summary>
    private async Task<string[]> TryReadDropCopyAsync()
    {
        try
        {
            using var dropCopy = new FixTrader(
                _cluster[2].Key("maker", 1), _cluster[2].Port(FixService.KalshiDC), FixService.KalshiDC, TimeProvider.System);
            if ((await dropCopy.LogsOn("98=0|108=300|141=Y|1137=9|21011=Y").HearsNext())[35] != "A") return [];

            return [.. (await dropCopy.AsksForReports("21001=1;0").HearsAll())[..^1].Select(report => report[17])];
        }
        catch (Exception cut) when (cut is IOException or SocketException)
        {
            TestContext.Current.SendDiagnosticMessage($"The drop copy was cut short: {cut.Message}");
            return [];
        }
    }
}
