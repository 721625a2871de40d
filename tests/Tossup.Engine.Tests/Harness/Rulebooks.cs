namespace Tossup.Engine.Tests;

/// <summary>The rules of the two dialects.</summary>
public static class Rulebooks
{
    public static Rulebook Classic { get; } = new();

    public static Rulebook November { get; } = new()
    {
        HighestSubaccount = 63,
        GroupTriggersAtLimit = false,
        FillOrKillCountsOwnOrders = true,
        ReservesFinishedClientIds = true,
        TradeFeeStep = Money.Micro,
        RebateStep = Money.Centicent,
        PayoutStep = Money.Centicent,
        Quotes = QuoteRules.Revised,
    };
}
