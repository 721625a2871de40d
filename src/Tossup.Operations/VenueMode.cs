using System.Text.Json;
using Microsoft.AspNetCore.Http;
using Tossup.Venue;

namespace Tossup.Operations;

/// <summary>A real market. It runs no sandbox code, and says why to whoever makes a sandbox's call.</summary>
public sealed class VenueMode : IExchangeMode
{
    private readonly VenueSeat _seat;
    private readonly ScenarioLoader _scenarios;
    private readonly Action<string> _notify;

    public VenueMode(VenueSeat seat, ScenarioLoader scenarios, TrafficRecorder traffic, Action<string> notify)
    {
        _seat = seat;
        _scenarios = scenarios;
        _notify = notify;
        seat.Attach(venue => venue.Tap = new RefusalTap(venue, traffic));
    }

    public Task OpenAsync(IReadOnlyList<ScenarioFile> files, CancellationToken cancellation) => TakeOverAsync(files);

    public async Task TakeOverAsync(IReadOnlyList<ScenarioFile> files)
    {
        if (!await _seat.Venue.IsEmptyAsync()) return;

        foreach (string notice in await _scenarios.FillAsync(files)) _notify(notice);
    }

    public void Map(ControlRoutes routes)
    {
        routes.Post("/clock/advance", SandboxOnly.Clock.Answer);
        routes.Post("/checkpoints", SandboxOnly.Checkpoints.Answer);
        routes.Post("/checkpoints/{id}/revert", SandboxOnly.Checkpoints.Answer);
        routes.Post("/reset", SandboxOnly.Checkpoints.Answer);
        routes.Get("/console/checkpoints", SandboxOnly.Checkpoints.Answer);
        routes.Put("/markets/{ticker}/book", SandboxOnly.House.Answer);
        routes.Post("/orders/{id}/fill", SandboxOnly.House.Answer);
        routes.Get("/report", SandboxOnly.Report.Answer);
        routes.Post("/faults", SandboxOnly.Faults.Answer);

        // It is true that there are none, and a test's clean-up may ask.
        routes.Get("/faults", _ => Task.FromResult<Action<Utf8JsonWriter>>(json => json.WriteStrings("faults", [])));
        routes.Delete("/faults", ClearFaultsAsync);
    }

    public Task OnReadyAsync() => Task.CompletedTask;

    public void OnStopping() { }

    private static async Task<Action<Utf8JsonWriter>> ClearFaultsAsync(HttpRequest request)
    {
        await request.ReadFieldsAsync();
        return json => json.WriteNumber("cleared", 0);
    }
}
