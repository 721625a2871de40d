using System.Collections.Concurrent;
using System.Net.Sockets;
using System.Text.Json;
using Tossup.Fix;
using Tossup.Venue;
using Tossup.Wire.Tests.Fix;

namespace Tossup.Wire.Tests.Durability;

/// <summary>A maker bids over KalshiRT, while a taker sells over KalshiNR and a bot over REST.</summary>
[Slow]
public sealed class KillTests : IDisposable
{
    private const int Kills = 20;
    private const int BidsPerLife = 120;
    private const int BidsInFlight = 8;

    private readonly ServedFolder _server = new();
    private readonly Random _random = new(Seed: 1);
    private readonly List<FixReply> _makerHeard = [];
    private readonly List<FixReply> _takerHeard = [];
    private readonly ConcurrentQueue<JsonElement> _botHeard = [];
    private int _bids;
    private int _bidsAnswered;

    public void Dispose() => _server.Dispose();

    [Fact]
    public async Task Twenty_kills_under_load_lose_nothing_and_repeat_nothing()
    {
        await _server.StartAsync();
        using var maker = new QuickFixTrader(_server.Key("maker"), FixService.KalshiRT, flags: "");
        for (int life = 0; life < Kills; life++)
        {
            await LiveAndDieAsync(maker, life);

            // These wait in the maker's engine until the exchange asks for them.
            Bid(maker);
            await _server.StartAsync();
        }

        await maker.ConnectAsync(_server.Port(FixService.KalshiRT));
        maker.Sends("35=UOG|20131=1|20132=1");
        while (await maker.HearsNext() is var reply && reply[35] != "UOH") _makerHeard.Add(reply);

        Assert.Equal(0, (await _server.RunAsync("audit")).ExitCode);
        Assert.Empty(DataFolder.Verify(_server.Data).Audit.Violations);
        AllThatWasAcknowledgedIsStoredOnce();
        await TheMakerHeardEveryReportOnceAsync();
    }

    private static string Cell(JsonElement row, string column) => row.GetProperty(column).GetString()!;

    private async Task LiveAndDieAsync(QuickFixTrader maker, int life)
    {
        using FixTrader taker = await _server.LogOnAsync("taker");
        await maker.ConnectAsync(_server.Port(FixService.KalshiRT));
        TaskCompletionSource takerIsBusy = new(), botIsBusy = new();
        Task load = Task.WhenAll(
            Task.Run(() => SellOverFixAsync(taker, life, takerIsBusy)), Task.Run(() => SellOverRestAsync(life, botIsBusy)));
        await Task.WhenAll(takerIsBusy.Task, botIsBusy.Task).WaitAsync(TestExchange.Deadline);

        for (int last = _bids + _random.Next(BidsInFlight, BidsPerLife); _bids < last;)
        {
            if (_bids - _bidsAnswered < BidsInFlight) Bid(maker);
            else await HearAsync(maker);
        }

        _server.Kill();
        await Task.WhenAll(load, maker.Disconnected).WaitAsync(TestExchange.Deadline);
    }

    private void Bid(QuickFixTrader maker) => maker.Sends($"35=D|11=bid{_bids++}|38=3|40=2|44=40|54=1|55={FixTrader.Market}");

    private async Task HearAsync(QuickFixTrader maker)
    {
        _makerHeard.Add(await maker.HearsNext());
        if (_makerHeard[^1][150] == "A") _bidsAnswered++;
    }

    private async Task SellOverFixAsync(FixTrader taker, int life, TaskCompletionSource isBusy)
    {
        try
        {
            for (int number = 0; ; number++)
            {
                _takerHeard.Add(await taker.Sells($"ask{life}.{number}", 1, at: 40, "59=3").HearsNext());
                isBusy.TrySetResult();
            }
        }
        catch (Exception killed) when (killed is IOException or SocketException)
        {
            isBusy.TrySetException(killed);
        }
    }

    private async Task SellOverRestAsync(int life, TaskCompletionSource isBusy)
    {
        CommandResult result;
        for (int number = 0; (result = await _server.BotSellsAsync($"bot{life}.{number}")).ExitCode == 0; number++)
        {
            _botHeard.Enqueue(JsonElement.Parse(result.Output).GetProperty("order"));
            isBusy.TrySetResult();
        }

        isBusy.TrySetException(new IOException(result.Error));
    }

    private void AllThatWasAcknowledgedIsStoredOnce()
    {
        // Either throws if an order or a fill is there twice.
        var orders = _server.Export(ExportTable.Orders).ToDictionary(row => Cell(row, "client_order_id"));
        var fills = _server.Export(ExportTable.Fills).ToDictionary(row => (Cell(row, "trade_id"), Cell(row, "order_id")));

        Assert.All(_makerHeard.Concat(_takerHeard).Where(report => report[150] != "A"), report =>
        {
            Assert.Equal(report[37], Cell(orders[report[11]], "order_id"));
            if (report[150] == "F") Assert.Equal(report[32], Cell(fills[(report[880], report[37])], "quantity"));
        });
        Assert.All(_botHeard, order =>
        {
            JsonElement stored = orders[Cell(order, "client_order_id")];
            Assert.Equal(Cell(order, "order_id"), Cell(stored, "order_id"));
            if (Cell(order, "status") == "executed") Assert.Equal("1.00", Cell(stored, "filled"));
        });
        Assert.Equal(_bids, orders.Values.Count(row => Cell(row, "account") == "maker"));
        Assert.Equal(fills.Values.Count(row => Cell(row, "account") == "maker"), _makerHeard.Count(each => each[150] == "F"));
    }

    private async Task TheMakerHeardEveryReportOnceAsync()
    {
        using FixTrader dropCopy = await _server.LogOnAsync("maker", FixService.KalshiDC, key: 1);
        FixReply[] stored = (await dropCopy.AsksForReports("21001=1;0").HearsAll())[..^1];

        Assert.Equal(stored.Select(each => each[17]), _makerHeard.Where(each => each[150] != "A").Select(each => each[17]));
        Assert.Equal(
            Enumerable.Range(0, _bids).Select(number => $"bid{number}"),
            _makerHeard.Where(each => each[150] == "A").Select(each => each[11]));
        TestContext.Current.SendDiagnosticMessage(
            $"{_bids} bids, {stored.Length} reports, {_makerHeard.Count(each => each[43] == "Y")} resent, "
            + $"{_takerHeard.Count} FIX and {_botHeard.Count} REST asks");
    }
}
