using Tossup.Operations;
using Tossup.Sandbox;

namespace Tossup.Hosting;

public sealed partial class TossupServer
{
    private CheckpointDesk Checkpoints => Running.SandboxFor(SandboxOnly.Checkpoints).Checkpoints;

    /// <summary>Remembers the whole exchange as it is now, and returns an id to revert to. Refused with a data folder.</summary>
    public Task<string> CheckpointAsync(CancellationToken cancellationToken = default) =>
        CallAsync(() => Checkpoints.TakeAsync(), cancellationToken);

    /// <summary>
    /// Restores the exchange, with its ids and history, as often as you like. It discards later checkpoints, and closes
    /// every FIX and WebSocket connection. A manual clock goes back too. A real one goes on, and what fell due happens.
    /// </summary>
    public Task RevertAsync(string checkpoint, CancellationToken cancellationToken = default) =>
        CallAsync(() => Checkpoints.RevertAsync(checkpoint), cancellationToken);

    /// <summary>Starts the exchange afresh from its scenarios, and discards every checkpoint.</summary>
    public Task ResetAsync(CancellationToken cancellationToken = default) =>
        CallAsync(() => Checkpoints.ResetAsync(), cancellationToken);
}
