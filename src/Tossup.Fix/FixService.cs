namespace Tossup.Fix;

/// <summary>A kind of FIX session. Its number is the offset of its port, and its name the TargetCompID to send.</summary>
public enum FixService
{
    /// <summary>Order entry without retransmission.</summary>
    KalshiNR = 0,
}
