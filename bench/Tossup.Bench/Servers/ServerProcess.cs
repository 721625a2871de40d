using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Text;

namespace Tossup.Bench;

/// <summary>A server in a process of its own, on a free port of the loopback. Disposing kills it.</summary>
internal sealed class ServerProcess : IDisposable
{
    public const string Host = "127.0.0.1";
    public static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    private readonly Process _process;
    private readonly ConcurrentQueue<string?> _errors = [];
    private readonly long _started;

    /// <summary>Returns once the port accepts connections.</summary>
    /// <param name="arguments">The port's number is added after them.</param>
    public ServerProcess(string program, params string[] arguments)
    {
        (Port, _started) = (FreePort(), Stopwatch.GetTimestamp());
        _process = Process.Start(new ProcessStartInfo(program, [.. arguments, $"{Port}"])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
        _process.ErrorDataReceived += (_, line) => _errors.Enqueue(line.Data);
        _process.BeginErrorReadLine();
        _process.BeginOutputReadLine();
        Await(Accepts);
    }

    public int Port { get; }
    public int Id => _process.Id;
    public IEnumerable<string> ErrorLines => _errors.OfType<string>();
    public TimeSpan ProcessorTime => Now.TotalProcessorTime;
    public long ResidentBytes => Now.WorkingSet64;

    private Process Now
    {
        get
        {
            _process.Refresh();
            return _process;
        }
    }

    public static int FreePort()
    {
        using var spare = new TcpListener(IPAddress.Loopback, 0);
        spare.Start();
        return ((IPEndPoint)spare.LocalEndpoint).Port;
    }

    /// <summary>Makes one HTTP request, and returns the time since the process was started.</summary>
    public TimeSpan FirstReply()
    {
        using var connection = new HttpConnection(Port);
        connection.Send(Encoding.UTF8.GetBytes(HttpConnection.Head("GET", "/trade-api/v2/exchange/status", headers: "")));
        connection.Receive(HttpStatusCode.OK);
        return Stopwatch.GetElapsedTime(_started);
    }

    /// <summary>Waits for a step of its start. If that never comes, it is killed.</summary>
    public void Await(Func<bool> isDone)
    {
        for (; !isDone(); Thread.Sleep(1))
        {
            if (!_process.HasExited && Stopwatch.GetElapsedTime(_started) < Patience) continue;

            string program = _process.StartInfo.FileName;
            Dispose();
            throw new IOException($"{program} did not start. {string.Join(' ', _errors)}");
        }
    }

    public void Dispose()
    {
        _process.Kill();
        _process.WaitForExit();
        _process.Dispose();
    }

    private bool Accepts()
    {
        // Connect would throw, and an exception each millisecond takes time from the server that is starting.
        using var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        using var attempt = new SocketAsyncEventArgs { RemoteEndPoint = new IPEndPoint(IPAddress.Loopback, Port) };
        var ended = new TaskCompletionSource();
        attempt.Completed += (_, _) => ended.SetResult();
        if (socket.ConnectAsync(attempt)) ended.Task.Wait();
        return attempt.SocketError == SocketError.Success;
    }
}
