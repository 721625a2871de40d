using Tossup.Fix.Codec;

namespace Tossup.Fix.Sessions;

/// <summary>Keeps a session's sequence numbers, and carries the messages that are not written from a journal record.</summary>
internal interface ILine
{
    /// <summary>The MsgSeqNum that the client's next message must have.</summary>
    long NextIncoming { get; set; }

    /// <summary>The MsgSeqNum that the answer to the Logon would have if it went now.</summary>
    long LowestLogonSeqNum { get; }

    TimeSpan SinceLastSent { get; }

    /// <summary>Has both sides start from 1 with the next Logon.</summary>
    void Reset();

    /// <summary>For the answer to the Logon, which comes first.</summary>
    Lease OpenForLogon();

    /// <summary>For the whole answer, if any, to the message in hand, which then counts as handled.</summary>
    Lease Open();

    /// <summary>For a timer, which may write while a message is half handled.</summary>
    Lease Interject();

    /// <summary>Sends what has been written.</summary>
    ValueTask FlushAsync();

    /// <summary>Leaves the Logout, if there is one, in the outbox. It goes when the connection closes.</summary>
    ValueTask EndAsync(string? logoutText);
}

/// <summary>A line whose numbers outlast the connection, so that either side can ask for what it has missed.</summary>
internal interface IRetransmittingLine : ILine
{
    /// <summary>Sends messages again, or says why it cannot.</summary>
    /// <param name="last">Zero for all that have been sent.</param>
    ValueTask<FieldFault?> ResendAsync(long first, long last);

    /// <summary>After the Logon's answer, resends what came before it. False if that is no longer kept.</summary>
    ValueTask<bool> CatchUpAsync(long first);
}
