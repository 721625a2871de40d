namespace Tossup.Venue;

/// <summary>What one exchange counts for its operator. Each venue of a seat has the same, so a revert resets nothing.</summary>
public sealed class Meters
{
    private readonly GatewayMeters[] _gateways = [new(), new(), new()];
    private long _trades;
    private long _tradedHundredths;

    /// <summary>From handing a batch to the journal until it is durable, which in a cluster is on a majority.</summary>
    public Histogram Flushes { get; } = new();

    public long Trades => Volatile.Read(ref _trades);
    public Quantity Traded => new(Volatile.Read(ref _tradedHundredths));

    public GatewayMeters this[Protocol protocol] => _gateways[(int)protocol];

    /// <summary>Only under the sequencer's lock.</summary>
    internal void CountTrades(EventSpan events)
    {
        foreach (Event happened in events)
        {
            if (happened.Kind != EventKind.OrderFilled || !happened.Filled.Fill.IsTaker) continue;

            _trades++;
            _tradedHundredths += happened.Filled.Fill.Quantity.Hundredths;
        }
    }
}

/// <summary>The figures of one protocol.</summary>
public sealed class GatewayMeters
{
    private long _orders;
    private long _opened;
    private long _open;

    /// <summary>From reading a request until its answer is handed to the socket.</summary>
    public Histogram Replies { get; } = new();
    public RejectCounts Rejects { get; } = new();

    /// <summary>The new orders that the engine has accepted.</summary>
    public long Orders => Volatile.Read(ref _orders);
    public long ConnectionsOpened => Volatile.Read(ref _opened);
    public long Connections => Volatile.Read(ref _open);

    /// <summary>Counts a connection as open for as long as it is being served.</summary>
    public async Task CountConnectionAsync(Func<Task> serve)
    {
        Interlocked.Increment(ref _opened);
        Interlocked.Increment(ref _open);
        try
        {
            await serve();
        }
        finally
        {
            Interlocked.Decrement(ref _open);
        }
    }

    /// <summary>Only under the sequencer's lock.</summary>
    internal void CountOrder() => _orders++;
}
