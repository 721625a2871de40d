using System.Net;
using Tossup.Api;
using Tossup.Cluster;
using Tossup.Engine;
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

    // Each is set by StartAsync, and nobody is given an exchange whose start failed.
    public Home Home { get; private set; } = null!;
    public VenueSeat Seat { get; private set; } = null!;
    public CheckpointDesk Checkpoints { get; private set; } = null!;
    public ControlDesk Desk { get; private set; } = null!;
    public BookDesk Books { get; private set; } = null!;
    public ScenarioLoader Scenarios { get; private set; } = null!;
    public Attached<Wiretap> Tap { get; private set; } = null!;
    public RequestLog Log { get; private set; } = null!;
    public ReadyFile Ready { get; private set; } = null!;

    public Attached<Replayer>? Replayer { get; private set; }
    public ClusterNode? Node { get; private set; }
    public TradingVenue Venue => Seat.Venue;

    public async Task StartAsync(CancellationToken cancellation)
    {
        VenueOptions venueOptions = CheckOptions();
        ClusterOptions? cluster = ClusterSetup.Read(options, Notify);
        OnStop(() => cluster?.Secret.Dispose());
        Home = new Home(options.HomeFolder, options.HasPrivateReadyFile, cluster?.Secret.ControlToken);
        OnStop(Home.Dispose);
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

        StartWiretap();
        var listeners = new Listeners(options, Seat.Attach(venue => FromData(() => new FixGateway(venue))), certificate, Node);
        _stops.Push(listeners.DisposeAsync);
        OnStop(() => Tap.Current.Faults.Clear());
        listeners.Routes.MapKalshiApi(Seat);
        var gate = new ControlGate(Home.ControlToken);
        var control = new ControlRoutes(listeners.Routes, gate);
        new ControlApi(Seat, Desk, Scenarios).Map(control);
        Books = new BookDesk(Seat);
        Books.Map(control);
        new FaultRoutes(Tap).Map(control);
        new TrafficRoutes(Tap, Log, NamesOf).Map(control);

        // Whatever a reset must restore is attached to the seat above this line.
        Checkpoints = new CheckpointDesk(Seat, await Seat.CheckpointAsync(), reverted: AnnounceAgainAsync);
        Checkpoints.Map(control);
        new ViewRoutes(Seat, Checkpoints, () => Ready is null ? null : new(Ready.FixPorts, Ready.Accounts, Ready.CertificateFile))
            .Map(control);
        control.Get("/cluster", request => ClusterStatus.AnswerAsync(Node, request));
        if (Node is not null) StartRouter(Node, listeners);
        listeners.Use(new StandIn(Seat, gate).Before);
        listeners.Routes.MapConsole();
        await listeners.StartAsync(cancellation);
        if (!IPAddress.IsLoopback(options.BindAddress))
        {
            string caveat = certificate is null ? ", and nothing is encrypted without --tls" : "";
            Notify($"other machines can reach {options.BindAddress}{caveat}");
        }

        Ready = new ReadyFile(
            listeners.Origin, Home.ControlToken, listeners.Host.ToString(), listeners.FixPorts, [], Environment.ProcessId,
            certificate?.PublicFile);
        Scenarios.AccountsAdded = AnnounceAgainAsync;
        await AnnounceAsync();
        OnStop(Home.Withdraw);
        if (Node is null) return;

        Seat.Attach(venue => new AccountWatch(venue, AnnounceAgainAsync));
        Node.Start(tookOver: async () =>
        {
            await FillAsync(scenarios, CancellationToken.None);
            HouseTrader.EmployAt(Venue);
        });
    }

    public void Notify(string line) => options.OnNotice?.Invoke(line);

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

    private VenueOptions CheckOptions()
    {
        if (!Dialects.TryParse(options.Dialect, out Dialect dialect))
        {
            string known = string.Join(" or ", Enum.GetValues<Dialect>().Select(Dialects.Name));
            throw Invalid($"there is no dialect {Wording.Quote(options.Dialect)}; use {known}");
        }

        if (options.Port is < 0 or > IPEndPoint.MaxPort || options.FixPort < 0 || options.FixPort > Listeners.HighestFixPort)
        {
            throw Invalid($"every port must be from 0 to {IPEndPoint.MaxPort}");
        }

        if (options.Start < DateTimeOffset.UnixEpoch || options.Start > Timestamp.EndOfTime.Utc)
        {
            throw Invalid("the start must be from 1970 to 9000");
        }

        if (options.ReplaySpeed != 1 && options.ReplayFile is null) throw Invalid("a speed needs a replay");
        if (options.ReplaySpeed is not (>= Replay.Slowest and <= Replay.Fastest))
        {
            throw Invalid($"the speed must be from {Replay.Slowest} to {Replay.Fastest}");
        }

        if (options.DataFolder is "" || options.HomeFolder is "") throw Invalid("a folder's name cannot be empty");

        return new VenueOptions
        {
            Dialect = dialect,
            ManualClock = options.ManualClock,
            Start = options.Start is DateTimeOffset start ? Timestamp.From(start) : null,
            Seed = (ulong?)options.Seed,
            DataFolder = options.DataFolder,
            WallClock = options.WallClock,
            Warn = Notify,
        };

        static TossupException Invalid(string message) => new("invalid_option", message);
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

    private void StartWiretap()
    {
        var secrets = new Secrets(Home.ControlToken);
        RefusalPrinter? printer = options.OnRefusal is null ? null : new(options.OnRefusal, secrets, options.WallClock);
        if (printer is not null) _stops.Push(printer.DisposeAsync);

        var run = new RunRecord(secrets, printer);
        (Log, Tap) = (run.Log, Wiretap.Attach(Seat, run, [.. KalshiApi.MessageKinds(Venue.Dialect), .. FixGateway.MessageKinds]));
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

        if (options.ReplayFile is not null) Notify($"{options.DataFolder} already holds an exchange, so the replay is ignored");
        if (options.Scenarios.Count > 0)
        {
            Notify(
                $"{options.DataFolder} already holds an exchange, so the scenario is ignored; `tossup scenario add` adds to it");
        }

        return [];
    }

    private async Task FillAsync(ScenarioFile[] scenarios, CancellationToken cancellation)
    {
        if (!await Venue.IsEmptyAsync()) return;

        Recording? recording = options.ReplayFile is string path ? Recording.Survey(path, cancellation) : null;
        foreach (string notice in await Scenarios.FillAsync(scenarios)) Notify(notice);
        if (recording is not null) Replayer = await Replay.StartAsync(recording, options.ReplaySpeed, Seat, Scenarios, Notify);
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
            Notify(error.Message);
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
