using System.Diagnostics;
using System.Net;
using System.Text;
using Tossup.Fix.Load;

namespace Tossup.Bench;

/// <summary>One well-behaved client on each protocol. Each keeps its connection, and fails at the first refusal.</summary>
internal sealed class HonestClients : IDisposable
{
    private const int FixBurst = 100;
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(100);

    private readonly Signer _signer;
    private readonly FixDriver _fix;
    private readonly HttpConnection _rest;
    private readonly Subscriber _book;
    private readonly Latencies _fixTimes = new();
    private readonly Latencies _restTimes = new();
    private long _fixRequests;
    private long _restRequests;
    private long _frames;
    private Task[] _running = [];

    /// <param name="warmUp">Requests to send first, to fill the exchange's memory of finished orders.</param>
    public HonestClients(SoakedVenue venue, int warmUp)
    {
        ServerProcess server = venue.Exchange.Process;
        var flow = new OrderFlow(Mix.Quoting, SoakedVenue.BusyMarket, LoadScenario.Customer);
        _signer = venue.NewSigner();
        _fix = new FixDriver(server, venue.Exchange.FixPort("KalshiNR"), _signer, flow, trades: true);
        _fix.Run(new Pace(warmUp, FixThroughput.InFlight));
        (_rest, _book) = (new HttpConnection(server.Port), new Subscriber(server.Port));
        _book.Open(_signer.HeaderLines("GET", Subscriber.Path));
        _book.Subscribe(SoakedVenue.BusyMarket);
    }

    public bool HasFailed => _running.Any(client => client.IsFaulted);

    public Task RunAsync(CancellationToken over) =>
        Task.WhenAll(_running = [Repeat(QuoteOverFix, over), Repeat(OrderOverRest, over), FollowBookAsync(over)]);

    public void Report(Table table)
    {
        table.Row([$"FIX, quotes and cancels in bursts of {FixBurst}", $"{_fixRequests:N0}", .. Cells(_fixTimes)]);
        table.Row(["REST, signed orders", $"{_restRequests:N0}", .. Cells(_restTimes)]);
        table.Row("WebSocket, the book with no gap in `seq`", $"{_frames:N0}");

        static string[] Cells(Latencies times) => [Figure.Of(times.Median), Figure.Of(times.At(99)), Figure.Of(times.At(100))];
    }

    public void Dispose()
    {
        _fix.Dispose();
        _rest.Dispose();
        _book.Dispose();
    }

    private static Task Repeat(Action step, CancellationToken over) => Task.Factory.StartNew(
        () =>
        {
            do step();
            while (!over.WaitHandle.WaitOne(Pause));
        },
        TaskCreationOptions.LongRunning);

    private void QuoteOverFix() => _fixRequests += _fix.Run(new Pace(FixBurst, FixBurst), _fixTimes.Record).Requests;

    private void OrderOverRest()
    {
        byte[] order = HttpConnection.Post(RestDriver.Path, _signer.HeaderLines("POST", RestDriver.Path), Encoding.UTF8.GetBytes(
            $$"""
            {"ticker":"{{LoadScenario.MarketOf(1)}}","side":"bid","count":"1.00","price":"0.45",
             "time_in_force":"immediate_or_cancel","self_trade_prevention_type":"taker_at_cross"}
            """));
        long start = Stopwatch.GetTimestamp();
        _rest.Send(order);
        _rest.Receive(HttpStatusCode.Created);
        _restTimes.Record(Stopwatch.GetElapsedTime(start));
        _restRequests++;
    }

    private async Task FollowBookAsync(CancellationToken over)
    {
        // However short the run, it sees the snapshot and a first change.
        await _book.ReadUpToAsync(2).WaitAsync(ServerProcess.Patience, CancellationToken.None);
        try
        {
            for (_frames = 2; ; _frames++) await _book.ReadUpToAsync(_frames + 1).WaitAsync(ServerProcess.Patience, over);
        }
        catch (OperationCanceledException)
        {
            // The soak is over.
        }
    }
}
