using System.Net.Sockets;

namespace Tossup.Venue;

[Flags]
public enum FaultKinds
{
    None = 0,
    Fail = 1,
    LoseReply = 2,
    Delay = 4,
    Disconnect = 8,
    Drop = 16,
    Stall = 32,
    ReadLag = 64,
    RateLimit = 128,

    /// <summary>What can befall any message, since it happens to the connection.</summary>
    OfLine = Delay | Disconnect | Stall,

    /// <summary>What can befall a request that the exchange acts on and answers.</summary>
    OfRequest = OfLine | Fail | LoseReply | RateLimit,
}

/// <summary>One fault happening to one message. The gateway carries it out.</summary>
/// <param name="Fault">The id of the fault.</param>
public sealed record Strike(int Fault, FaultKinds Kind)
{
    /// <summary>Completes when a delay or a stall has run its course. It never fails.</summary>
    public Task Over { get; init; } = Task.CompletedTask;

    /// <summary>What a lagging read has not seen yet.</summary>
    public Arrears Arrears { get; init; } = Arrears.None;

    /// <summary>The newest order when it struck.</summary>
    public OrderId LastOrder { get; init; }

    /// <summary>Closes a socket with a TCP reset. Left to itself, a server may close it politely.</summary>
    public static void Reset(Socket? socket)
    {
        try
        {
            socket?.Close(timeout: 0);
        }
        catch (ObjectDisposedException)
        {
            // The client went first.
        }
    }
}
