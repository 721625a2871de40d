using Microsoft.AspNetCore.Routing;
using Tossup.Cluster;
using Tossup.Fix;
using Tossup.Operations;
using Tossup.Sandbox;
using Tossup.Venue;

namespace Tossup.Hosting;

/// <summary>An exchange whose ports are open. Each stage of its start is made from those before it.</summary>
internal sealed class RunningExchange(Foundation foundation, Services services, Listeners listeners, Shutdown shutdown)
    : IAsyncDisposable
{
    public OperatorLog Operator => foundation.Log;
    public Home Home => foundation.Home;
    public VenueSeat Seat => foundation.Seat;
    public TradingVenue Venue => Seat.Venue;
    public ClusterNode? Node => foundation.Node;
    public ControlDesk Desk => services.Desk;
    public ScenarioLoader Scenarios => services.Scenarios;
    public RequestLog Log => services.Traffic.Log;
    public ReadyFile Ready => services.Announcer.Ready!;
    public IEndpointRouteBuilder Routes => listeners.Routes;

    /// <summary>Null on a venue.</summary>
    public SandboxMode? Sandbox => services.Mode as SandboxMode;

    public static async Task<RunningExchange> StartAsync(TossupOptions options, CancellationToken cancellation)
    {
        var shutdown = new Shutdown();
        RunningExchange? running = null;
        try
        {
            shutdown.Add(() => running?.RecordStop());
            var foundation = Foundation.Open(options, shutdown.Own(new OperatorLog(options)), shutdown);
            var services = Services.Create(foundation, shutdown);
            ScenarioFile[] scenarios = await foundation.ReadScenariosAsync();
            if (foundation.Node is null) await services.Mode.OpenAsync(scenarios, cancellation);
            else services.Scenarios.Check(scenarios);

            Listeners listeners = await ListenAsync(foundation, services, shutdown, cancellation);
            running = new RunningExchange(foundation, services, listeners, shutdown);
            running.RecordStart();
            if (foundation.Node is ClusterNode node)
            {
                foundation.Seat.Attach(venue => new AccountWatch(venue, services.Announcer.RefreshAsync));
                node.Start(tookOver: () => services.Mode.TakeOverAsync(scenarios));
            }

            return running;
        }
        catch
        {
            await shutdown.DisposeAsync();
            throw;
        }
    }

    /// <summary>The sandbox, for a call that a venue refuses.</summary>
    public SandboxMode SandboxFor(SandboxOnly call) => Sandbox ?? throw call.Refuse();

    public ValueTask DisposeAsync() => shutdown.DisposeAsync();

    private static async Task<Listeners> ListenAsync(
        Foundation foundation, Services services, Shutdown shutdown, CancellationToken cancellation)
    {
        (TossupOptions options, OperatorLog log, Home home, ServerCertificate? certificate, VenueSeat seat, _) = foundation;
        Attached<FixGateway> fix = seat.Attach<FixGateway, FixCheckpoint>(
            (venue, saved) => Foundation.FromData(() => new FixGateway(venue, saved)), gateway => gateway.Checkpoint());
        Listeners listeners = shutdown.Own(new Listeners(options, fix, certificate, foundation.Node, seat.Venue.Meters, log));
        shutdown.Add(services.Mode.OnStopping);
        var exposure = new Exposure(options.BindAddress, IsEncrypted: certificate is not null);
        HttpPipeline.Build(listeners, foundation, services, exposure, shutdown);
        await services.Mode.OnReadyAsync();
        await listeners.StartAsync(cancellation);
        if (exposure.Warning is string warning) log.Warn(warning);

        await services.Announcer.BeginAsync(new ReadyFile(
            listeners.Origin, home.ControlToken, listeners.Host.ToString(), listeners.FixPorts, [], Environment.ProcessId,
            certificate?.PublicFile)
        {
            IsVenue = options.Venue,
        });
        shutdown.Add(home.Withdraw);
        return listeners;
    }

    private void RecordStart() => Operator.Record(new(
        Severity.Info,
        "start",
        $"serving {(Ready.IsVenue ? "a venue" : "a sandbox")} at {Ready.Origin}, from record {Venue.DurableSequence}",
        ("mode", Ready.IsVenue ? "venue" : "sandbox"),
        ("dialect", Venue.Dialect.Name()),
        ("rest", Ready.Rest),
        ("data", Venue.DataFolder),
        ("sequence", Venue.DurableSequence),
        ("pid", Environment.ProcessId)));

    private void RecordStop()
    {
        long sequence = Venue.DurableSequence;
        Operator.Record(new(Severity.Info, "stop", $"stopped at record {sequence}", ("sequence", sequence)));
    }
}
