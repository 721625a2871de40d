using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.Net;
using System.Net.Sockets;
using Tossup.Fix.Load;
using Tossup.Venue;

namespace Tossup.Bench;

/// <summary>A server that answers the FIX load and does nothing else.</summary>
internal sealed record Peer(string Name, string Program, params string[] Arguments)
{
    /// <summary>Makes this program serve as one of the peers that are written in C#.</summary>
    public const string Flag = "--serve-as";

    /// <summary>The SenderCompID that the acceptors expect.</summary>
    public const string Client = "bench";

    private static readonly string Self = Build.Jit.ProgramNamed("Tossup.Bench");
    private static Peer? _compiled;

    public static Peer Echo { get; } = new("TCP echo", Self, Flag, nameof(Echo));
    public static Peer QuickFixN { get; } = new("QuickFIX/n", Self, Flag, nameof(QuickFixN));

    /// <summary>QuickFIX/n, and QuickFIX C++ if it can be compiled here. If not, the section says so.</summary>
    public static async Task<Peer[]> AcceptorsAsync(Lab lab, Section section)
    {
        if ((_compiled ??= await CompileAsync(lab.NewPath())) is { } compiled) return [QuickFixN, compiled];

        section.Note("QuickFIX C++ is absent: it needs g++ and libquickfix-dev.");
        return [QuickFixN];
    }

    /// <summary>Serves until the process is killed.</summary>
    public static void Serve(string name, string port)
    {
        if (name == nameof(QuickFixN)) QuickFixAcceptor.Serve(port);
        else ServeEcho(int.Parse(port, CultureInfo.InvariantCulture));
    }

    /// <summary>Starts it, logs on, and kills it when the measuring is done.</summary>
    public T Drive<T>(Mix mix, Func<FixDriver, T> measure)
    {
        using var server = new ServerProcess(Program, Arguments);
        var flow = new OrderFlow(mix, LoadScenario.MarketOf(0), LoadScenario.Customer);
        var anybody = new Signer(Client, SigningKey.Generate(KeyType.Ed25519));
        using var driver = new FixDriver(server, server.Port, anybody, flow, trades: false);
        return measure(driver);
    }

    // A request that comes back has the id that the load waits for, so it passes for its own answer.
    private static void ServeEcho(int port)
    {
        using var listener = new TcpListener(IPAddress.Loopback, port);
        listener.Start();
        byte[] buffer = new byte[64 * 1024];
        while (true)
        {
            using Socket client = listener.AcceptSocket();
            client.NoDelay = true;
            while (client.Receive(buffer, SocketFlags.None, out _) is > 0 and int count) client.Send(buffer.AsSpan(0, count));
        }
    }

    private static async Task<Peer?> CompileAsync(string program)
    {
        string source = Path.Combine(AppContext.BaseDirectory, "Peers", "quickfix.cpp");
        string[] arguments = ["-std=c++14", "-O2", "-w", source, "-o", program, "-lquickfix", "-pthread"];
        try
        {
            using Process compiler = Process.Start("g++", arguments);
            await compiler.WaitForExitAsync();
            return compiler.ExitCode == 0 ? new Peer("QuickFIX C++", program, Client) : null;
        }
        catch (Win32Exception)
        {
            return null;
        }
    }
}
