using System.Net;
using Tossup.Fix;
using Tossup.Venue;
using Tossup.Wire.Tests.Fix;

namespace Tossup.Wire.Tests.Durability;

[Slow]
public sealed class FullDiskTests : IDisposable
{
    private const int Block = 512;

    private readonly ServedFolder _server = new();

    public void Dispose() => _server.Dispose();

    [Fact]
    public async Task A_journal_that_cannot_grow_acknowledges_nothing_more_and_keeps_all_that_it_did()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no limit on the size of a process's files.");
        await StartWithRoomForAsync(bytes: 8192);
        using FixTrader taker = await _server.LogOnAsync("taker"), maker = await _server.LogOnAsync("maker", FixService.KalshiRT);
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        Assert.Equal(HttpStatusCode.OK, (await http.GetAsync(_server.Health)).StatusCode);

        List<string> acknowledged = [];
        while (await taker.Buys($"o{acknowledged.Count}", 1, at: 5).HearsNext() is var report && report[150] == "0")
        {
            acknowledged.Add(report[37]);
            Assert.InRange(acknowledged.Count, 1, 1000);
        }

        taker.Heard[^1].ShouldHave("150=8|103=99|58=EXCHANGE_UNAVAILABLE");
        await taker.CancelsBuy("o0", "x").Hears("35=9|58=EXCHANGE_UNAVAILABLE");
        await maker.Buys("late", 1, at: 5).IsDisconnected();
        Assert.Contains("503", (await _server.BotSellsAsync("late")).Error, StringComparison.Ordinal);
        Assert.Equal(HttpStatusCode.ServiceUnavailable, (await http.GetAsync(_server.Health)).StatusCode);
        Assert.Contains(".journal may grow no larger", (await _server.StopAsync()).Error, StringComparison.Ordinal);

        await _server.StartAsync();
        Assert.NotEmpty(acknowledged);
        Assert.Equal(acknowledged, _server.Export(ExportTable.Orders).Select(row => row.GetProperty("order_id").GetString()));
        Assert.Equal(0, (await _server.RunAsync("audit")).ExitCode);
        using FixTrader again = await _server.LogOnAsync("taker");
        await again.CancelsBuy("o0", "x").Hears("150=4");
    }

    [Fact]
    public async Task With_thousands_in_flight_each_is_answered_once_and_exactly_the_acknowledged_are_kept()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no limit on the size of a process's files.");
        await StartWithRoomForAsync(bytes: 200_000);
        using FixTrader taker = await _server.LogOnAsync("taker");
        string[] ids = [.. Enumerable.Range(0, 3000).Select(number => $"o{number}")];

        taker.SendsBytes([.. ids.SelectMany(id => taker.Frame(taker.Order(id, 1, 1, 1)))]);

        FixReply[] reports = await taker.Hears([.. ids.Select(id => $"11={id}")]);
        FixReply[] accepted = [.. reports.TakeWhile(report => report[150] == "0")];
        Assert.InRange(accepted.Length, 1, ids.Length - 1);
        Assert.All(reports[accepted.Length..], report => report.ShouldHave("150=8|58=EXCHANGE_UNAVAILABLE"));
        await _server.StopAsync();
        Assert.Equal(
            accepted.Select(report => report[37]),
            _server.Export(ExportTable.Orders).Select(row => row.GetProperty("order_id").GetString()));
    }

    private async Task StartWithRoomForAsync(int bytes)
    {
        // The limit is on every file. Long heartbeats make the journal by far the largest, so that it is the one to fail.
        await _server.StartAsync();
        using (FixTrader padder = await _server.LogOnAsync("maker", FixService.KalshiRT))
        {
            for (int sent = 0; sent < 80; sent++) await padder.Sends($"35=1|112={new string('x', 60_000)}").HearsNext();
        }

        await _server.StopAsync();
        long blocks = (new FileInfo(Path.Combine(_server.Data, "00000001.journal")).Length + bytes) / Block;

        // The runtime keeps compiled code in a file too, unless it is told not to.
        await _server.StartAsync(
            "sh", "-c", $"trap '' XFSZ; ulimit -f {blocks}; export DOTNET_EnableWriteXorExecute=0; exec \"$@\"", "sh");
    }
}
