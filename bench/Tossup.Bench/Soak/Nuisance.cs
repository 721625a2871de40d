using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Text;

namespace Tossup.Bench;

internal enum Manner
{
    /// <summary>Stops reading once it has been answered.</summary>
    Deaf,

    /// <summary>Sends nothing more, as when a machine dies. It reads only to learn when the exchange closes.</summary>
    Silent,

    /// <summary>Resets its connection, every other time before it is answered, and comes straight back.</summary>
    Hasty,
}

/// <summary>A few clients that misbehave in one way, again and again.</summary>
/// <param name="answer">What shows that the exchange took the opening as meant. Null if nothing is to come.</param>
/// <param name="openings">One for each client: what it sends on connecting.</param>
internal sealed class Nuisance(string name, int port, Manner manner, string? answer, params Func<byte[]>[] openings)
{
    // Longer than any of the exchange's own timeouts.
    private static readonly TimeSpan LongestStay = TimeSpan.FromSeconds(240);
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(100);

    private readonly Lock _lock = new();
    private int _connections;
    private int _answered;
    private int _closed;
    private TimeSpan _longest;

    public Task RunAsync(CancellationToken over) => Task.WhenAll(openings.Select(opening => PesterAsync(opening, over)));

    public void Report(Table table)
    {
        if (answer is not null && _answered == 0) throw new InvalidDataException($"\"{name}\" was never answered with {answer}.");

        string[] outcome = manner == Manner.Hasty ? [] : [$"{_closed:N0}", Figure.Of(_longest)];
        table.Row([name, $"{openings.Length}", $"{_connections:N0}", .. outcome]);
    }

    private async Task PesterAsync(Func<byte[]> opening, CancellationToken over)
    {
        // The first visit is always seen through, so that even the shortest run shows that the opening works.
        for (int visit = 0; visit == 0 || !over.IsCancellationRequested; visit++)
        {
            using (var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { LingerState = new(enable: true, seconds: 0) })
            {
                if (manner == Manner.Deaf) socket.ReceiveBufferSize = 4096;
                using var patience = new CancellationTokenSource(ServerProcess.Patience);
                await socket.ConnectAsync(IPAddress.Loopback, port, patience.Token);
                Interlocked.Increment(ref _connections);
                await socket.SendAsync(opening(), patience.Token);
                if (answer is not null && (manner != Manner.Hasty || visit % 2 == 0)) await HearAsync(socket, patience.Token);
                if (manner != Manner.Hasty) await StayAsync(socket, over);
            }

            await Task.Delay(Pause, over).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private async Task HearAsync(Socket socket, CancellationToken patience)
    {
        byte[] heard = new byte[1024];
        int length = 0;
        while (length < heard.Length && await socket.ReceiveAsync(heard.AsMemory(length), patience) is > 0 and int count)
        {
            if (!Encoding.Latin1.GetString(heard, 0, length += count).Contains(answer!, StringComparison.Ordinal)) continue;

            Interlocked.Increment(ref _answered);
            return;
        }
    }

    private async Task StayAsync(Socket socket, CancellationToken over)
    {
        var stayed = Stopwatch.StartNew();
        bool isClosed = false;
        while (!isClosed && stayed.Elapsed < LongestStay && !over.IsCancellationRequested)
        {
            await Task.Delay(5 * Pause, over).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            isClosed = socket.Poll(0, SelectMode.SelectError) || (manner == Manner.Silent && HasEnded(socket));
        }

        lock (_lock) (_closed, _longest) = (_closed + (isClosed ? 1 : 0), stayed.Elapsed > _longest ? stayed.Elapsed : _longest);
    }

    private static bool HasEnded(Socket socket)
    {
        Span<byte> ignored = stackalloc byte[4096];
        while (socket.Poll(0, SelectMode.SelectRead))
        {
            if (socket.Receive(ignored, SocketFlags.None, out _) == 0) return true;
        }

        return false;
    }
}
