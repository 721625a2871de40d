namespace Tossup.Engine;

public enum MarketAction
{
    /// <summary>Active to inactive.</summary>
    Pause,
    /// <summary>Inactive to active. Its resting orders are canceled.</summary>
    Resume,
    /// <summary>Closes it now. Its resting orders expire.</summary>
    Close,
    /// <summary>Stops the settlement timer until it is determined again.</summary>
    Dispute,
}

public sealed record ChangeMarket(MarketId Market, MarketAction Action) : ICommand
{
    Rejection ICommand.RunOn(Exchange exchange) => exchange.Markets.Change(this);
}

/// <summary>Sets a result, closing the market first if need be, and starts the settlement timer or pays at once.</summary>
/// <param name="ScalarValue">What a YES contract pays. Only a scalar result reads it.</param>
public sealed record DetermineMarket(
    MarketId Market, MarketResult Result, Price ScalarValue = default, bool SettleNow = false) : ICommand
{
    Rejection ICommand.RunOn(Exchange exchange) => exchange.Markets.Determine(this);
}

/// <summary>Begins or ends one kind of exchange-wide pause. The two kinds are independent.</summary>
public sealed record SetPause(PauseKind Kind, bool Paused) : ICommand
{
    Rejection ICommand.RunOn(Exchange exchange) => exchange.Markets.SetPause(this);
}
