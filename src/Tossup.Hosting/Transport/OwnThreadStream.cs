using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net.Sockets;
using System.Runtime.CompilerServices;
using Tossup.Venue;

namespace Tossup.Hosting;

/// <summary>
/// Reads a socket on a thread of its own, and lets the reader go on there. A request then wakes the very thread that
/// answers it, where an asynchronous read wakes one thread to wake another. A canceled read is the last.
/// </summary>
internal sealed class OwnThreadStream : NetworkStream, INotifyCompletion, IArrivals
{
    // Shutting a socket down does not wake its reader on every system.
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan ShortestWait = TimeSpan.FromMilliseconds(1);

    // Beyond a few for each core, threads gain nothing, and a flood of connections must not become a flood of them.
    private static readonly SemaphoreSlim Allowance = new(4 * Environment.ProcessorCount);

    private readonly BlockingCollection<Action> _arrivals = [];
    private readonly Thread _thread;

    private OwnThreadStream(Socket socket)
        : base(socket)
    {
        _thread = new Thread(Run) { Name = "Tossup FIX", IsBackground = true };
        _thread.UnsafeStart();
    }

    // With GetAwaiter, these make "await this" move the caller to the stream's thread.
    public bool IsCompleted => Thread.CurrentThread == _thread;

    /// <summary>An ordinary stream if too many have threads already.</summary>
    public static NetworkStream IfAllowed(Socket socket)
    {
        if (!Allowance.Wait(0)) return new NetworkStream(socket);

        try
        {
            return new OwnThreadStream(socket);
        }
        catch
        {
            Allowance.Release();
            throw;
        }
    }

    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
    {
        await this;
        try
        {
            using CancellationTokenRegistration waker = cancellationToken.UnsafeRegister(Wake, Socket);
            while (!cancellationToken.IsCancellationRequested)
            {
                bool isReadable = Socket.Poll(LongestWait, SelectMode.SelectRead);
                if (isReadable && !cancellationToken.IsCancellationRequested) return Read(buffer.Span);
            }
        }
        catch (Exception closed) when (closed is SocketException or ObjectDisposedException)
        {
            throw new IOException("The connection was closed.", closed);
        }

        throw new OperationCanceledException(cancellationToken);
    }

    public bool ComeBefore(Task rival)
    {
        if (Thread.CurrentThread != _thread) return false;
        try
        {
            for (TimeSpan wait = TimeSpan.Zero; !Socket.Poll(wait, SelectMode.SelectRead); wait = ShortestWait)
            {
                if (rival.IsCompleted) return false;
            }

            return true;
        }
        catch (Exception closed) when (closed is SocketException or ObjectDisposedException)
        {
            return false;
        }
    }

    public OwnThreadStream GetAwaiter() => this;

    public void OnCompleted(Action continuation) => _arrivals.Add(continuation);

    public void GetResult() => Debug.Assert(IsCompleted);

    protected override void Dispose(bool disposing)
    {
        if (disposing) _arrivals.CompleteAdding();
        base.Dispose(disposing);
    }

    private static void Wake(object? socket)
    {
        try
        {
            ((Socket)socket!).Shutdown(SocketShutdown.Receive);
        }
        catch (Exception closed) when (closed is SocketException or ObjectDisposedException)
        {
            // That has woken the reader too.
        }
    }

    private void Run()
    {
        foreach (Action reader in _arrivals.GetConsumingEnumerable()) reader();
        Allowance.Release();
    }
}
