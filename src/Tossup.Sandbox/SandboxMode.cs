using Tossup.Operations;
using Tossup.Venue;

namespace Tossup.Sandbox;

/// <summary>All that is made up or can be taken back: the house, a replay, faults, checkpoints and the report.</summary>
public sealed class SandboxMode : IExchangeMode
{
    private readonly VenueSeat _seat;
    private readonly ScenarioLoader _scenarios;
    private readonly RequestLog _log;
    private readonly SandboxOptions _options;
    private readonly Attached<Wiretap> _tap;
    private IReadOnlyList<ScenarioFile> _files = [];
    private Recording? _recording;
    private Attached<Replayer>? _replayer;
    private Checkpoint? _start;

    public SandboxMode(VenueSeat seat, ScenarioLoader scenarios, TrafficRecorder traffic, SandboxOptions options)
    {
        _seat = seat;
        _scenarios = scenarios;
        _log = traffic.Log;
        _options = options;
        _tap = Wiretap.Attach(seat, new RunRecord(traffic, options.SendsCentFields), options.MessageKinds);
        Clock = new ClockControl(seat);
        Books = new BookDesk(seat);
        Checkpoints = new CheckpointDesk(seat, ResetAsync, options.Reverted);
    }

    public ClockControl Clock { get; }
    public BookDesk Books { get; }
    public CheckpointDesk Checkpoints { get; }
    public FaultBoard Faults => _tap.Current.Faults;

    /// <summary>Null if nothing is being replayed.</summary>
    public (long Played, long Frames)? ReplayProgress => _replayer?.Current.Progress;

    /// <param name="includeReverted">Whether it covers what a revert has taken back.</param>
    public Task<Report> ReportAsync(bool includeReverted) => _tap.Current.ReportAsync(includeReverted);

    public async Task OpenAsync(IReadOnlyList<ScenarioFile> files, CancellationToken cancellation)
    {
        await FillAsync(files, cancellation);
        _seat.Attach(HouseTrader.EmployAt);
    }

    public async Task TakeOverAsync(IReadOnlyList<ScenarioFile> files)
    {
        await FillAsync(files, CancellationToken.None);
        HouseTrader.EmployAt(_seat.Venue);
    }

    public void Map(ControlRoutes routes)
    {
        Clock.Map(routes);
        Books.Map(routes);
        Checkpoints.Map(routes);
        new FaultRoutes(_tap).Map(routes);
        new ReportRoutes(_tap).Map(routes);
    }

    public async Task OnReadyAsync()
    {
        if (!_seat.Venue.IsDurable && _seat.Venue.HasManualClock) _start = await _seat.CheckpointAsync();
    }

    /// <summary>A stalled or delayed request would hold up the stop.</summary>
    public void OnStopping() => Faults.Clear();

    private async Task FillAsync(IReadOnlyList<ScenarioFile> files, CancellationToken cancellation)
    {
        if (!await _seat.Venue.IsEmptyAsync()) return;

        _files = files;
        _recording = _options.ReplayFile is string path ? Recording.Survey(path, cancellation) : null;
        await LoadAsync(_options.Notify);
        if (_recording is null) return;

        _replayer = Replay.Attach(_recording, _options.ReplaySpeed, _seat, _options.Notify);
        await _replayer.Current.PlayOpeningAsync(_seat.Venue);
    }

    private async Task LoadAsync(Action<string> notify)
    {
        foreach (string notice in await _scenarios.FillAsync(_files)) notify(notice);
        if (_recording is null) return;

        foreach (string notice in await Replay.ListMarketsAsync(_recording, _seat.Venue, _scenarios)) notify(notice);
    }

    private Task ResetAsync() => _start is null ? StartAfreshAsync() : _seat.RevertAsync(_start);

    /// <summary>A real clock cannot go back, so the scenario is loaded again, and its times count from now.</summary>
    private async Task StartAfreshAsync()
    {
        await _seat.RestartAsync(() =>
        {
            _log.MarkRevertedAfter(0);
            return LoadAsync(notify: _ => { });
        });
        if (_replayer is not null) await _replayer.Current.PlayOpeningAsync(_seat.Venue);
    }
}
