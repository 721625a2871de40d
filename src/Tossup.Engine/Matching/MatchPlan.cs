namespace Tossup.Engine;

/// <summary>What happens to one resting order: it trades, or is canceled to get it out of the way.</summary>
internal readonly record struct MatchStep(Order Maker)
{
    public CancelReason? MakerCanceledFor { get; init; }
    public PricedFill TakerFill { get; init; }
    public PricedFill MakerFill { get; init; }
    public OrderGroup? TrippedMakerGroup { get; init; }
    public OrderGroup? TrippedTakerGroup { get; init; }
}

/// <summary>
/// All that an incoming order would do, worked out before anything changes. Checks read it, and the matcher carries it
/// out step for step, so what was checked is what happens. One instance is reused.
/// </summary>
internal sealed class MatchPlan
{
    public List<MatchStep> Steps { get; } = [];

    /// <summary>The taker's account after the fills.</summary>
    public Standing Taker;

    public Quantity Filled { get; set; }

    /// <summary>The taker's cost and fees.</summary>
    public Money Spent { get; set; }

    /// <summary>The least cash that the taker would have, before or after any of its fills.</summary>
    public Money LowestCash { get; set; }

    public bool Overdraws => LowestCash < Money.Zero;

    /// <summary>Why whatever is left would not rest. Null if it would.</summary>
    public CancelReason? RemainderCanceledFor { get; set; }

    public bool RestsAtOnce => Filled.IsZero && RemainderCanceledFor is null;

    public void Reset(in Standing taker)
    {
        Steps.Clear();
        (Taker, Filled, Spent, LowestCash, RemainderCanceledFor) = (taker, Quantity.Zero, Money.Zero, taker.Cash, null);
    }
}
