namespace Tossup.Fix;

/// <summary>A kind of FIX session. Its number is the offset of its port, and its name the TargetCompID to send.</summary>
public enum FixService
{
    /// <summary>Order entry without retransmission.</summary>
    KalshiNR = 0,

    /// <summary>Drop copy: past execution reports, on request.</summary>
    KalshiDC = 1,

    /// <summary>Order entry whose sequence numbers and messages outlast the connection.</summary>
    KalshiRT = 2,

    /// <summary>Post trade: settlement reports, with retransmission.</summary>
    KalshiPT = 3,

    /// <summary>A maker's session for requests for quote.</summary>
    KalshiRFQ = 4,

    /// <summary>Market data: books, trades and trading status.</summary>
    KalshiMD = 5,
}
