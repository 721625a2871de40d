using Tossup.Engine;
using Tossup.Operations;
using Tossup.Venue;

namespace Tossup.Sandbox;

/// <summary>Moves a manual clock.</summary>
public sealed class ClockControl(VenueSeat seat)
{
    public async Task<Timestamp> AdvanceAsync(Func<Timestamp, Timestamp> target)
    {
        if (!seat.Venue.HasManualClock)
        {
            throw RefusalException.Conflict(
                "clock_not_manual", "the exchange runs on the real clock; start it with --clock manual");
        }

        return await seat.Venue.AdvanceClockAsync(target)
            ?? throw RefusalException.InvalidRequest(
                $"the clock is at {seat.Venue.Now}; it moves only forward, and stops at {Timestamp.EndOfTime}");
    }

    internal void Map(ControlRoutes routes) => routes.Post("/clock/advance", async request =>
    {
        Fields body = await request.ReadFieldsAsync("seconds", "to");
        Timestamp reached = await AdvanceAsync((body["seconds"], body["to"]) switch
        {
            (JsonInput seconds, null) => now => new Timestamp(now.UnixMicros + seconds.AsUnits(decimals: 6)),
            (null, JsonInput to) => to.AsTime,
            _ => throw body.Whole.Fault("give either \"seconds\" or \"to\""),
        });
        return json => json.WriteString("now", reached.ToString());
    });
}
