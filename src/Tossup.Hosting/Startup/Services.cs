using Tossup.Api;
using Tossup.Fix;
using Tossup.Operations;
using Tossup.Sandbox;
using Tossup.Venue;

namespace Tossup.Hosting;

/// <summary>What the control API and <see cref="TossupServer"/> both call.</summary>
internal sealed record Services(
    ControlDesk Desk, ScenarioLoader Scenarios, TrafficRecorder Traffic, Announcer Announcer, IExchangeMode Mode)
{
    public static Services Create(Foundation foundation, Shutdown shutdown)
    {
        (TossupOptions options, OperatorLog log, Home home, _, VenueSeat seat, _) = foundation;
        Dialect dialect = seat.Venue.Dialect;
        var scenarios = new ScenarioLoader(
            seat, home.Keys, options.Venue ? new VenueScenarioRules() : new SandboxScenarioRules(dialect));
        var announcer = new Announcer(home, scenarios, log);
        RefusalPrinter? printer = log.Refusals is { } print
            ? shutdown.Own(new RefusalPrinter(print, home.Secrets, options.WallClock))
            : null;
        var traffic = new TrafficRecorder(home.Secrets, printer);
        IExchangeMode mode = options.Venue
            ? new VenueMode(seat, scenarios, traffic, log.Notice)
            : new SandboxMode(seat, scenarios, traffic, new SandboxOptions
            {
                MessageKinds = [.. KalshiApi.MessageKinds(dialect), .. FixGateway.MessageKinds],
                SendsCentFields = KalshiApi.SendsCentFields(dialect),
                ReplayFile = options.ReplayFile,
                ReplaySpeed = options.ReplaySpeed,
                Notify = log.Notice,
                Reverted = announcer.RefreshAsync,
            });
        return new Services(new ControlDesk(seat), scenarios, traffic, announcer, mode);
    }
}
