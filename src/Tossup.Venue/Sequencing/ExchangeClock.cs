namespace Tossup.Venue;

/// <summary>The time of markets, expiry, order groups and rate limits. Any thread may read it.</summary>
internal sealed class ExchangeClock
{
    private readonly TimeProvider _wall;
    private readonly long _leadMicros;
    private long _manualMicros;

    /// <param name="stored">The time of the last stored record, if there is one. The clock never starts before it.</param>
    public ExchangeClock(VenueOptions options, Timestamp? stored)
    {
        (_wall, IsManual) = (options.WallClock, options.ManualClock);
        Timestamp wall = Timestamp.From(_wall.GetUtcNow());
        Timestamp start = IsManual && stored is Timestamp stopped
            ? stopped
            : Timestamp.Max(options.Start ?? wall, stored ?? default);
        (_manualMicros, _leadMicros) = (start.UnixMicros, start.UnixMicros - wall.UnixMicros);
    }

    public bool IsManual { get; }

    public Timestamp Now =>
        new(IsManual ? Volatile.Read(ref _manualMicros) : Timestamp.From(_wall.GetUtcNow()).UnixMicros + _leadMicros);

    public void MoveTo(Timestamp time) => Volatile.Write(ref _manualMicros, time.UnixMicros);
}
