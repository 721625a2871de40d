namespace Tossup.Venue;

public enum Protocol
{
    Rest,
    Fix,
    WebSocket,
}

/// <summary>A REST operation, or a type of FIX message or WebSocket frame in one direction. Faults are aimed at these.</summary>
/// <param name="Name">As a fault matches it: <c>GET /markets/{ticker}</c>, <c>D</c> or <c>orderbook_delta</c>.</param>
/// <param name="Faults">What can befall it.</param>
public sealed record MessageKind(Protocol Protocol, string Name, FaultKinds Faults)
{
    /// <summary>Those of its faults that pass it by unless they name it.</summary>
    public FaultKinds OnlyIfNamed { get; init; }

    /// <summary>Set if Kalshi has retired it: what Kalshi answers today.</summary>
    public string? Retirement { get; init; }
}

/// <summary>A refusal, with what the wire leaves out.</summary>
/// <param name="Code">What the client was told, which is the same for refusals of one kind.</param>
/// <param name="Cause">The gateway's explanation. The engine gives <paramref name="Grounds"/> instead.</param>
public sealed record Complaint(string Code, string? Cause, Grounds? Grounds = null)
{
    public bool IsRateLimit { get; init; }

    /// <summary>The exchange could take no request at all, as during a revert.</summary>
    public bool IsOutage { get; init; }

    /// <summary>Its place in a batch, from 1. Zero if the whole request was refused.</summary>
    public int Entry { get; init; }
}

/// <summary>A request and its answer as they crossed the wire. A message that nobody asked for has only a reply.</summary>
public readonly ref struct Passage(MessageKind kind, MemberId member, ReadOnlySpan<byte> request, ReadOnlySpan<byte> reply)
{
    /// <summary>No more than this is kept of a request or a reply, so a gateway need not copy more.</summary>
    public const int LongestText = 16 * 1024;

    public MessageKind Kind { get; } = kind;
    public MemberId Member { get; } = member;
    public ReadOnlySpan<byte> Request { get; } = request;
    public ReadOnlySpan<byte> Reply { get; } = reply;

    /// <summary>Null unless the request, or part of it, was refused.</summary>
    public IReadOnlyList<Complaint>? Complaints { get; init; }
    public Strike? Strike { get; init; }

    /// <summary>Whether the true answer never reached the client.</summary>
    public bool IsLost { get; init; }
}
