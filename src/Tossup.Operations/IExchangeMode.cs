namespace Tossup.Operations;

/// <summary>What differs between a sandbox and a venue: how it is filled, and the control routes that only one has.</summary>
public interface IExchangeMode
{
    /// <summary>Starts a single node, and fills it if it is empty.</summary>
    Task OpenAsync(IReadOnlyList<ScenarioFile> files, CancellationToken cancellation);

    /// <summary>Does the same for a node of a cluster, each time that it becomes the leader.</summary>
    Task TakeOverAsync(IReadOnlyList<ScenarioFile> files);

    void Map(ControlRoutes routes);

    /// <summary>Called when every gateway has been made, just before the ports open.</summary>
    Task OnReadyAsync();

    /// <summary>Called just before the ports close, which waits for every request that is under way.</summary>
    void OnStopping();
}
