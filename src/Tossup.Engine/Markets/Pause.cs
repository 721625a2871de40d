namespace Tossup.Engine;

public enum PauseKind
{
    /// <summary>Orders and amends are refused; cancels and decreases are not.</summary>
    Trading,
    /// <summary>Every request of a member is refused.</summary>
    Exchange,
}

/// <summary>Which exchange-wide pauses are in effect.</summary>
public readonly record struct Pause(bool Trading, bool Exchange)
{
    internal Rejection Refuses(bool allowedInTradingPause) =>
        Exchange ? Rejection.ExchangePaused : Trading && !allowedInTradingPause ? Rejection.TradingPaused : Rejection.None;
}
