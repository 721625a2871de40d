using Tossup.Cluster;
using Tossup.Operations;
using Tossup.Venue;

namespace Tossup.Hosting;

/// <summary>The files and the state of an exchange, opened and not yet served.</summary>
/// <param name="Certificate">Null without TLS.</param>
/// <param name="Node">Null outside a cluster.</param>
internal sealed record Foundation(
    TossupOptions Options, OperatorLog Log, Home Home, ServerCertificate? Certificate, VenueSeat Seat, ClusterNode? Node)
{
    public static Foundation Open(TossupOptions options, OperatorLog log, Shutdown shutdown)
    {
        VenueOptions venueOptions = VenueSetup.Read(options, log);
        ClusterOptions? cluster = ClusterSetup.Read(options, log.OfCluster);
        shutdown.Add(() => cluster?.Secret.Dispose());

        var home = new Home(options.HomeFolder, options.HasPrivateReadyFile, cluster?.Secret.ControlToken);
        shutdown.Add(home.Dispose);
        log.Secrets = home.Secrets;
        ServerCertificate? certificate = ServerCertificate.For(options, home.TlsFolder);
        shutdown.Add(() => certificate?.Dispose());

        ClusterNode? node = null;
        if (cluster is not null) venueOptions = venueOptions with { AwaitCluster = () => node!.SynchronizeAsync() };
        VenueSeat seat = shutdown.Own(new VenueSeat(FromData(() => TradingVenue.Open(venueOptions))));
        if (cluster is not null) node = shutdown.Own(FromData(() => new ClusterNode(seat, cluster)));
        return new Foundation(options, log, home, certificate, seat, node);
    }

    /// <summary>Opens something that the data folder holds.</summary>
    public static TPart FromData<TPart>(Func<TPart> open)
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

    /// <summary>None, with a notice, if the data folder already holds an exchange.</summary>
    public async Task<ScenarioFile[]> ReadScenariosAsync()
    {
        if (await Seat.Venue.IsEmptyAsync()) return [.. Options.Scenarios.Select(scenario => scenario.Read())];

        string isFull = $"{Options.DataFolder} already holds an exchange";
        if (Options.ReplayFile is not null) Log.Notice($"{isFull}, so the replay is ignored");
        if (Options.Scenarios.Count > 0) Log.Notice($"{isFull}, so the scenario is ignored; `tossup scenario add` adds to it");
        return [];
    }
}
