using System.Diagnostics;
using Tossup.Fix.Load;

namespace Tossup.Bench;

/// <summary>The load of <c>tossup bench</c>, logged on to Tossup or to a peer.</summary>
internal sealed class FixDriver : IDisposable
{
    private readonly FixLoad _load;
    private readonly bool _trades;

    /// <param name="trades">Whether the server is an exchange, where a tenth of the requests must trade.</param>
    public FixDriver(ServerProcess server, int port, Signer signer, OrderFlow flow, bool trades)
    {
        (Server, _trades, _load) = (server, trades, new FixLoad(flow));
        _load.LogOn(ServerProcess.Host, port, signer.Id, signer.Key);
    }

    public ServerProcess Server { get; }

    public static void CheckTrades(LoadResult result)
    {
        if (Math.Abs(result.Trades - ((double)result.Requests / OrderFlow.Cycle)) < 1) return;
        throw new InvalidDataException($"{result.Trades} of {result.Requests} requests traded, which is not a tenth.");
    }

    public void WarmUp(TimeSpan time, int inFlight)
    {
        for (var spent = Stopwatch.StartNew(); spent.Elapsed < time;) Run(new Pace(10 * inFlight, inFlight));
    }

    /// <inheritdoc cref="FixLoad.Run"/>
    public LoadResult Run(Pace pace, Action<TimeSpan>? answered = null)
    {
        LoadResult result = _load.Run(pace, answered);
        if (_trades) CheckTrades(result);
        return result;
    }

    public Latencies Time(Pace pace)
    {
        var latencies = new Latencies();
        Run(pace, latencies.Record);
        return latencies;
    }

    public void Dispose() => _load.Dispose();
}
