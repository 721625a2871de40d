using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;
using Tossup.Api;
using Tossup.Cluster;
using Tossup.Fix;
using Tossup.Fix.Client;
using Tossup.Sandbox;
using Tossup.Venue;
using Tossup.WebConsole;

namespace Tossup.Hosting;

/// <summary>Starts the parts of an exchange in order, and stops those that started in the opposite order.</summary>
internal sealed class RunningExchange(TossupOptions options) : IAsyncDisposable
{
    private readonly Stack<Func<ValueTask>> _stops = [];
    private readonly SemaphoreSlim _announcing = new(1);
    private Recording? _recording;

    public OperatorLog Operator { get; } = new(options);

    // Each is set by StartAsync, and nobody is given an exchange whose start failed.
    public Home Home { get; private set; } = null!;
    public VenueSeat Seat { get; private set; } = null!;
    public CheckpointDesk Checkpoints { get; private set; } = null!;
    public ControlDesk Desk { get; private set; } = null!;
    public BookDesk Books { get; private set; } = null!;
    public ScenarioLoader Scenarios { get; private set; } = null!;
    public Attached<Wiretap> Tap { get; private set; } = null!;
    public RequestLog Log { get; private set; } = null!;
    public IEndpointRouteBuilder Routes { get; private set; } = null!;
    public ReadyFile Ready { get; private set; } = null!;

    public Attached<Replayer>? Replayer { get; private set; }
    public ClusterNode? Node { get; private set; }
    public TradingVenue Venue => Seat.Venue;

    public async Task StartAsync(CancellationToken cancellation)
    {
        VenueOptions venueOptions = VenueSetup.Read(options, Operator);
        ClusterOptions? cluster = ClusterSetup.Read(options, Operator.OfCluster);
        OnStop(RecordStop);
        _stops.Push(Operator.DisposeAsync);
        OnStop(() => cluster?.Secret.Dispose());
        Home = new Home(options.HomeFolder, options.HasPrivateReadyFile, cluster?.Secret.ControlToken);
        OnStop(Home.Dispose);
        Operator.Secrets = new Secrets(Home.ControlToken);
        ServerCertificate? certificate = ServerCertificate.For(options, Home.TlsFolder);
        OnStop(() => certificate?.Dispose());
        if (cluster is not null) venueOptions = venueOptions with { AwaitCluster = () => Node!.SynchronizeAsync() };
        Seat = new VenueSeat(FromData(() => TradingVenue.Open(venueOptions)));
        _stops.Push(Seat.DisposeAsync);
        Desk = new ControlDesk(Seat);
        Scenarios = new ScenarioLoader(Seat, Home.Keys);
        ScenarioFile[] scenarios = await ReadScenariosAsync();
        if (cluster is null)
        {
            await FillAsync(scenarios, cancellation);
            Seat.Attach(HouseTrader.EmployAt);
        }
        else
        {
            Scenarios.Check(scenarios);
            Node = FromData(() => new ClusterNode(Seat, cluster));
            _stops.Push(Node.DisposeAsync);
        }

        StartWiretap(Operator.Secrets);
        Attached<FixGateway> fix = Seat.Attach(venue => FromData(() => new FixGateway(venue)));
        var listeners = new Listeners(options, fix, certificate, Node, Venue.Meters, Operator);
        _stops.Push(listeners.DisposeAsync);
        OnStop(() => Tap.Current.Faults.Clear());
        Routes = listeners.Routes;
        listeners.Routes.MapKalshiApi(Seat);
        var gate = new ControlGate(Home.ControlToken);
        var control = new ControlRoutes(listeners.Routes, gate);
        new ControlApi(Seat, Desk, Scenarios).Map(control);
        Books = new BookDesk(Seat);
        Books.Map(control);
        new FaultRoutes(Tap).Map(control);
        new TrafficRoutes(Tap, Log, NamesOf).Map(control);

        // Whatever a reset must restore is attached to the seat above this line.
        Checkpoint start = await Seat.CheckpointAsync();
        Checkpoints = new CheckpointDesk(
            Seat, () => Venue.HasManualClock ? Seat.RevertAsync(start) : StartAfreshAsync(scenarios), AnnounceAgainAsync);
        Checkpoints.Map(control);
        new ViewRoutes(Seat, Checkpoints, () => Ready is null ? null : new(Ready.FixPorts, Ready.Accounts, Ready.CertificateFile))
            .Map(control);
        control.Get("/cluster", request => ClusterStatus.AnswerAsync(Node, request));
        var exposure = new Exposure(options.BindAddress, IsEncrypted: certificate is not null);
        RefuseOtherSites(listeners, exposure);
        if (Node is not null) StartRouter(Node, listeners);
        if (options.Venue) listeners.Use(new ControlRecord(Operator).Before);
        listeners.Routes.MapGet(MetricsPage.Path, new MetricsPage(Seat, Node).ServeAsync);
        listeners.Use(new StandIn(Seat, gate).Before);
        listeners.Routes.MapConsole();
        await listeners.StartAsync(cancellation);
        if (exposure.Warning is string warning) Operator.Warn(warning);

        Ready = new ReadyFile(
            listeners.Origin, Home.ControlToken, listeners.Host.ToString(), listeners.FixPorts, [], Environment.ProcessId,
            certificate?.PublicFile)
        {
            IsVenue = options.Venue,
        };
        Scenarios.AccountsAdded = AnnounceAgainAsync;
        await AnnounceAsync();
        OnStop(Home.Withdraw);
        RecordStart();
        if (Node is null) return;

        Seat.Attach(venue => new AccountWatch(venue, AnnounceAgainAsync));
        Node.Start(tookOver: async () =>
        {
            await FillAsync(scenarios, CancellationToken.None);
            HouseTrader.EmployAt(Venue);
        });
    }

