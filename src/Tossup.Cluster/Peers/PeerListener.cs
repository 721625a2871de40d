using System.Net.Sockets;

namespace Tossup.Cluster;

/// <summary>Takes calls from the other nodes. Nothing that a caller sends is read until it has shown the secret.</summary>
internal sealed class PeerListener(ClusterOptions options) : IAsyncDisposable
{
    private const int MostStrangers = 256;
    private static readonly TimeSpan TimeToGreet = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan AfterFailure = TimeSpan.FromMilliseconds(50);

    private readonly Socket _socket = options.Bind(options.Nodes[options.Self]);
    private readonly CancellationTokenSource _stop = new();
    private Task _accepting = Task.CompletedTask;
    private int _strangers;

    /// <summary>Answers a greeting, and owns the connection from then on unless it throws.</summary>
    public delegate Task Host(PeerConnection caller, Greeting greeting, CancellationToken stop);

    public void Start(Host host)
    {
        _socket.Listen();
        _accepting = AcceptAsync(host, _stop.Token);
    }

    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();
        await _accepting.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _socket.Dispose();
        _stop.Dispose();
    }

    private async Task AcceptAsync(Host host, CancellationToken stop)
    {
        while (true)
        {
            try
            {
                Socket accepted = await _socket.AcceptAsync(stop);
                _ = Task.Run(() => ReceiveAsync(accepted, host, stop), CancellationToken.None);
            }
            catch (SocketException)
            {
                await Task.Delay(AfterFailure, stop);
            }
        }
    }

    private async Task ReceiveAsync(Socket socket, Host host, CancellationToken stop)
    {
        PeerConnection? caller = null;
        try
        {
            caller = new PeerConnection(socket);
            await host(caller, await HearGreetingAsync(caller, stop), stop);
        }
        catch (Exception failure)
        {
            caller?.Dispose();
            socket.Dispose();
            if (!PeerConnection.IsBreak(failure)) options.Warn($"A call from another node failed: {failure.Message}");
        }
    }

    private async Task<Greeting> HearGreetingAsync(PeerConnection caller, CancellationToken stop)
    {
        try
        {
            if (Interlocked.Increment(ref _strangers) > MostStrangers) throw new IOException("Too many callers are waiting.");

            using var patience = CancellationTokenSource.CreateLinkedTokenSource(stop);
            patience.CancelAfter(TimeToGreet);
            await options.Secret.AnswerAsync(caller.Stream, patience.Token);
            return await caller.HearAsync(ClusterJson.Default.Greeting, patience.Token);
        }
        finally
        {
            Interlocked.Decrement(ref _strangers);
        }
    }
}
