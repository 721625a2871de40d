using Tossup.Engine;
using Tossup.Venue;

namespace Tossup.Sandbox;

/// <summary>
/// An instant on both clocks. Time has passed when it has on either, so a test may wait for it or move a manual clock.
/// </summary>
internal readonly record struct Moment(Timestamp Exchange, Timestamp Wall)
{
    public static Moment Now(TradingVenue venue) => new(venue.Now, Timestamp.From(venue.WallClock.GetUtcNow()));

    public TimeSpan Since(Moment earlier) => TimeSpan.FromMicroseconds(
        Math.Max(Exchange.UnixMicros - earlier.Exchange.UnixMicros, Wall.UnixMicros - earlier.Wall.UnixMicros));
}