    public async ValueTask DisposeAsync()
    {
        if (!_stops.TryPop(out Func<ValueTask>? stop)) return;

        try
        {
            await stop();
        }
        finally
        {
            await DisposeAsync();
        }
    }

    private static TPart FromData<TPart>(Func<TPart> open)
    {
        try
        {
            return open();
        }
        catch (DataFolderException error)
        {
            throw new TossupException("data_unusable", error.Message, error);
        }
    }

    private static (string?, string?) NamesOf(int tag, string value) =>
        (new FixField(tag, value).Name, new FixField(tag, value).ValueName);

    private void RecordStart() => Operator.Record(new(
        Severity.Info,
        "start",
        $"serving {(options.Venue ? "a venue" : "a sandbox")} at {Ready.Origin}, from record {Venue.DurableSequence}",
        ("mode", options.Venue ? "venue" : "sandbox"),
        ("dialect", options.Dialect),
        ("rest", Ready.Rest),
        ("data", Venue.DataFolder),
        ("sequence", Venue.DurableSequence),
        ("pid", Environment.ProcessId)));

    private void RecordStop()
    {
        if (Ready is null) return;

        long sequence = Venue.DurableSequence;
        Operator.Record(new(Severity.Info, "stop", $"stopped at record {sequence}", ("sequence", sequence)));
    }

    private void StartWiretap(Secrets secrets)
    {
        RefusalPrinter? printer = Operator.Refusals is { } print ? new(print, secrets, options.WallClock) : null;
        if (printer is not null) _stops.Push(printer.DisposeAsync);

        var run = new RunRecord(secrets, printer, KalshiApi.SendsCentFields(Venue.Dialect));
        (Log, Tap) = (run.Log, Wiretap.Attach(Seat, run, [.. KalshiApi.MessageKinds(Venue.Dialect), .. FixGateway.MessageKinds]));
    }

    private void RefuseOtherSites(Listeners listeners, Exposure exposure)
    {
        var sites = new SiteCheck(options.AllowedHosts, exposure.HasAnyName);
        // The node that the client reached has judged a relayed request, by the names that it goes by itself.
        listeners.Use(next => http => sites.Refuse(http.Request) is { } refusal && http.Features.Get<Relayed>() is null
            ? ControlGate.Open(_ => throw refusal)(http)
            : next(http));
    }

    private void StartRouter(ClusterNode node, Listeners listeners)
    {
        var router = new HttpRouter(node, Seat);
        OnStop(router.Dispose);
        listeners.Use(router.Before);
    }

    private async Task<ScenarioFile[]> ReadScenariosAsync()
    {
        if (await Venue.IsEmptyAsync()) return [.. options.Scenarios.Select(scenario => scenario.Read())];

        string isFull = $"{options.DataFolder} already holds an exchange";
        if (options.ReplayFile is not null) Operator.Notice($"{isFull}, so the replay is ignored");
        if (options.Scenarios.Count > 0)
        {
            Operator.Notice($"{isFull}, so the scenario is ignored; `tossup scenario add` adds to it");
        }

        return [];
    }

    private async Task FillAsync(ScenarioFile[] scenarios, CancellationToken cancellation)
    {
        if (!await Venue.IsEmptyAsync()) return;

        _recording = options.ReplayFile is string path ? Recording.Survey(path, cancellation) : null;
        await LoadAsync(scenarios, Operator.Notice);
        if (_recording is null) return;

        Replayer = Replay.Attach(_recording, options.ReplaySpeed, Seat, Operator.Notice);
        await Replayer.Current.PlayOpeningAsync(Venue);
    }

    private async Task LoadAsync(ScenarioFile[] scenarios, Action<string> notify)
    {
        foreach (string notice in await Scenarios.FillAsync(scenarios)) notify(notice);
        if (_recording is null) return;

        foreach (string notice in await Replay.ListMarketsAsync(_recording, Venue, Scenarios)) notify(notice);
    }

    /// <summary>A real clock cannot go back, so the scenario is loaded again, and its times count from now.</summary>
    private async Task StartAfreshAsync(ScenarioFile[] scenarios)
    {
        await Seat.RestartAsync(() =>
        {
            Log.MarkRevertedAfter(0);
            return LoadAsync(scenarios, notify: _ => { });
        });
        if (Replayer is not null) await Replayer.Current.PlayOpeningAsync(Venue);
    }

    private async Task AnnounceAsync()
    {
        await _announcing.WaitAsync();
        try
        {
            Ready = Ready with { Accounts = await Scenarios.ListAccountsAsync() };
            Home.Announce(Ready);
        }
        finally
        {
            _announcing.Release();
        }
    }

    /// <summary>The accounts have changed by now, so a file that cannot be written must not make that look refused.</summary>
    private async Task AnnounceAgainAsync()
    {
        try
        {
            await AnnounceAsync();
        }
        catch (TossupException error)
        {
            Operator.Warn(error.Message);
        }
        catch (VenueUnavailableException)
        {
            // Its successor, if it has one, announces them.
        }
    }

    private void OnStop(Action stop) => _stops.Push(() =>
    {
        stop();
        return ValueTask.CompletedTask;
    });
}
