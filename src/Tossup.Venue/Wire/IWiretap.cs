namespace Tossup.Venue;

/// <summary>What becomes of a hole in the numbered messages that a client follows.</summary>
public enum GapStep
{
    Lost,

    /// <summary>A later message has gone out, so the client can see that one is missing.</summary>
    Shown,

    /// <summary>The client has been sent, or has asked for, what it missed.</summary>
    Mended,
}

/// <summary>
/// The sandbox as a gateway knows it: something that hears all traffic, and may say what is to go wrong with it.
/// Any thread may call it, holding any lock, and it never waits. A default member is a client that is not known.
/// </summary>
public interface IWiretap
{
    bool HasFaults { get; }

    /// <summary>Counts a message towards the faults that it matches, and returns the first that strikes it.</summary>
    /// <param name="path">Of a REST request, below the API's root.</param>
    Strike? TryStrike(MessageKind kind, MemberId member, string? path = null);

    void Log(in Passage passage);

    /// <summary>A client was let off something that Kalshi would refuse.</summary>
    void Tolerated(Incompatibility incompatibility, MemberId member);

    /// <summary>These new orders were accepted, and their client was not told.</summary>
    void LeftInDoubt(Strike cause, IReadOnlyList<OrderId> orders);

    /// <param name="market">Whose book the client follows. The default is a FIX session's reports.</param>
    void Note(GapStep step, MemberId member, MarketId market = default);
}

internal sealed class NoWiretap : IWiretap
{
    public bool HasFaults => false;

    public Strike? TryStrike(MessageKind kind, MemberId member, string? path) => null;

    public void Log(in Passage passage) { }

    public void Tolerated(Incompatibility incompatibility, MemberId member) { }

    public void LeftInDoubt(Strike cause, IReadOnlyList<OrderId> orders) { }

    public void Note(GapStep step, MemberId member, MarketId market) { }
}
